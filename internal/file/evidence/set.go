package evidence

import (
	"cmp"
	"context"
	"slices"
)

// Set is the evidence of several files, summed. It does not change once read.
type Set struct {
	hints   map[string]Hints
	sources []source
}

// Options say how to read evidence.
type Options struct {
	// Threads is the most cores that unpack a BAM file.
	Threads int
	// Progress, unless nil, is told of each stretch of bytes that is read.
	Progress func(bytes int)
}

// Read reads files of any format that the package knows, of which "-" is standard input. A file that
// says nothing of genes is an error only if the others say nothing either; else a [Check] warns of it.
func Read(ctx context.Context, paths []string, options Options) (*Set, error) {
	set := &Set{hints: map[string]Hints{}}
	for _, path := range paths {
		found, err := readFile(ctx, path, options)
		if err != nil {
			return nil, err
		}
		set.add(found)
	}
	if len(set.hints) == 0 && len(set.sources) > 0 {
		return nil, set.sources[0].fault(set.sources[0].emptiness)
	}
	for id, h := range set.hints {
		set.hints[id] = Hints{shareStrands(h.Introns), h.Coding}
	}
	return set, nil
}

// Of returns the evidence on a sequence, which the caller must not change. A nil Set has none.
//
// Positions are as the files gave them, so they may lie beyond the sequence's end. Last is a claim too:
// spaln does not say whether an alignment ends in a stop codon, and nearly all do, so all are taken to.
func (s *Set) Of(seqID string) Hints {
	if s == nil {
		return Hints{}
	}
	return s.hints[seqID]
}

// Size is the number of distinct junctions and coding pieces.
func (s *Set) Size() (introns, coding int) {
	for _, h := range s.hints {
		introns, coding = introns+len(h.Introns), coding+len(h.Coding)
	}
	return introns, coding
}

func (s *Set) add(file *tally) {
	hints := file.hints()
	s.sources = append(s.sources, newSource(file, hints))
	for id, h := range hints {
		s.hints[id] = Hints{
			sum(append(s.hints[id].Introns, h.Introns...), compareIntrons, (*Intron).add),
			sum(append(s.hints[id].Coding, h.Coding...), compareCoding, (*Coding).add),
		}
	}
}

// sum sorts a list, and adds up the entries that are equal.
func sum[Hint Intron | Coding](list []Hint, compare func(a, b Hint) int, add func(*Hint, Hint)) []Hint {
	slices.SortFunc(list, compare)
	kept := list[:0]
	for _, hint := range list {
		if last := len(kept) - 1; last >= 0 && compare(kept[last], hint) == 0 {
			add(&kept[last], hint)
		} else {
			kept = append(kept, hint)
		}
	}
	return kept
}

func compareIntrons(a, b Intron) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.Strand, b.Strand))
}

func compareCoding(a, b Coding) int {
	return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End), cmp.Compare(a.Strand, b.Strand), cmp.Compare(a.Phase, b.Phase))
}

func (i *Intron) add(same Intron) {
	i.Reads, i.Proteins = i.Reads+same.Reads, i.Proteins+same.Proteins
}

func (c *Coding) add(same Coding) {
	c.First, c.Last, c.Proteins = c.First || same.First, c.Last || same.Last, c.Proteins+same.Proteins
}

// shareStrands gives a junction of unknown strand to the same junction with a strand, if there is just one.
func shareStrands(introns []Intron) []Intron {
	kept := introns[:0]
	for i, intron := range introns {
		sameAt := func(k int) bool {
			return k < len(introns) && introns[k].Start == intron.Start && introns[k].End == intron.End
		}
		if intron.Strand == Unknown && sameAt(i+1) && !sameAt(i+2) {
			introns[i+1].add(intron)
		} else {
			kept = append(kept, intron)
		}
	}
	return kept
}
