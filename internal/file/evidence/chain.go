package evidence

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/annotate/annotate/internal/file/input"
)

const (
	// spalnSource is what spaln writes in GFF's second column.
	spalnSource = "ALN"
	// shortestIntron, in bases, tells an intron in a protein's alignment from a frameshift. Stentor's have 15.
	shortestIntron = 15
	codon          = 3
	noPhase        = -1
)

// chain is the rows of one transcript or protein alignment.
type chain struct {
	exons, aligned []piece
	stop           span // the stop codon's row, if there is one
	holdsStop      bool // the last piece ends in a stop codon that has no row
	opened         bool // its own row has been read
	listsIntrons   bool // in rows of their own, which have been counted
}

type piece struct {
	span
	line   int
	reads  int // that cover an exon
	phase  int
	first  bool // it starts with the protein's first residue
	broken bool // by a frameshift or a stop codon
}

func byStart(a, b piece) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end)) }

func (t *tally) addChain(name string, c *chain) error {
	pieces, isProtein := c.exons, len(c.aligned) > 0
	if isProtein {
		pieces = c.aligned
	}
	slices.SortStableFunc(pieces, byStart)
	for i := 1; i < len(pieces); i++ {
		left, right := pieces[i-1], pieces[i]
		gap := span{left.end, right.start, left.strand}
		switch {
		case left.strand != right.strand || !isProtein && gap.end < gap.start:
			return &input.Error{Name: t.name, Line: right.line, Err: fmt.Errorf(
				"this row and line %d belong to one transcript, but overlap or lie on different strands", left.line)}
		case c.listsIntrons:
		case !isProtein: // no more reads span a junction than cover either side
			t.addIntron(name, gap, support{reads: min(left.reads, right.reads)})
		case gap.end-gap.start >= shortestIntron:
			t.addIntron(name, gap, support{proteins: 1})
		}
	}
	if isProtein {
		t.addFrames(name, c)
	}
	return nil
}

// addFrames adds those pieces of an alignment that keep one reading frame.
func (t *tally) addFrames(name string, c *chain) {
	if c.aligned[0].strand == Reverse {
		slices.Reverse(c.aligned)
	}
	for i, p := range c.aligned {
		coding := Coding{Start: p.start, End: p.end, Strand: p.strand, Phase: p.phase, First: p.first && i == 0, Proteins: 1}
		nextPhase := 0
		if i+1 < len(c.aligned) {
			nextPhase = c.aligned[i+1].phase
		} else {
			c.endAtStop(&coding)
		}
		// spaln marks no frameshift, but the phases show it.
		keepsFrame := p.phase != noPhase && (p.end-p.start-p.phase+nextPhase)%codon == 0
		if keepsFrame && !p.broken && coding.Start < coding.End {
			t.addCoding(name, coding)
		}
	}
}

// endAtStop takes the stop codon off an alignment's last piece. Early versions of miniprot left it off themselves.
func (c *chain) endAtStop(last *Coding) {
	hasRow := c.stop != span{}
	last.Last = hasRow || c.holdsStop
	switch {
	case last.Strand == Forward && (c.holdsStop || hasRow && c.stop.end == last.End):
		last.End -= codon
	case last.Strand == Reverse && (c.holdsStop || hasRow && c.stop.start == last.Start):
		last.Start += codon
	}
}
