// Package parse finds genes under a model. A scanner finds and scores the sites of one strand, a writer
// turns them into the decoder's edges, and genes are read off the best path. Forward-backward cuts the sites
// down to a shortlist, which can be scored again and parsed at little cost.
package parse

import (
	"context"
	"slices"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
)

// chunkBases is decoded at a time: long against the few genes that it takes two sweeps to agree.
const chunkBases = 1 << 17

// shortestGene is the fewest coding bases that are reported as a gene.
const shortestGene = 90

// The margin spans a typical gene or more, so that where a window is cut hardly matters.
var ratingWindow = grammar.Window{Span: 200_000, Margin: 10_000}

// parser is a Model applied to some sequences.
type parser struct {
	sequences []dna.Seq
	zones     []param.ZoneMap
	backend   accel.Backend
	model     *param.Model
	lures     []Lures // nil without evidence
	slots     int     // for pairs
	scorer    *scorer
	moves     moves
	splits    *splits
	decoder   *decode.Sparse
}

func newParser(m *param.Model, sequences []dna.Seq, lures []Lures, backend accel.Backend) (*parser, error) {
	code, err := dna.NewCode(m.Code)
	if err != nil {
		return nil, err
	}
	p := &parser{sequences: sequences, backend: backend, model: m, lures: lures, scorer: newScorer(m, code), moves: newMoves(m), splits: newSplits(code)}
	for _, sequence := range sequences {
		p.zones = append(p.zones, param.MapZones(sequence, m.Zones))
	}
	p.decoder, err = decode.NewSparse(p.splits.laws(m), chunkBases)
	return p, err
}

// Decode finds the genes, without rating them.
func Decode(ctx context.Context, m *param.Model, sequences []dna.Seq, lures []Lures, options decode.Options) (grammar.Parse, error) {
	p, err := newParser(m, sequences, lures, options.Backend)
	if err != nil {
		return grammar.Parse{}, err
	}
	return grammar.Decode(ctx, p, sequences, options)
}

// Exhaustively finds and rates the genes, over all sites. It is the reference for [Rated].
func Exhaustively(ctx context.Context, m *param.Model, sequences []dna.Seq, options decode.Options) (grammar.Parse, error) {
	p, err := newParser(m, sequences, nil, options.Backend)
	if err != nil {
		return grammar.Parse{}, err
	}
	parse, err := grammar.Decode(ctx, p, sequences, options)
	if err != nil {
		return parse, err
	}
	return parse, grammar.Rate(ctx, p, sequences, parse, ratingWindow, options)
}

// Decoder has the model's lanes.
func (p *parser) Decoder() *decode.Sparse { return p.decoder }

// Genes reads the genes off a path: each is a run of segments between two spacers.
func (p *parser) Genes(_ int, path []decode.Segment) []grammar.Gene {
	var genes []grammar.Gene
	for len(path) > 0 {
		length := slices.IndexFunc(path, func(s decode.Segment) bool { return s.State < firstExonLane })
		if length > 0 {
			if g := p.gene(path[:length]); g.Length() >= shortestGene {
				genes = append(genes, g)
			}
		}
		path = path[length+1:]
	}
	return genes
}

func isExon(s decode.Segment) bool { return s.State < firstIntronLane }

func (p *parser) gene(run []decode.Segment) grammar.Gene {
	g := grammar.Gene{Gene: gff.Gene{Code: p.scorer.code.Number}, Segments: run}
	var exons []decode.Segment
	for _, s := range run {
		if isExon(s) {
			exons, g.Exons = append(exons, s), append(g.Exons, gff.Exon{Start: s.Start, End: s.End})
		}
	}
	if len(exons) == 0 {
		return g
	}
	first, last := exons[0], exons[len(exons)-1]
	strand, _, _ := exonOfLane(first.State)
	head := first.Start
	if g.Reverse = strand == reverse; g.Reverse {
		first, last, head = last, first, -last.End
	}
	_, firstKind, frame := exonOfLane(first.State)
	_, lastKind, _ := exonOfLane(last.State)
	g.Phase = param.Mod3(frame - head)
	g.PartialLeft, g.PartialRight = firstKind != param.SingleExon && firstKind != param.InitialExon, lastKind != param.SingleExon && lastKind != param.TerminalExon
	if g.Reverse {
		g.PartialLeft, g.PartialRight = g.PartialRight, g.PartialLeft
	}
	return g
}

// Rate sets the confidence of a gene, which must be right from end to end, and of each exon.
func (p *parser) Rate(_ int, posterior *decode.SparsePosterior, g *grammar.Gene) {
	g.Confidence = posterior.Of(g.Segments...)
	exon := 0
	for _, s := range g.Segments {
		if isExon(s) {
			g.Exons[exon].Confidence = posterior.Of(s)
			exon++
		}
	}
}
