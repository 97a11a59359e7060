package gene

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/prok"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/prodigalfile"
	"github.com/annotate/annotate/internal/system/parallel"
)

// Explain serves the command "annotate prodigal". Its types are internal, so it is no part of the
// library: use [Model.Predict]. It takes every record for linear, and gives its genes with their scores.
func (m *Model) Explain(ctx context.Context, records []fasta.Record, request prodigalfile.Request, options Options) ([]prodigalfile.Sequence, error) {
	explainer, ok := m.finder.(prok.Explainer)
	if !ok {
		return nil, errors.New("only a prokaryote's genes can be written as Prodigal's")
	}
	sequences := make([]dna.Seq, len(records))
	for i, record := range records {
		sequences[i] = dna.Encode(record.Bases)
	}
	all, err := explainer.Explain(ctx, sequences, request, options.decoding())
	if err != nil {
		return nil, err
	}
	failures := make([]error, len(all))
	err = parallel.Each(ctx, options.Threads, len(all), func(i int) { failures[i] = addLetters(&all[i], records[i], sequences[i]) })
	return all, cmp.Or(err, cmp.Or(failures...))
}

// addLetters fills in what a sequence's letters tell, and puts its candidates in order.
func addLetters(s *prodigalfile.Sequence, record fasta.Record, bases dna.Seq) (err error) {
	s.ID, s.Description, s.Length, s.GC = record.ID, record.Description, len(bases), gcShare(bases)
	slices.SortStableFunc(s.Candidates, func(a, b prodigalfile.Candidate) int { return cmp.Compare(a.Stop(), b.Stop()) })
	for i := range s.Candidates {
		s.Candidates[i].GC = gcShare(bases[s.Candidates[i].From:s.Candidates[i].To])
	}
	for i := range s.Genes {
		g := &s.Genes[i]
		plain := gff.Gene{
			Exons: []gff.Exon{{Start: g.From, End: g.To}}, Reverse: g.Reverse,
			PartialLeft: g.PartialLeft, PartialRight: g.PartialRight, Code: s.Model.Code,
		}
		if g.CDS, err = CDS(record, plain); err != nil {
			return err
		}
		if g.Protein, err = Protein(record, plain); err != nil {
			return err
		}
		if 3*len(g.Protein) < len(g.CDS) {
			g.Protein = append(g.Protein, dna.Stop)
		}
		g.GC = gcShare(bases[g.From:g.To])
	}
	return nil
}

// gcShare is the share of G and C among all the bases, ambiguous ones too, as Prodigal counts it.
func gcShare(bases dna.Seq) float64 {
	var counts [8]int
	for _, base := range bases {
		counts[base&7]++
	}
	return float64(counts[dna.C]+counts[dna.G]) / float64(max(1, len(bases)))
}
