package repeat

import (
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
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
		distinct[n]++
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

// Mask masks the library's repeats in a sequence, and its tandem arrays.
func (m *Masker) Mask(bases dna.Seq) {
	MaskArrays(bases)
	if len(m.hashes) == 0 {
		return
	}
	const stretch = 1 << 16 // bases whose words are held at a time
	var words, hits []sampledWord
	for from := 0; from < len(bases); from += stretch {
		words = appendWords(words[:0], bases[from:min(len(bases), from+stretch+wordBases-1)])
		for _, word := range words {
			if m.holds(word.hash) {
				hits = append(hits, sampledWord{word.hash, word.end + int32(from)})
			}
		}
	}
	maskRuns(bases, hits, 1)
}

func (m *Masker) holds(hash uint32) bool {
	if m.seen[uint16(hash>>6)]>>(hash&63)&1 == 0 {
		return false
	}
	_, found := slices.BinarySearch(m.hashes, hash)
	return found
}
