// Package euk is the eukaryote gene model: spliced genes on both strands, self-trained.
//
// A [Model] holds the probabilities, and a scorer the same as tables. A scanner finds and scores the
// sites of one strand, a compiler turns them into the decoder's edges, and genes are read off the
// best path. Counts of those genes give the next Model.
package euk

import (
	"github.com/annotate/annotate/model"
)

// Model is a eukaryote's gene model.
type Model struct {
	Code int `json:"genetic_code"`

	// B
	Zones []Zone `json:"zones"`

	// P
	ExonLengths   [exonKinds]model.Duration   `json:"exon_lengths"` // single, initial, internal, terminal
	IntronLengths model.Duration              `json:"intron_lengths"`
	SpacerLengths [spacerKinds]model.Duration `json:"spacer_lengths"` // tandem, convergent, divergent

	// A
	SingleExon float64    `json:"single_exon"` // share of genes with no intron
	LastIntron float64    `json:"last_intron"` // share of introns that are their gene's last
	Phases     [3]float64 `json:"phases"`
	SameStrand float64    `json:"same_strand"` // share of neighbouring genes

	// Untrained marks the starting model, whose scores are weighted otherwise.
	Untrained bool `json:"untrained"`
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
	Flanks [flankKinds]model.Chain `json:"flanks"`

	// The sites.
	Start    model.Chain    `json:"start"`
	Stop     model.Chain    `json:"stop"`
	Donors   [3]model.Chain `json:"donors"` // by phase
	Acceptor Acceptor       `json:"acceptor"`
}

// Exons are of four kinds, by the sites at their ends.
const (
	singleExon = iota
	initialExon
	internalExon
	terminalExon
	exonKinds
)

// shortestExon is in bases. No codon is split by two introns, and no start or stop codon by one.
var shortestExon = [exonKinds]int{singleExon: 120, initialExon: 3, internalExon: 6, terminalExon: 3}

// Spacers, the DNA between genes, differ by the directions of their neighbours.
const (
	tandemSpacer = iota
	convergentSpacer
	divergentSpacer
	spacerKinds
)

// window is a stretch round a site, from its first base to the one after its last. Position 0 is the
// first base of the start codon or of the intron, or the one after the intron or the stop codon.
type window struct{ from, to int }

func (w window) width() int { return w.to - w.from }

var (
	startWindow = window{-12, 6}
	stopWindow  = window{-3, 3}
	donorWindow = window{-3, 7}
)

const (
	contentOrder = 5
	siteOrder    = 2
	contentWords = 4 << (2 * contentOrder)
	siteWords    = 4 << (2 * siteOrder)
)

const (
	leaderFlank = iota
	promoterFlank
	trailerFlank
	proteinHeadFlank
	flankKinds
)

// A flank is a stretch beside a site with a composition of its own. Flanks mark where genes begin and
// end, which the coding chain cannot.
var flanks = [flankKinds]window{
	leaderFlank:      {-60, startWindow.from},
	promoterFlank:    {-200, -60},
	trailerFlank:     {stopWindow.to, 150},
	proteinHeadFlank: {startWindow.to, 60},
}

// under returns the chain that a flank lies in.
func (z *Zone) under(flank int) model.Chain {
	if flank == proteinHeadFlank {
		return z.Coding
	}
	return z.Intergenic
}

// GeneticCode returns the NCBI table number.
func (m *Model) GeneticCode() int { return m.Code }
