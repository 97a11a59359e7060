package prok

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
)

const (
	// minGene is the shortest whole gene, in bases. Shorter ones cannot be told from chance.
	minGene = 90
	// minPartialGene is the shortest piece of a gene that runs off a contig, in bases.
	minPartialGene = 48
	// frames is the number of reading frames: three forward, then three reverse.
	frames = 6
)

// orf is an open reading frame that could hold a gene. Positions count along its own strand.
type orf struct {
	first, stop int32 // its first codon, and the one after its last sense codon
	starts      int32 // how many of the frame's starts are its own
	open5       bool  // it runs off the contig's 5' end
	open3       bool  // it runs off the 3' end, and has no stop codon
}

// frame lists the open reading frames of one reading frame and their start codons, from 5' to 3'.
type frame struct {
	orfs   []orf
	starts []int32
}

// punctuation says what each triplet is to a gene.
type punctuation [tripletKinds]uint8

const (
	senseCodon = iota
	startCodon
	stopCodon
)

func newPunctuation(code *dna.Code, starts codonTable) *punctuation {
	p := &punctuation{unknownStop: stopCodon}
	for codon, share := range starts {
		if share > 0 {
			p[codon] = startCodon
		} else if code.AminoAcid[codon] == dna.Stop {
			p[codon] = stopCodon
		}
	}
	return p
}

// scan replaces f by the reading frame of a strand whose first codon is at phase.
func (f *frame) scan(s strand, phase int, p *punctuation) {
	const stride = 1 << 10 // codons that are read between two checks for room
	f.orfs, f.starts = f.orfs[:0], f.starts[:0]
	codons := s[:len(s)-2]
	for at := phase; at < len(codons); at += 3 {
		first, known := at, len(f.starts)
		for limit := at; at >= limit && at < len(codons); {
			limit = min(at+3*stride, len(codons))
			at, f.starts = p.readOn(codons[:limit], at, slices.Grow(f.starts, stride))
		}
		o := orf{first: int32(first), stop: int32(at), open5: first == phase, open3: at >= len(codons)}
		last := int32(at + 3 - minGene)
		if o.open3 {
			last = int32(len(s) - minPartialGene)
		}
		kept := len(f.starts)
		for kept > known && f.starts[kept-1] > last {
			kept--
		}
		f.starts, o.starts = f.starts[:kept], int32(kept-known)
		if o.starts > 0 || o.open5 && at+3 >= minPartialGene {
			f.orfs = append(f.orfs, o)
		}
	}
}

// readOn reads codons up to a stop or the end, and appends their starts to a list that has room for all of them.
func (p *punctuation) readOn(codons strand, at int, starts []int32) (int, []int32) {
	count, room := len(starts), starts[:cap(starts)]
	for ; at < len(codons); at += 3 {
		kind := p[codons[at]%tripletKinds]
		if kind == stopCodon {
			break
		}
		room[count] = int32(at) // starts come at random, so writing every position is faster than a branch
		count += int(kind)
	}
	return at, room[:count]
}
