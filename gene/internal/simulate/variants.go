package simulate

import (
	"bytes"
	"math/rand/v2"
	"slices"

	"github.com/annotate/annotate/gff"
)

// Noise returns bases that are drawn one by one, at a GC content.
func Noise(rng *rand.Rand, gc float64, length int) []byte {
	s := simulator{Species: Species{NoncodingGC: gc}, Rand: rng}
	return s.noncoding(length)
}

// Mutated returns a copy in which a share of the bases are changed.
func Mutated(rng *rand.Rand, bases []byte, share float64) []byte {
	bases = slices.Clone(bases)
	for i, old := range bases {
		if rng.Float64() < share {
			bases[i] = "ACGT"[(bytes.IndexByte([]byte("ACGT"), old)+1+rng.IntN(3))%4]
		}
	}
	return bases
}

// Array returns a unit over and over, with a share of the bases changed.
func Array(rng *rand.Rand, unit []byte, length int, share float64) []byte {
	return Mutated(rng, bytes.Repeat(unit, length/len(unit)+1)[:length], share)
}

// Interspersed puts an insert before each gene, and returns the longer genome and its genes.
func Interspersed(bases []byte, genes []gff.Gene, insert func() []byte) (longer []byte, moved []gff.Gene) {
	copied, lastEnd := 0, 0
	for _, g := range genes {
		middle := (lastEnd + g.Start()) / 2
		longer = append(append(longer, bases[copied:middle]...), insert()...)
		copied, lastEnd = middle, g.End()
		moved = append(moved, Shifted(g, len(longer)-middle))
	}
	return append(longer, bases[copied:]...), moved
}

// Shifted returns a gene that lies some bases further right.
func Shifted(g gff.Gene, by int) gff.Gene {
	g.Exons = slices.Clone(g.Exons)
	for i := range g.Exons {
		g.Exons[i].Start += by
		g.Exons[i].End += by
	}
	return g
}

// Mirrored returns a gene as it lies on the other strand of a sequence.
func Mirrored(g gff.Gene, length int) gff.Gene {
	g.Reverse, g.PartialLeft, g.PartialRight, g.Exons = !g.Reverse, g.PartialRight, g.PartialLeft, slices.Clone(g.Exons)
	slices.Reverse(g.Exons)
	for i, exon := range g.Exons {
		g.Exons[i].Start, g.Exons[i].End = length-exon.End, length-exon.Start
	}
	return g
}

// Alike reports whether two genes have the same strand and exons.
func Alike(a, b gff.Gene) bool {
	return a.Reverse == b.Reverse && slices.EqualFunc(a.Exons, b.Exons, func(a, b gff.Exon) bool { return a.Start == b.Start && a.End == b.End })
}
