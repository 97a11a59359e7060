package cpg

import (
	"bytes"
	"slices"

	"github.com/annotate/annotate/fasta"
)

const (
	// pieceBases is long beside a segment, and short enough to spread a sample over a genome.
	pieceBases = 50_000
	// maxSampleBases bounds training. Half of it holds thousands of copies of a common repeat.
	maxSampleBases = 16_000_000
)

// Sample gathers evenly spaced pieces of a genome as it is read. The zero value is empty.
type Sample struct {
	pieces [][]byte
	bases  int
	seen   int  // pieces offered
	halved uint // one piece in 2^halved is kept
}

// Add offers a record.
func (s *Sample) Add(record fasta.Record) {
	for _, stretch := range clearStretches(record.Bases) {
		for piece := range slices.Chunk(stretch, pieceBases) {
			if s.seen%(1<<s.halved) == 0 {
				s.pieces, s.bases = append(s.pieces, bytes.Clone(piece)), s.bases+len(piece)
			}
			if s.seen++; s.bases > maxSampleBases {
				s.halve()
			}
		}
	}
}

func (s *Sample) halve() {
	var kept [][]byte
	s.bases = 0
	for pair := range slices.Chunk(s.pieces, 2) {
		kept, s.bases = append(kept, pair[0]), s.bases+len(pair[0])
	}
	s.pieces, s.halved = kept, s.halved+1
}
