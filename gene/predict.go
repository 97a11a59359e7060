package gene

import (
	"context"
	"slices"
	"strconv"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/system/parallel"
)

// circleMargin is how far a circular sequence is unrolled past each end, in bases. It exceeds any
// prokaryotic gene but a handful, and lets the path settle before it reaches the origin.
const circleMargin = 50_000

// Predict returns the genes of each record, from left to right, with their confidences.
// A record's genes depend only on the model, that record and its evidence. Their IDs are the record's, followed by
// "_g" and a number from 1. A gene's further transcripts follow its first, with the same ID.
func (m *Model) Predict(ctx context.Context, records []fasta.Record, options Options) ([][]gff.Gene, error) {
	sequences := make([]dna.Seq, len(records))
	err := parallel.Each(ctx, options.Threads, len(records), func(i int) { sequences[i] = unroll(records[i]) })
	if err != nil {
		return nil, err
	}
	organelles, err := m.takeOrganelles(ctx, records, sequences, options)
	if err != nil {
		return nil, err
	}
	parse, err := m.find(ctx, records, sequences, options)
	if err != nil {
		return nil, err
	}
	genes := make([][]gff.Gene, len(records))
	for i, record := range records {
		found, isOrganelle := organelles[i]
		if !isOrganelle {
			found = parse.Genes[i]
		}
		if record.Circular {
			found = rollUp(found, len(record.Bases))
		}
		for rank, g := range found {
			for _, transcript := range append([]gff.Gene{g.Gene}, g.Isoforms...) {
				transcript.SeqID, transcript.ID = record.ID, record.ID+"_g"+strconv.Itoa(rank+1)
				genes[i] = append(genes[i], transcript)
			}
		}
	}
	return genes, nil
}

func (m *Model) find(ctx context.Context, records []fasta.Record, sequences []dna.Seq, options Options) (grammar.Parse, error) {
	eukaryote, ok := m.finder.(*euk.Model)
	if !ok {
		return m.finder.Predict(ctx, sequences, options.decoding())
	}
	extras, err := options.extras(ctx, sequences, func(i int) (string, int) {
		if records[i].Circular {
			return records[i].ID, -margin(len(records[i].Bases))
		}
		return records[i].ID, 0
	})
	if err != nil {
		return grammar.Parse{}, err
	}
	return eukaryote.Find(ctx, sequences, extras, options.decoding())
}

// margin is the length that a circle is unrolled by. A small one is gone round twice more.
func margin(length int) int { return min(circleMargin, 2*length) }

// unroll encodes a record, and continues a circular one past both its ends.
func unroll(record fasta.Record) dna.Seq {
	length := len(record.Bases)
	var sequence dna.Seq
	if record.Circular {
		sequence = make(dna.Seq, 0, length+2*margin(length))
		for len(sequence) < cap(sequence) {
			from := (len(sequence) + 2*length - margin(length)) % length
			sequence = dna.AppendEncoded(sequence, record.Bases[from:min(length, from+cap(sequence)-len(sequence))])
		}
	} else {
		sequence = dna.Encode(record.Bases)
	}
	if !marksRepeats(record) {
		sequence.Unmask()
	}
	return sequence
}

// rollUp keeps one copy of each gene of an unrolled circle: the one that starts on the circle itself.
func rollUp(genes []grammar.Gene, length int) []grammar.Gene {
	origin := margin(length)
	genes = slices.DeleteFunc(genes, func(g grammar.Gene) bool {
		return g.Start() < origin || g.Start() >= origin+length || g.End()-g.Start() > length
	})
	for k := range genes {
		g := &genes[k]
		g.Isoforms = slices.DeleteFunc(g.Isoforms, func(other gff.Gene) bool { return other.Start() < origin || other.End()-other.Start() > length })
		for _, transcript := range append([]gff.Gene{g.Gene}, g.Isoforms...) {
			for i := range transcript.Exons {
				transcript.Exons[i].Start -= origin
				transcript.Exons[i].End -= origin
			}
		}
	}
	return genes
}
