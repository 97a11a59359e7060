// Package param holds the probabilities of the eukaryote gene model, and those that training starts from.
package param

import (
	"github.com/annotate/annotate/model"
)

// Model is a eukaryote's gene model.
type Model struct {
	Code int `json:"genetic_code"`

	// B
	Zones []Zone `json:"zones"`

	// P
	ExonLengths   [ExonKinds]model.Duration   `json:"exon_lengths"` // single, initial, internal, terminal
	IntronLengths model.Duration              `json:"intron_lengths"`
	SpacerLengths [SpacerKinds]model.Duration `json:"spacer_lengths"` // tandem, convergent, divergent

	// A
	SingleExon float64    `json:"single_exon"` // share of genes with no intron
	LastIntron float64    `json:"last_intron"` // share of introns that are their gene's last
	Phases     [3]float64 `json:"phases"`
	SameStrand float64    `json:"same_strand"` // share of neighbouring genes

	// Untrained marks the starting model, whose scores are weighted otherwise.
	Untrained bool `json:"untrained"`
	// Sparse says that the genome was trained as one with few genes and long introns.
	Sparse bool `json:"sparse,omitempty"`
	// Weights is nil in a model of format version 1.
	Weights *Weights `json:"weights,omitempty"`
}

// Zone holds the emissions of the DNA whose local GC content is nearest to GC.
type Zone struct {
	GC float64 `json:"gc"`

	// What lies between the sites.
	Coding     model.Chain `json:"coding"` // by codon position
	Intron     model.Chain `json:"intron"`
	Intergenic model.Chain `json:"intergenic"`
	// The same two at the order of the sites, which are scored against them.
	PlainIntron     model.Chain `json:"plain_intron"`
	PlainIntergenic model.Chain `json:"plain_intergenic"`
	// Flanks are the stretches beside the sites: leader, promoter, trailer and head of the protein.
	Flanks [FlankKinds]model.Chain `json:"flanks"`

	// The sites.
	Start    model.Chain    `json:"start"`
	Stop     model.Chain    `json:"stop"`
	Donors   [3]model.Chain `json:"donors"` // by phase
	Acceptor Acceptor       `json:"acceptor"`
}

// Exons are of four kinds, by the sites at their ends.
const (
	SingleExon = iota
	InitialExon
	InternalExon
	TerminalExon
	ExonKinds
)

// ShortestExon is in bases. No codon is split by two introns, and no start or stop codon by one.
var ShortestExon = [ExonKinds]int{SingleExon: 120, InitialExon: 3, InternalExon: 6, TerminalExon: 3}

// Spacers, the DNA between genes, differ by the directions of their neighbours.
const (
	TandemSpacer = iota
	ConvergentSpacer
	DivergentSpacer
	SpacerKinds
)

// Window is a stretch round a site, from its first base to the one after its last. Position 0 is the
// first base of the start codon or of the intron, or the one after the intron or the stop codon.
type Window struct{ From, To int }

// Width is in bases.
func (w Window) Width() int { return w.To - w.From }

// The windows of the sites.
var (
	StartWindow = Window{-12, 6}
	StopWindow  = Window{-3, 3}
	DonorWindow = Window{-3, 7}
)

// The orders of the chains, and how many words each has.
const (
	ContentOrder = 5
	SiteOrder    = 2
	ContentWords = 4 << (2 * ContentOrder)
	SiteWords    = 4 << (2 * SiteOrder)
)

// The kinds of flank.
const (
	LeaderFlank = iota
	PromoterFlank
	TrailerFlank
	ProteinHeadFlank
	FlankKinds
)

// Flanks are stretches beside a site with a composition of their own. They mark where genes begin and
// end, which the coding chain cannot.
var Flanks = [FlankKinds]Window{
	LeaderFlank:      {-60, StartWindow.From},
	PromoterFlank:    {-200, -60},
	TrailerFlank:     {StopWindow.To, 150},
	ProteinHeadFlank: {StartWindow.To, 60},
}

// Under returns the chain that a flank lies in.
func (z *Zone) Under(flank int) model.Chain {
	if flank == ProteinHeadFlank {
		return z.Coding
	}
	return z.Intergenic
}

// GeneticCode returns the NCBI table number.
func (m *Model) GeneticCode() int { return m.Code }
