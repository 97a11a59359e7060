package chromatin

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/annotate/annotate/internal/file/names"
)

// Kind says what a mark's values are, and so which law they get in each state.
type Kind string

// The kinds of mark.
const (
	Counts     Kind = "counts" // of reads: negative binomial, with the marks of a cell varying together
	Continuous Kind = "signal" // normal, after asinh(value/level)
	Presence   Kind = "peaks"  // 0 or 1
)

// Measurement is one mark of one cell, bin by bin.
type Measurement struct {
	Cell, Mark  string
	Kind        Kind
	Chromosomes []string
	// Read returns a chromosome's values, with NaN where there is none; counts cannot lack any. Background,
	// unless nil, is how many times the usual a control expects in each bin. Neither is kept.
	Read func(chromosome string) (values, background []float64)
	// Control names the background. A cell's counts with the same name must have the same one.
	Control string
	// Ranges, unless nil, are the only bins that the level is taken from, as in [Tracks.Within].
	Ranges map[string][][2]int
	// Level is the size of an ordinary value. Zero stands for the mean size, which evens out depth.
	Level float64
}

// Signal is a [Measurement] packed into two bytes a bin.
type Signal struct {
	cell, mark, control string
	kind                Kind
	level               float64
	cut                 int // bins that were over the ceiling
	noise               noise
	observations        []observation       // by code, and so by background and then value
	codes               map[string][]uint16 // by chromosome
}

// observation is what a code stands for.
type observation struct {
	value    float64 // a count, a transformed signal, or 0 or 1; NaN if missing
	exposure float64 // multiplies the mean of a count
	step     int8    // of the background in that
}

func (o observation) missing() bool { return math.IsNaN(o.value) }

// Before they are numbered as they occur, codes are 1 + a law's own. Zero is missing.
const allCodes = 1 << 16

// Pack reads the measurement twice: for its level, and then to keep it.
func (m Measurement) Pack() (*Signal, error) {
	law := laws[m.Kind]
	if law == nil {
		return nil, fmt.Errorf("%q is not a kind of mark", m.Kind)
	}
	if err := cmp.Or(names.CheckFilePart("cell", m.Cell), names.CheckList("mark", []string{m.Mark})); err != nil {
		return nil, err
	}
	if m.Level != 0 && !(m.Level >= minLevel && m.Level <= maxLevel) {
		return nil, fmt.Errorf("%s of %s cannot have the level %v", m.Mark, m.Cell, m.Level)
	}
	sizes, err := m.sizes()
	if err != nil {
		return nil, err
	}
	ceiling, mean, cut := sizes.level()
	s := &Signal{cut: cut, cell: m.Cell, mark: m.Mark, control: m.Control, kind: m.Kind, level: cmp.Or(m.Level, mean), codes: map[string][]uint16{}}
	var all [][]uint16
	for _, chromosome := range m.Chromosomes {
		values, background := m.Read(chromosome)
		codes := make([]uint16, len(values))
		for bin, value := range values {
			expected := 1.0
			if background != nil {
				expected = background[bin]
			}
			if !math.IsNaN(value) && (mean > 0 || m.Kind == Presence) { // with no read at all, nothing is known
				codes[bin] = uint16(1 + law.encode(min(max(value, -ceiling), ceiling), expected, s.level))
			}
		}
		s.codes[chromosome], all = codes, append(all, codes)
	}
	s.observations = renumber(law, all)
	s.noise = m.noise(s)
	return s, nil
}

// ranges returns those of a chromosome of so many bins.
func (m Measurement) ranges(chromosome string, bins int) [][2]int {
	if m.Ranges == nil {
		return [][2]int{{0, bins}}
	}
	return clipped(m.Ranges[chromosome], bins)
}

// sizes also refuses what the mark's law cannot have.
func (m Measurement) sizes() (*sizes, error) {
	all := &sizes{}
	for _, chromosome := range m.Chromosomes {
		values, background := m.Read(chromosome)
		if err := cmp.Or(names.CheckFilePart("chromosome", chromosome), m.check(chromosome, values, background)); err != nil {
			return nil, err
		}
		for _, r := range m.ranges(chromosome, len(values)) {
			for _, value := range values[r[0]:r[1]] {
				if !math.IsNaN(value) {
					all.add(value)
				}
			}
		}
	}
	return all, nil
}

func (m Measurement) check(chromosome string, values, background []float64) error {
	if background != nil && (len(background) != len(values) || slices.ContainsFunc(background, func(x float64) bool { return !(x > 0) })) {
		return fmt.Errorf("%s of %s needs a background above 0 for each bin of %s", m.Mark, m.Cell, chromosome)
	}
	for bin, value := range values {
		if math.Abs(value) > maxLevel || value < 0 && m.Kind != Continuous || math.IsNaN(value) && m.Kind == Counts {
			return fmt.Errorf("%s of %s is %v in bin %d of %s, which %s cannot be", m.Mark, m.Cell, value, bin+1, chromosome, m.Kind)
		}
	}
	return nil
}

// noiseLag is how far apart two bins must be to share no fragment.
const noiseLag = 2

// noise is what the differences between nearby bins show.
type noise struct {
	deviation float64 // the standard deviation that they suggest
	ties      float64 // the share that are zero
}

func (m Measurement) noise(s *Signal) noise {
	var squares, steps, ties float64
	for _, chromosome := range m.Chromosomes {
		codes := s.codes[chromosome]
		for _, r := range m.ranges(chromosome, len(codes)) {
			var before [noiseLag]uint16 // the last codes that were not missing
			for _, code := range codes[r[0]:r[1]] {
				if code == 0 {
					continue
				}
				if step := s.observations[code].value - s.observations[before[0]].value; before[0] > 0 {
					squares, steps = squares+float64(step*step), steps+1
				}
				if code == before[0] {
					ties++
				}
				copy(before[:], before[1:])
				before[noiseLag-1] = code
			}
		}
	}
	return noise{math.Sqrt(ratio(squares, 2*steps)), ratio(ties, steps)}
}

// renumber keeps only the codes that occur, so that tables of scores are small, and returns their observations.
func renumber(l law, all [][]uint16) []observation {
	renamed := make([]uint16, allCodes)
	for _, codes := range all {
		for _, code := range codes {
			renamed[code] = 1
		}
	}
	observations := []observation{{value: math.NaN(), exposure: 1}}
	renamed[0] = 0
	for code, occurs := range renamed {
		if occurs > 0 {
			renamed[code], observations = uint16(len(observations)), append(observations, l.decode(code-1))
		}
	}
	for _, codes := range all {
		for bin, code := range codes {
			codes[bin] = renamed[code]
		}
	}
	return observations
}
