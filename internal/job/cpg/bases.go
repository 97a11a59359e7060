package cpg

import "iter"

// Counts are the composition of some DNA.
type Counts struct{ Bases, C, G, CpG int }

func (c *Counts) add(bases []byte) {
	c.Bases += len(bases)
	previous := byte(0)
	for _, base := range bases {
		switch base = lower(base); {
		case base == 'c':
			c.C++
		case base == 'g' && previous == 'c':
			c.G, c.CpG = c.G+1, c.CpG+1
		case base == 'g':
			c.G++
		}
		previous = base
	}
}

// GC returns the share of G and C.
func (c Counts) GC() float64 { return float64(c.C+c.G) / float64(c.Bases) }

// Ratio returns observed over expected CpG: CpG × length / (C × G).
func (c Counts) Ratio() float64 {
	return float64(c.CpG) * float64(c.Bases) / (float64(max(c.C, 1)) * float64(max(c.G, 1)))
}

func lower(base byte) byte { return base | ('a' - 'A') }

var isClear = [256]bool{'a': true, 'c': true, 'g': true, 't': true}

// clearStretches yields the start and the bases of each run of A, C, G and T that could hold an island.
func clearStretches(bases []byte) iter.Seq2[int, []byte] {
	return func(yield func(int, []byte) bool) {
		for start := 0; start < len(bases); {
			end := start
			for end < len(bases) && isClear[lower(bases[end])] {
				end++
			}
			if end-start >= minLength && !yield(start, bases[start:end]) {
				return
			}
			start = end + 1
		}
	}
}
