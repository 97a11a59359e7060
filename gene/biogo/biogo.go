// Package biogo finds genes for users of the biogo library: a [seq.Sequence] goes in, and
// [feat.Feature]s come out.
//
// [Annotate] does it all. For a saved model, or for confidences, phases and proteins, which biogo's
// features cannot hold, use package gene between [Record] and [Features].
package biogo

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/biogo/biogo/alphabet"
	"github.com/biogo/biogo/feat"
	biogene "github.com/biogo/biogo/feat/gene"
	"github.com/biogo/biogo/seq"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/gff"
)

// Annotate trains a model on the sequences of one genome. It returns the genes of each in turn,
// as [Features] gives them, and the model, whose warnings say if they are not to be trusted.
func Annotate(ctx context.Context, genome []seq.Sequence, options gene.Options) ([]feat.Feature, *gene.Model, error) {
	records := make([]fasta.Record, len(genome))
	var sample gene.Sample
	for i, sequence := range genome {
		var err error
		if records[i], err = Record(sequence); err != nil {
			return nil, nil, err
		}
		sample.Add(records[i])
	}
	model, err := gene.Train(ctx, &sample, options)
	if err != nil {
		return nil, nil, err
	}
	genes, err := model.Predict(ctx, records, options)
	if err != nil {
		return nil, nil, err
	}
	var all []feat.Feature
	for i, sequence := range genome {
		features, err := Features(sequence, genes[i])
		if err != nil {
			return nil, nil, err
		}
		all = append(all, features...)
	}
	return all, model, nil
}

// Record copies a sequence of DNA or RNA, with its name, its case and whether it is circular.
// Like the FASTA reader it takes U for T and X for N, and refuses gaps and all else that is not IUPAC.
func Record(sequence seq.Sequence) (fasta.Record, error) {
	if letters := sequence.Alphabet(); letters != nil && letters.Moltype() == feat.Protein {
		return fasta.Record{}, fmt.Errorf("sequence %q is protein; give DNA", sequence.Name())
	}
	bases, start := make([]byte, sequence.Len()), sequence.Start()
	for i := range bases {
		letter := sequence.At(start + i).L
		switch letter {
		case 'U', 'u':
			letter -= 'U' - 'T'
		case 'X', 'x':
			letter -= 'X' - 'N'
		}
		if !alphabet.DNAredundant.IsValid(letter) || letter == alphabet.DNAredundant.Gap() {
			return fasta.Record{}, fmt.Errorf("sequence %q has %q at position %d, which is not a base", sequence.Name(), []byte{byte(letter)}, start+i)
		}
		bases[i] = byte(letter)
	}
	return fasta.Record{
		ID: sequence.Name(), Description: sequence.Description(), Bases: bases,
		Circular: sequence.Conformation() == feat.Circular,
	}, nil
}

// Features converts the genes of one sequence. Each becomes a [*biogene.Gene] located on that sequence,
// with a [*biogene.CodingTranscript] for each of its transcripts, named as in GFF3. Their exons are the coding
// pieces, stop codon included.
//
// As everywhere in biogo, a position counts from the start of what it is located on. A gene over the
// origin of a circular sequence ends past the sequence's length.
func Features(sequence feat.Feature, genes []gff.Gene) ([]feat.Feature, error) {
	var features []feat.Feature
	for len(genes) > 0 {
		count := 1
		for count < len(genes) && genes[0].ID != "" && genes[count].ID == genes[0].ID {
			count++
		}
		feature, err := locus(sequence, genes[:count])
		if err != nil {
			return nil, fmt.Errorf("gene %q: %w", genes[0].ID, err)
		}
		features, genes = append(features, feature), genes[count:]
	}
	return features, nil
}

func locus(sequence feat.Feature, transcripts []gff.Gene) (*biogene.Gene, error) {
	if slices.ContainsFunc(transcripts, func(t gff.Gene) bool { return len(t.Exons) == 0 }) {
		return nil, errors.New("a transcript has no exons")
	}
	main := &transcripts[0]
	whole := &biogene.Gene{ID: main.ID, Chrom: sequence, Offset: main.Start(), Orient: orientation(main.Reverse)}
	for _, t := range transcripts {
		whole.Offset = min(whole.Offset, t.Start())
	}
	parts := make([]feat.Feature, len(transcripts))
	for i, t := range transcripts {
		coding := &biogene.CodingTranscript{
			ID: fmt.Sprintf("%s.t%d", t.ID, i+1), Loc: whole, Offset: t.Start() - whole.Offset,
			Orient: orientation(t.Reverse != main.Reverse), CDSend: t.End() - t.Start(),
		}
		exons := make([]biogene.Exon, len(t.Exons))
		for k, exon := range t.Exons {
			exons[k] = biogene.Exon{Transcript: coding, Offset: exon.Start - t.Start(), Length: exon.End - exon.Start}
		}
		if err := coding.SetExons(exons...); err != nil {
			return nil, err
		}
		parts[i] = coding
	}
	return whole, whole.SetFeatures(parts...)
}

func orientation(reverse bool) feat.Orientation {
	if reverse {
		return feat.Reverse
	}
	return feat.Forward
}
