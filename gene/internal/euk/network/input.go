package network

import (
	"sort"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/model"
)

// A row of features holds the trunk's, the bases near the site, the site's phase, and the composition farther off.
// Last comes the plain model's opinion, which the own heads do not see: they would only learn to repeat it.
const (
	nearBefore, nearAfter = 30, 18 // bases
	// windowBefore is how many bases of the trunk's window lie before the site's codon.
	windowBefore = 150
	ringFeatures = 4

	nearAt       = trunkFeatures
	phaseAt      = nearAt + 4*(nearBefore+nearAfter)
	ringsAt      = phaseAt + 3
	ownFeatures  = ringsAt + 2*(len(rings)-1)*ringFeatures
	opinions     = 3 + 4*len(neighbourhoods)
	featureCount = ownFeatures + opinions

	// trunkScale turns the trunk's sums into numbers near 1.
	trunkScale = 1.0 / 6
)

var (
	// rings bound the stretches on each side whose composition is given, in bases. CpG islands mark a mammal's
	// first exons, and transcription leaves its strand skewed.
	rings = [...]int{0, 100, 300, 1000, 3000, 10_000}
	// neighbourhoods are how far off other likely sites are counted, in bases.
	neighbourhoods = [...]int{3000, 30_000}
)

// source is a sequence with its shortlist, ready to be read by the network.
type source struct {
	bases   dna.Seq
	list    *parse.Shortlist
	sparse  bool
	profile profile
	// positions and likely go by choice: its position, and the summed chances of those before it on each strand.
	positions []int32
	likely    [][2]float64
}

func newSource(l *parse.Lattice, sequence int) *source {
	s := &source{bases: l.Sequence(sequence), list: &l.Lists[sequence], sparse: l.Sparse()}
	if len(s.list.Choices) == 0 {
		return s
	}
	s.profile, s.likely = newProfile(s.bases), make([][2]float64, len(s.list.Choices)+1)
	s.positions = make([]int32, 0, len(s.list.Choices))
	for i, choice := range s.list.Choices {
		site := s.site(i)
		s.positions, s.likely[i+1] = append(s.positions, int32(site.Position())), s.likely[i]
		s.likely[i+1][strandOf(site)] += model.Round(float64(choice.Chance))
	}
	return s
}

func (s *source) site(choice int) *parse.Site { return &s.list.Sites[s.list.Choices[choice].Site] }

func strandOf(site *parse.Site) int {
	if site.Reverse() {
		return 1
	}
	return 0
}

func (s *source) kind(choice int) int {
	switch s.site(choice).Kind {
	case parse.Start:
		return startKind
	case parse.Stop:
		return stopKind
	case parse.Donor:
		return donorKind
	}
	return acceptorKind
}

// phase is how many bases of a codon lie before a choice's site.
func (s *source) phase(choice int) int {
	return param.Mod3(int(s.site(choice).At) - int(s.list.Choices[choice].Frame))
}

// oneHot holds a base's four inputs, on the forward and the reverse strand. An unclear base has none.
var oneHot = func() (table [2][8][4]float32) {
	for base := range 4 {
		table[0][base] = [4]float32{-0.25, -0.25, -0.25, -0.25}
		table[0][base][base]++
		table[1][3-base] = table[0][base]
	}
	return table
}()

// encode writes the bases of a site's strand, from an offset on.
func (s *source) encode(inputs []float32, site *parse.Site, offset int) {
	at, step, table := site.Position()+offset, 1, &oneHot[strandOf(site)]
	if site.Reverse() {
		at, step = site.Position()-offset-1, -1
	}
	for ; len(inputs) >= 4; inputs, at = inputs[4:], at+step {
		base := byte(dna.N)
		if uint(at) < uint(len(s.bases)) {
			base = s.bases[at]
		}
		*(*[4]float32)(inputs) = table[base&7]
	}
}

// window writes the trunk's input, which starts at a codon's first base.
func (s *source) window(inputs []float32, choice int) {
	s.encode(inputs, s.site(choice), -windowBefore-s.phase(choice))
}

// describe writes a row of features, given the trunk's.
func (s *source) describe(row, trunk, usual []float32, choice int) {
	for i, sum := range trunk {
		row[i] = (sum - usual[i%channels]) * trunkScale
	}
	site, c := s.site(choice), &s.list.Choices[choice]
	s.encode(row[nearAt:phaseAt], site, -nearBefore)
	clear(row[phaseAt:ringsAt])
	row[phaseAt+s.phase(choice)] = 1
	row = row[:ringsAt]
	at, strand := site.Position(), strandOf(site)
	sides := [2]int{2*strand - 1, 1 - 2*strand} // upstream, then downstream
	for _, side := range sides {
		for i, far := range rings[1:] {
			a, b := at+side*rings[i], at+side*far
			row = appendComposition(row, s.profile.count(min(a, b), max(a, b)), float32(sides[1]))
		}
	}
	var sparse float32
	if s.sparse {
		sparse = 1
	}
	row = append(row, sparse, float32(site.Score(int(c.Frame))/8), float32(s.plainOdds(choice)/5))
	for _, side := range sides {
		for _, reach := range neighbourhoods {
			from, to := s.choiceFrom(at-reach), s.choiceFrom(at)
			if side > 0 {
				from, to = s.choiceFrom(at+1), s.choiceFrom(at+reach+1)
			}
			for _, on := range [2]int{strand, 1 - strand} {
				mass := float32(s.likely[to][on] - s.likely[from][on])
				row = append(row, 2*mass/(mass+4))
			}
		}
	}
}

func (s *source) choiceFrom(position int) int {
	return sort.Search(len(s.positions), func(i int) bool { return int(s.positions[i]) >= position })
}

// appendComposition appends GC content, the odds of CpG, and the two skews, whose sign follows the strand.
func appendComposition(row []float32, n [planes]float32, sign float32) []float32 {
	const pseudo = 10 // bases, which keep a short or empty stretch near zero
	strong, weak := n[dna.C]+n[dna.G], n[dna.A]+n[dna.T]
	expected := float32(n[dna.C]*n[dna.G]) / (strong + weak + 1)
	return append(row, 3*(strong-weak)/(strong+weak+pseudo), 2*(n[cpgPlane]-expected)/(expected+2),
		4*sign*(n[dna.T]-n[dna.A])/(weak+pseudo), 4*sign*(n[dna.G]-n[dna.C])/(strong+pseudo))
}
