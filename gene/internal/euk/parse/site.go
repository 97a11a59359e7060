package parse

import "github.com/annotate/annotate/gene/internal/euk/param"

// Kind is what a site does.
type Kind uint8

// Sites at one position are listed in this order.
const (
	Stop       Kind = iota
	gapSite         // the strand runs into a gap or off the sequence
	resumeSite      // it comes out of one
	Donor
	Acceptor
	Start
)

// Site is a place where a segment may end. Each strand is scanned on its own, from 5' to 3', which
// keeps the model symmetric. Positions on the reverse strand are negated, so they too rise.
// A frame is the position, modulo 3, of a codon's first base.
type Site struct {
	At     int32
	Kind   Kind
	strand uint8
	codon  uint8 // the two exon bases beside a splice site, as a word
	// frames has a bit for each frame that the site's exon may be in. A stop with none is only a barrier.
	frames uint8
	scores [3]int32 // of the signal, by frame, less the emissions that its window replaces
	// lured says that evidence speaks for the site, and minor that it is an AT-AC intron's, which only a pair may take.
	lured, minor bool
	// idle holds the exon lanes through which no path can take the site.
	idle exonSet
	sums [laneTracks]float64 // the running sums here
}

const everyFrame = 7

// Reverse reports whether the site is on the reverse strand.
func (s *Site) Reverse() bool { return s.strand == reverse }

// Position is the number of bases to the left of the site.
func (s *Site) Position() int { return int(s.At) * (1 - 2*int(s.strand)) }

func (s *Site) allows(frame int) bool { return s.frames>>frame&1 != 0 }

func (s *Site) isCut() bool { return s.Kind == gapSite || s.Kind == resumeSite }

// ownFrame is the frame of a start or stop codon.
func (s *Site) ownFrame() int { return param.Mod3(int(s.At)) }

// Score is that of the signal in a frame, in nats.
func (s *Site) Score(frame int) float64 { return nats(s.scores[frame]) }
