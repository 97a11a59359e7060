package repeat

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/internal/system/parallel"
)

// mostWords keeps a library to half a megabyte.
const mostWords = 1 << 17

// Library holds the words of a genome's commonest repeats, as rising hashes of four bytes each. It is saved
// with the model, so that a sequence is masked alike whatever else is read with it.
type Library []byte

// newLibrary takes the commonest words, of those with at least so many copies.
func newLibrary(words [][]sampledWord, copies copyCounts, fewest int) Library {
	var distinct [256]int
	for _, n := range copies {
		if int(n) >= min(fewest, len(distinct)-1) {
			distinct[n]++
		}
	}
	least, kept := len(distinct)-1, distinct[len(distinct)-1]
	for ; least > fewest && kept+distinct[least-1] <= mostWords; least-- {
		kept += distinct[least-1]
	}
	var hashes []uint32
	for _, list := range words {
		for _, word := range list {
			if copies.of(word) >= least {
				hashes = append(hashes, word.hash)
			}
		}
	}
	slices.Sort(hashes)
	var library Library
	for from := 0; from < len(hashes) && len(library) < 4*mostWords; {
		to := from + 1
		for to < len(hashes) && hashes[to] == hashes[from] {
			to++
		}
		if 2*(to-from) >= least { // or it only shares a cell with a repeat
			library = binary.BigEndian.AppendUint32(library, hashes[from])
		}
		from = to
	}
	return library
}

// Check refuses a library that is not whole.
func (l Library) Check(field string) error {
	if len(l)%4 != 0 {
		return fmt.Errorf("%s: has %d bytes, and must have four for each word", field, len(l))
	}
	return nil
}

// Masker masks a library's repeats. It is safe for concurrent use.
type Masker struct {
	hashes []uint32
	// seen has a bit for the low bits of each hash, which spares most searches.
	seen [1 << 16]uint64
}

// Masker prepares the library for use.
func (l Library) Masker() *Masker {
	m := &Masker{}
	for word := range slices.Chunk(l, 4) {
		hash := binary.BigEndian.Uint32(word)
		m.hashes = append(m.hashes, hash)
		m.seen[uint16(hash>>6)] |= 1 << (hash & 63)
	}
	slices.Sort(m.hashes)
	return m
}

// stretchBases of a sequence are searched at a time, by one thread.
const stretchBases = 1 << 18

// stretch is a part of a sequence, with the repeats that end in it.
type stretch struct {
	sequence, from int
	arrays         []array
	hits           []sampledWord
}

// Mask masks the library's repeats in some sequences, and their tandem arrays.
func (m *Masker) Mask(ctx context.Context, sequences []dna.Seq, threads int) error {
	var stretches []stretch
	first := make([]int, len(sequences)+1) // of each sequence's stretches
	for i, bases := range sequences {
		for from := 0; from < len(bases); from += stretchBases {
			stretches = append(stretches, stretch{sequence: i, from: from})
		}
		first[i+1] = len(stretches)
	}
	words := make([][]sampledWord, parallel.Workers(threads, len(stretches)))
	err := parallel.EachOn(ctx, threads, len(stretches), func(worker, i int) {
		s := &stretches[i]
		bases := sequences[s.sequence]
		if s.arrays = findArrays(bases, s.from, min(len(bases), s.from+stretchBases)); len(m.hashes) == 0 {
			return
		}
		words[worker] = appendWords(words[worker][:0], bases[s.from:min(len(bases), s.from+stretchBases+wordBases-1)])
		for _, word := range words[worker] {
			if m.holds(word.hash) {
				s.hits = append(s.hits, sampledWord{word.hash, word.end + int32(s.from)})
			}
		}
	})
	if err != nil {
		return err
	}
	return parallel.Each(ctx, threads, len(sequences), func(i int) {
		var whole stretch
		for _, s := range stretches[first[i]:first[i+1]] {
			for _, a := range s.arrays {
				whole.arrays = merged(whole.arrays, a)
			}
			whole.hits = append(whole.hits, s.hits...)
		}
		mask(sequences[i], append(arrayRuns(sequences[i], whole.arrays), wordRuns(sequences[i], whole.hits, 1)...))
	})
}

func (m *Masker) holds(hash uint32) bool {
	if m.seen[uint16(hash>>6)]>>(hash&63)&1 == 0 {
		return false
	}
	_, found := slices.BinarySearch(m.hashes, hash)
	return found
}
