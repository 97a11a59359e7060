package genome

import (
	"fmt"
	"maps"
	"slices"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/internal/file/bed"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/repeats"
)

// Mask is a set of regions to treat as repeats.
type Mask struct {
	name    string
	regions map[string][]region
	unused  map[string]bool
}

type region struct{ start, end, line int }

// ReadMask reads regions from BED, GFF or RepeatMasker's tables.
func ReadMask(path string) (*Mask, error) {
	text, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	m := &Mask{name: text.Name(), regions: map[string][]region{}, unused: map[string]bool{}}
	return m, repeats.Each(text, func(i bed.Interval) {
		m.regions[i.Chrom], m.unused[i.Chrom] = append(m.regions[i.Chrom], region{i.Start, i.End, text.Line()}), true
	})
}

// Unused returns, in order, the mask's sequence names that no genome has had, and the number of all its names.
func (m *Mask) Unused() (names []string, of int) {
	return slices.Sorted(maps.Keys(m.unused)), len(m.regions)
}

// apply puts a record's regions in lower case, beside any soft-masking that it has.
func (m *Mask) apply(record fasta.Record) error {
	regions := m.regions[record.ID]
	if len(regions) == 0 {
		return nil
	}
	delete(m.unused, record.ID)
	for _, r := range regions {
		if r.end > len(record.Bases) {
			return &input.Error{Name: m.name, Line: r.line, Err: fmt.Errorf(
				"the region ends at %d, but %s has %d bases; is it for another assembly?", r.end, input.Excerpt(record.ID), len(record.Bases))}
		}
		for i := r.start; i < r.end; i++ {
			record.Bases[i] |= caseBit
		}
	}
	return nil
}
