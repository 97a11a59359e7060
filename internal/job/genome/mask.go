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

// CheckUse warns of the mask's sequences that the genome, once read, has lacked, and fails if it lacked all.
// The error quotes someID as a name that the genome has.
func (m *Mask) CheckUse(someID string, warn func(sentence string)) error {
	switch unused := slices.Sorted(maps.Keys(m.unused)); {
	case len(m.regions) == 0:
		warn(m.name + " holds no regions, so nothing was masked.")
	case len(unused) == len(m.regions):
		return fmt.Errorf("%s: none of its sequences is in the genome: it has %s, and the genome has %s", m.name, input.Excerpt(unused[0]), input.Excerpt(someID))
	case len(unused) > 0:
		warn(fmt.Sprintf("The genome lacks %d of the %d sequences in %s, such as %s.", len(unused), len(m.regions), m.name, input.Excerpt(unused[0])))
	}
	return nil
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
