// Package prok is the gene model for bacteria, archaea and their viruses, alone or in mixtures.
//
// A parse alternates genes and spacers, and a spacer of negative length is an overlap. Scores are
// log-odds against the DNA between genes. A sequence is cut into contigs (contig.go), each reading
// frame is scanned for open reading frames (orf.go), and each of their starts is scored (sites.go) by
// its codons (coding.go) and its surroundings (start.go). The sparse decoder then adds the lengths of
// genes and spacers (layout.go) and picks the best parse (parser.go).
//
// A model is fitted to the genes of a parse (count.go) from a prior (prior.go): the textbook's, or for little DNA a
// blend of known organisms (bank.go). A mixture holds several, and each contig chooses one (choose.go).
package prok

import (
	"context"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/model"
)

// Model is the gene model of one organism.
type Model struct {
	Revision   int         `json:"revision,omitempty"`
	Code       int         `json:"genetic_code"`
	Background model.Chain `json:"between_genes"`
	Coding     coding      `json:"coding"`
	Starts     startModel  `json:"starts"`
	Stops      codonTable  `json:"stops"`
	Layout     layout      `json:"layout"`
}

// GeneticCode is the NCBI table number.
func (m *Model) GeneticCode() int { return m.Code }

// code returns the genetic code of a model that was trained or checked.
func (m *Model) code() *dna.Code { return knownCode(m.Code) }

// Predict finds and rates the genes of linear sequences.
func (m *Model) Predict(ctx context.Context, sequences []dna.Seq, options decode.Options) (grammar.Parse, error) {
	c, err := m.compile(options)
	if err != nil {
		return grammar.Parse{}, err
	}
	contigs := splitAtGaps(sequences)
	if err := spellAll(ctx, contigs, c.code, options.Threads); err != nil {
		return grammar.Parse{}, err
	}
	p, parse, err := c.parse(ctx, contigs, nil, options)
	if err != nil {
		return grammar.Parse{}, err
	}
	if err := p.rate(ctx, parse, options); err != nil {
		return grammar.Parse{}, err
	}
	return finish(parse, contigs, len(sequences)), nil
}

// parse finds the genes of contigs that are spelt. See newParser for scanned.
func (c *compiled) parse(ctx context.Context, contigs []contig, scanned [][frames]frame, options decode.Options) (*parser, grammar.Parse, error) {
	p, err := c.newParser(ctx, contigs, scanned, options.Threads)
	if err != nil {
		return nil, grammar.Parse{}, err
	}
	parse, err := grammar.Decode(ctx, p, basesOf(contigs), options)
	return p, parse, err
}

// finish moves the rated genes of contigs back onto their sequences. It drops a gene that spans its contig unless
// that is more likely than not: one of six frames will often be the best guess for a scrap of DNA, and mean nothing.
func finish(parse grammar.Parse, contigs []contig, sequences int) grammar.Parse {
	joined := grammar.Parse{Genes: make([][]grammar.Gene, sequences), Score: parse.Score}
	for i, genes := range parse.Genes {
		c := &contigs[i]
		genes = slices.DeleteFunc(genes, func(g grammar.Gene) bool { return g.PartialLeft && g.PartialRight && g.Confidence <= 0.5 })
		for _, g := range genes {
			g.Exons[0].Start += c.offset
			g.Exons[0].End += c.offset
		}
		if joined.Genes[c.sequence] != nil {
			genes = append(joined.Genes[c.sequence], genes...)
		}
		joined.Genes[c.sequence] = genes
	}
	return joined
}
