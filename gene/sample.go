package gene

import (
	"bytes"
	"cmp"
	"hash/crc32"
	"math/bits"
	"slices"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/softmask"
)

const (
	// sampleBases bounds what is trained on. So much of a mammal holds about a thousand genes.
	sampleBases = 128 << 20
	// compactBases is the bound for prokaryotes, and for the DNA away from known genes.
	compactBases = 32 << 20
	// slackBases is how far the sample may outgrow its bound before it is trimmed.
	slackBases = 16 << 20
	// pieceBases is the longest piece. It is far above a gene's length, so few genes are cut.
	pieceBases = 500_000
	// ampleBases is the length from which a piece is as good to train on as any.
	ampleBases = 1 << 15
	// rankBases is how many of a piece's bases are hashed to rank it.
	rankBases = 4096
	// unlisted is set in the rank of a piece with no known gene, which puts it after all that have one.
	unlisted = 1 << 40
)

// Sample gathers the DNA to train on: all of a small genome, and a fixed choice of about 128 Mb of
// a large one. The choice does not depend on the names or order of the records.
// The zero value is an empty sample.
type Sample struct {
	pieces []piece
	bases  int
	cutoff uint64 // once pieces have been dropped, the rank of the first
	known  *knownGenes
}

type piece struct {
	bases dna.Seq
	rank  uint64 // lower is kept first
	genes []grammar.Gene
}

// NewSampleWithGenes returns a sample for training on known genes. It keeps the DNA round them first.
func NewSampleWithGenes(known []gff.Gene) *Sample {
	return &Sample{known: newKnownGenes(known)}
}

// Add offers a record to the sample, which copies what it keeps.
func (s *Sample) Add(record fasta.Record) {
	var genes []grammar.Gene
	if s.known != nil {
		genes = s.known.take(record)
	}
	masked := marksRepeats(record)
	for from, length := 0, len(record.Bases); from < length; {
		left := length - from
		to := from + left/((left+pieceBases-1)/pieceBases)
		var inside []grammar.Gene
		inside, genes, to = genesOfPiece(genes, from, to, length)
		if letters := record.Bases[from:to]; len(inside) > 0 || len(bytes.TrimLeft(letters, "Nn")) > 0 {
			s.offer(letters, masked, inside)
		}
		from = to
	}
}

func (s *Sample) offer(letters []byte, masked bool, genes []grammar.Gene) {
	head := slices.Clone(letters[:min(len(letters), rankBases)])
	for i := range head {
		head[i] |= 0x20 // the same rank with and without soft-masking
	}
	shortness := bits.Len(uint(ampleBases / (len(letters) + 1)))
	rank := uint64(shortness)<<32 | uint64(crc32.ChecksumIEEE(head)) + 1
	if len(genes) == 0 {
		rank |= unlisted
	}
	if s.cutoff != 0 && rank > s.cutoff {
		return
	}
	bases := dna.Encode(letters)
	if !masked {
		bases.Unmask()
	}
	s.pieces, s.bases = append(s.pieces, piece{bases, rank, genes}), s.bases+len(bases)
	if s.bases > s.bound(genes)+slackBases {
		s.trim()
	}
}

// bound is the size up to which the sample keeps a piece with these known genes.
func (s *Sample) bound(genes []grammar.Gene) int {
	if s.known != nil && len(genes) == 0 {
		return compactBases
	}
	return sampleBases
}

// trim sorts the pieces, and drops those beyond the bound.
func (s *Sample) trim() {
	slices.SortFunc(s.pieces, func(a, b piece) int {
		if a.rank != b.rank {
			return cmp.Compare(a.rank, b.rank)
		}
		return slices.Compare(a.bases, b.bases)
	})
	for last := len(s.pieces) - 1; last > 0 && s.bases-len(s.pieces[last].bases) >= s.bound(s.pieces[last].genes); last-- {
		s.bases, s.cutoff = s.bases-len(s.pieces[last].bases), s.pieces[last].rank
		s.pieces = slices.Delete(s.pieces, last, last+1)
	}
}

// marksRepeats reports whether a record's lower case is soft-masking.
func marksRepeats(record fasta.Record) bool {
	return record.SoftMasked || !softmask.IsStyle(record.Bases)
}
