package parse

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/model"
)

// The strands.
const (
	forward = iota
	reverse
)

// The lanes are four spacers, by the strands of the genes on their left and right; then exons by
// strand, kind and frame; then introns by strand and split codon.
const (
	firstExonLane   = 4
	firstIntronLane = firstExonLane + 2*param.ExonKinds*3
)

func spacerLane(left, right int) int { return 2*left + right }

func exonLane(strand, kind, frame int) int {
	return firstExonLane + (strand*param.ExonKinds+kind)*3 + frame
}

// exonOfLane is the inverse of exonLane.
func exonOfLane(lane int) (strand, kind, frame int) {
	lane -= firstExonLane
	return lane / 3 / param.ExonKinds, lane / 3 % param.ExonKinds, lane % 3
}

// splits sorts introns by the part of a codon that lies before them, so that no stop codon forms
// across a splice. Splits 0 to 2 are the three phases where that part cannot begin a stop.
type splits struct {
	count int
	// before[phase][word] is the split of an intron after two bases.
	before [3][16]int
	// after[phase][word] lists the splits that two bases may follow.
	after [3][16][]int
}

func newSplits(code *dna.Code) *splits {
	s := &splits{count: 3}
	for phase := range 3 {
		rest := 2 * (3 - phase) // bits of the codon that follow the intron
		for word := range 16 {
			s.before[phase][word], s.after[phase][word] = phase, []int{phase}
		}
		for prefix := 0; phase > 0 && prefix < 1<<(2*phase); prefix++ {
			if !slices.Contains(code.AminoAcid[prefix<<rest:(prefix+1)<<rest], dna.Stop) {
				continue
			}
			for word := range 16 {
				if word&(1<<(2*phase)-1) == prefix {
					s.before[phase][word] = s.count
				}
				if code.AminoAcid[prefix<<rest|word>>(4-rest)] != dna.Stop {
					s.after[phase][word] = append(s.after[phase][word], s.count)
				}
			}
			s.count++
		}
	}
	return s
}

func (s *splits) intronLane(strand, split int) int { return firstIntronLane + strand*s.count + split }

// laws returns each lane's duration law.
func (s *splits) laws(m *param.Model) []*model.Duration {
	laws := make([]*model.Duration, s.intronLane(reverse+1, 0))
	for strand := range 2 {
		laws[spacerLane(strand, strand)] = &m.SpacerLengths[param.TandemSpacer]
		for kind := range param.ExonKinds {
			for frame := range 3 {
				laws[exonLane(strand, kind, frame)] = &m.ExonLengths[kind]
			}
		}
		for split := range s.count {
			laws[s.intronLane(strand, split)] = &m.IntronLengths
		}
	}
	laws[spacerLane(forward, reverse)] = &m.SpacerLengths[param.ConvergentSpacer]
	laws[spacerLane(reverse, forward)] = &m.SpacerLengths[param.DivergentSpacer]
	return laws
}
