package network

import (
	"math/bits"

	"github.com/annotate/annotate/gene/internal/dna"
)

// A profile counts the four bases, and the C of each CpG.
const (
	cpgPlane = 4
	planes   = 5
)

// profile gives the composition of any stretch of a sequence at once.
type profile []profileCell

type profileCell struct {
	present [planes]uint64 // a bit for each of 64 bases
	before  [planes]int32
}

func newProfile(bases dna.Seq) profile {
	p := make(profile, len(bases)/64+1)
	for i := range p {
		var low, high, unclear uint64
		run := bases[64*i : min(len(bases), 64*i+64)]
		for at, base := range run {
			low |= uint64(base&1) << (at & 63)
			high |= uint64(base>>1&1) << (at & 63)
			unclear |= uint64(base/dna.Ambiguous&1) << (at & 63)
		}
		known, cell := ^unclear&(1<<len(run)-1), &p[i]
		cell.present = [planes]uint64{dna.A: known &^ low &^ high, dna.C: known & low &^ high, dna.G: known &^ low & high, dna.T: known & low & high}
		nextG := cell.present[dna.G] >> 1
		if next := 64*i + 64; next < len(bases) && bases[next]&(dna.Ambiguous|3) == dna.G {
			nextG |= 1 << 63
		}
		cell.present[cpgPlane] = cell.present[dna.C] & nextG
		for plane := 0; i+1 < len(p) && plane < planes; plane++ {
			p[i+1].before[plane] = cell.before[plane] + int32(bits.OnesCount64(cell.present[plane]))
		}
	}
	return p
}

func (p profile) before(plane, at int) int32 {
	cell := &p[min(max(at, 0)/64, len(p)-1)]
	within := min(max(at, 0)-64*min(max(at, 0)/64, len(p)-1), 64)
	return cell.before[plane] + int32(bits.OnesCount64(cell.present[plane]&(1<<within-1)))
}

// count returns the counts from one position to another. Either may lie outside the sequence.
func (p profile) count(from, to int) (counts [planes]float32) {
	for plane := range cpgPlane {
		counts[plane] = float32(p.before(plane, to) - p.before(plane, from))
	}
	counts[cpgPlane] = float32(p.before(cpgPlane, to-1) - p.before(cpgPlane, from))
	return counts
}
