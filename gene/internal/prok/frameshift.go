package prok

import (
	"fmt"
	"math"

	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// A gene looks broken if another frame of its strand reads more like a gene than its own does, by tailGain
	// nats, over some of its last tailCodons, and goes on by beyondScore nats for beyondCodons behind its stop.
	tailCodons   = 60
	tailGain     = 1.0
	beyondCodons = 30
	beyondScore  = 1.0
	// mostBreaks is how many such genes a kb of genes may hold. Sound genomes have up to 0.14, from overlaps and
	// pseudogenes, and those with an error in each kb from 0.3.
	mostBreaks = 0.17
)

// breaks counts the genes that seem to go on in another reading frame, among those that can be judged.
type breaks struct{ broken, genes, bases int }

func (b *breaks) add(c *compiled, on *contig, genes []grammar.Gene, w *scratch) {
	for i := range genes {
		s, start, end := on.oriented(&genes[i])
		if end+3*beyondCodons > len(s) {
			continue
		}
		if c.takesOver(s, start, end, 1, w) || c.takesOver(s, start, end, 2, w) {
			b.broken++
		}
		b.genes, b.bases = b.genes+1, b.bases+end-start
	}
}

// warnings returns one if there are too many breaks, by two standard errors.
func (b *breaks) warnings() []string {
	if broken := float64(b.broken); broken-float64(2*math.Sqrt(broken)) <= mostBreaks*float64(b.bases)/1000 {
		return nil
	}
	return []string{fmt.Sprintf("%d%% of the genes seem to go on in another reading frame. The assembly probably has frameshifts, as unpolished nanopore reads leave, "+
		"and many genes are split or cut short. Polish it and run again; if it is sound, the genome is rich in pseudogenes.", 100*b.broken/b.genes)}
}

// takesOver reports whether the frame that lies shift bases on from a gene's takes over from it before its stop codon.
func (c *compiled) takesOver(on strand, start, end, shift int, w *scratch) bool {
	last := end - 6 + shift
	beyond := last + 3*beyondCodons
	for at := last; at <= beyond; at += 3 {
		if c.punctuation[on[at]] == stopCodon {
			return false
		}
	}
	if c.coding.scoreOf(on, last, beyond, w) < beyondScore {
		return false
	}
	gain := 0
	for at := last; at-6 >= max(start, last-3*tailCodons) && c.punctuation[on[at-3]] != stopCodon; at -= 3 {
		gain += int(c.coding.rows[pairOf(on[at-3], on[at])][0]) - int(c.coding.rows[pairOf(on[at-3-shift], on[at-shift])][0])
		if float64(gain)*rowUnit > tailGain {
			return true
		}
	}
	return false
}
