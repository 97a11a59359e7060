package gene

import (
	"context"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/prok"
	"github.com/annotate/annotate/gene/internal/survey"
)

// takeOrganelles returns the genes of the records that are organelles, by index, and empties their sequences.
func (m *Model) takeOrganelles(ctx context.Context, records []fasta.Record, sequences []dna.Seq, options Options) (map[int][]grammar.Gene, error) {
	genes := map[int][]grammar.Gene{}
	for i, record := range records {
		if !m.organelles || survey.Named(record).Kind == survey.None {
			continue
		}
		var err error
		if genes[i], err = organelleGenes(ctx, record, sequences[i], options); err != nil {
			return nil, err
		}
		sequences[i] = nil
	}
	return genes, nil
}

// organelleGenes finds the genes of a record's unrolled sequence with a prokaryote model made from that record alone.
func organelleGenes(ctx context.Context, record fasta.Record, sequence dna.Seq, options Options) ([]grammar.Gene, error) {
	var sample Sample
	sample.Add(record)
	sample.trim()
	job := grammar.Training{Pieces: basesOf(sample.pieces), Options: options.decoding()}
	var err error
	if job.Code, err = survey.Named(record).ChooseCode(ctx, job.Pieces, job.Options); err != nil {
		return nil, err
	}
	own, _, err := prok.Train(ctx, job)
	if err != nil {
		return nil, err
	}
	parse, err := own.Predict(ctx, []dna.Seq{sequence}, job.Options)
	if err != nil {
		return nil, err
	}
	return parse.Genes[0], nil
}
