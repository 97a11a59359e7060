// Package repeat finds the repeats of a genome that was not masked, or not wholly: dispersed ones by words
// that recur, and tandem arrays. Transposons hold long open frames, and would be learned as the typical gene.
package repeat

import (
	"context"
	"encoding/binary"
	"math/bits"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/parallel"
)

const (
	// suspectCopies is the count in one haplotype from which a word is kept out of training. Most gene families stay under it.
	suspectCopies = 5
	// sureCopies is the count from which it is a repeat in prediction too, where a mistake costs genes.
	sureCopies = 30
)

// poorerGC is how far under the genome's GC content a repeat is AT-rich.
const poorerGC = 0.01

// mostHaplotypes bounds the copies of a whole genome that an assembly is taken to hold.
const mostHaplotypes = 16

// Survey is what a sample says about a genome's repeats.
type Survey struct {
	// Pieces are the sample's, with all that may be a repeat masked.
	Pieces []dna.Seq
	// Scored are the same with only that masked which prediction masks too.
	Scored []dna.Seq
	// Background is what spacers and introns are learned from. It keeps the repeats that prediction will meet and
	// might take for genes. It hides the AT-rich ones, against which all other DNA would look like genes.
	Background []dna.Seq
	// Unmasked is the share of the bases that are repeats and were not masked.
	Unmasked float64
	// Haplotypes is how many copies the sample holds of ordinary DNA.
	Haplotypes int
	Library    Library
}

// Find surveys a sample, which it does not change. The survey's pieces share memory with it and with each other
// where they are the same.
func Find(ctx context.Context, pieces []dna.Seq, threads int) (Survey, error) {
	words := make([][]sampledWord, len(pieces))
	if err := parallel.Each(ctx, threads, len(pieces), func(i int) { words[i] = appendWords(nil, pieces[i]) }); err != nil {
		return Survey{}, err
	}
	copies := countCopies(words, grammar.Bases(pieces))
	histograms := make([][256]int, parallel.Workers(threads, len(pieces)))
	err := parallel.EachOn(ctx, threads, len(pieces), func(worker, i int) {
		kept := 0
		for _, word := range words[i] {
			n := copies.of(word)
			histograms[worker][n]++
			if n >= suspectCopies {
				words[i][kept] = word
				kept++
			}
		}
		words[i] = slices.Clone(words[i][:kept]) // which frees the many that are no repeats
	})
	if err != nil {
		return Survey{}, err
	}
	s := Survey{Pieces: make([]dna.Seq, len(pieces)), Background: make([]dna.Seq, len(pieces)), Scored: make([]dna.Seq, len(pieces)), Haplotypes: haplotypes(histograms)}
	s.Library = newLibrary(words, copies, sureCopies*s.Haplotypes)
	masker, gc := s.Library.Masker(), dna.GC(pieces)
	err = parallel.Each(ctx, threads, len(pieces), func(i int) {
		piece := pieces[i]
		suspects := slices.DeleteFunc(words[i], func(word sampledWord) bool { return copies.of(word) < suspectCopies*s.Haplotypes })
		sure := slices.DeleteFunc(slices.Clone(suspects), func(word sampledWord) bool { return !masker.holds(word.hash) })
		s.Scored[i] = withMasked(piece, append(arrayRuns(piece, findArrays(piece, 0, len(piece))), wordRuns(piece, sure, 1)...))
		s.Background[i] = withMasked(s.Scored[i], wordRuns(piece, suspects, gc-poorerGC))
		s.Pieces[i] = withMasked(s.Background[i], wordRuns(piece, suspects, 1))
	})
	s.Unmasked = float64(Masked(s.Pieces...)-Masked(pieces...)) / float64(max(grammar.Bases(pieces), 1))
	return s, err
}

// copyCounts counts words by the low bits of their hashes, up to 255.
type copyCounts []uint8

func (c copyCounts) of(word sampledWord) int { return int(c[int(word.hash)&(len(c)-1)]) }

func countCopies(words [][]sampledWord, bases int) copyCounts {
	cells := 1
	for cells < bases { // eight or more cells to a word, so that collisions rarely add up to a repeat
		cells *= 2
	}
	copies := make(copyCounts, cells)
	for _, list := range words {
		for _, word := range list {
			if cell := &copies[int(word.hash)&(cells-1)]; *cell < 255 {
				*cell++
			}
		}
	}
	return copies
}

// haplotypes returns the copy number that most bases have, of those that are not plainly repeats.
func haplotypes(histograms [][256]int) int {
	low := make([]int, mostHaplotypes+1)
	for i := range histograms {
		for copies := range low {
			low[copies] += histograms[i][copies]
		}
	}
	return max(1, slices.Index(low, slices.Max(low)))
}

// Masked counts the masked bases.
func Masked(sequences ...dna.Seq) (masked int) {
	for _, bases := range sequences {
		for ; len(bases) >= 8; bases = bases[8:] {
			masked += bits.OnesCount64(binary.LittleEndian.Uint64(bases) & (dna.Masked * 0x0101010101010101))
		}
		for _, base := range bases {
			masked += int(base & dna.Masked / dna.Masked)
		}
	}
	return masked
}

// run is a stretch of a sequence that is to be masked.
type run struct{ from, to int }

func mask(bases dna.Seq, runs []run) {
	for _, r := range runs {
		for at := r.from; at < r.to; at++ {
			if bases[at]&dna.Ambiguous == 0 { // a gap must stay one
				bases[at] |= dna.Masked
			}
		}
	}
}

// withMasked returns a masked copy of a piece, or the piece itself if that would be the same.
func withMasked(piece dna.Seq, runs []run) dna.Seq {
	for _, r := range runs {
		if slices.ContainsFunc(piece[r.from:r.to], func(base byte) bool { return base&(dna.Ambiguous|dna.Masked) == 0 }) {
			piece = slices.Clone(piece)
			mask(piece, runs)
			break
		}
	}
	return piece
}
