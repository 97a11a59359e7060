package accuracy

import (
	"fmt"
	"slices"

	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/input"
)

// File is a set of genes, with the name that messages call it.
type File struct {
	Name  string
	Genes []gff.Gene
}

// Reconcile looks for differences of convention that would pass for wrong genes. It warns of
// them, and adds the stop codons that one file leaves out. Files with no sequence in common are an error.
func Reconcile(reference, predicted File, warn func(string)) error {
	if len(reference.Genes) == 0 || len(predicted.Genes) == 0 {
		return nil
	}
	onlyReference, onlyPredicted := reference.apartFrom(predicted), predicted.apartFrom(reference)
	if len(onlyReference) == len(reference.Genes) {
		return fmt.Errorf("the files have no sequence name in common: %s has %s, and %s has %s",
			reference.Name, input.Excerpt(reference.Genes[0].SeqID), predicted.Name, input.Excerpt(predicted.Genes[0].SeqID))
	}
	reference.warnOfSequences(onlyReference, predicted, warn)
	predicted.warnOfSequences(onlyPredicted, reference, warn)
	if !reference.addStops(predicted, warn) {
		predicted.addStops(reference, warn)
	}
	return nil
}

// apartFrom returns the transcripts on sequences where the other file has none.
func (f File) apartFrom(other File) []gff.Gene {
	names := map[string]bool{}
	for _, g := range other.Genes {
		names[g.SeqID] = true
	}
	return slices.DeleteFunc(slices.Clone(f.Genes), func(g gff.Gene) bool { return names[g.SeqID] })
}

// mostApart is the share of a file's transcripts that may lie on organelles and small scaffolds,
// which the other file may well leave empty.
const mostApart = 0.02

func (f File) warnOfSequences(apart []gff.Gene, other File, warn func(string)) {
	if float64(len(apart)) > mostApart*float64(len(f.Genes)) {
		warn(fmt.Sprintf("%d of the %d transcripts of %s lie on sequences, such as %s, where %s has none. They count against the score; do the files name their sequences alike?",
			len(apart), len(f.Genes), f.Name, input.Excerpt(apart[0].SeqID), other.Name))
	}
}

// leastShort is how many times more transcripts must end a codon short than end right, and the
// least number of them, for a file to be taken as leaving out its stop codons.
const leastShort = 10

// addStops lengthens the file's transcripts if they end a codon before the other's, and reports whether it did.
func (f File) addStops(other File, warn func(string)) bool {
	stops, right, short := marksOf(other.Genes, stopOf), 0, 0
	for _, g := range f.Genes {
		if stops[stopOf(g)] {
			right++
		} else if stops[stopOf(withStop(g))] {
			short++
		}
	}
	if short < leastShort*max(right, 1) {
		return false
	}
	for i, g := range f.Genes {
		f.Genes[i] = withStop(g)
	}
	warn(fmt.Sprintf("%s leaves stop codons out: %d of its transcripts end three bases before one of %s. All are scored with those bases added.", f.Name, short, other.Name))
	return true
}

// withStop adds a codon to a transcript's 3' end, unless that is open.
func withStop(g gff.Gene) gff.Gene {
	g.Exons = slices.Clone(g.Exons)
	if g.Reverse && !g.PartialLeft {
		g.Exons[0].Start = max(0, g.Start()-3)
	} else if !g.Reverse && !g.PartialRight {
		g.Exons[len(g.Exons)-1].End += 3
	}
	return g
}
