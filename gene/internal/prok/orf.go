package prok

import "github.com/annotate/annotate/gene/internal/dna"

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

// punctuation marks the triplets that may start a gene with 1, and those that stop one.
type punctuation struct {
	starts [tripletKinds]uint8
	stops  [tripletKinds]bool
}

func newPunctuation(code *dna.Code) *punctuation {
	p := &punctuation{}
	for codon, share := range usualStarts(code) {
		if share > 0 {
			p.starts[codon] = 1
		}
		p.stops[codon] = code.AminoAcid[codon] == dna.Stop
	}
	p.stops[unknownStop] = true
	return p
}

// scan replaces f by the reading frame of a strand whose first codon is at phase.
func (f *frame) scan(s strand, phase int, p *punctuation) {
	f.orfs, f.starts = f.orfs[:0], f.starts[:0]
	for at := phase; at+3 <= len(s); at += 3 {
		first, known := at, len(f.starts)
		for ; at+3 <= len(s) && !p.stops[s[at]%tripletKinds]; at += 3 {
			// Starts come at random, so writing every position is faster than a branch.
			f.starts = append(f.starts, int32(at))[:len(f.starts)+int(p.starts[s[at]%tripletKinds])]
		}
		o := orf{first: int32(first), stop: int32(at), open5: first == phase, open3: at+3 > len(s)}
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
