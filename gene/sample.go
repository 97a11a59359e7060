package gene

import (
	"bytes"
	"hash/crc32"
	"math/bits"
	"slices"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/survey"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/softmask"
)

const (
	// sampleBases bounds what is trained on. So much of a mammal holds about a thousand genes.
	sampleBases = 128 << 20
	// compactBases is the bound for prokaryotes, for the DNA away from known genes, and for scraps.
	compactBases = 32 << 20
	// slackBases is how far the sample may outgrow its bound before it is trimmed.
	slackBases = 16 << 20
	// glimpseBases bounds what is kept of the records that are not trained on.
	glimpseBases = 12 << 20
	// pieceBases is the longest piece. It is far above a gene's length, so few genes are cut.
	pieceBases = 500_000
	// ampleBases is the length from which a piece is as good to train on as any.
	ampleBases = 1 << 15
	// scrapBases is the length under which a contig holds no gene of a sparse genome, and so is not worth its memory.
	scrapBases = 1 << 10
	// rankBases is how many of a piece's bases are hashed to rank it.
	rankBases = 4096
	// unlisted is set in the rank of a piece with no known gene, which puts it after all that have one.
	unlisted = 1 << 40
	// caseBit is set in a lower-case letter.
	caseBit = 'a' - 'A'
)

// Sample gathers the DNA to train on: all of a small genome, and a fixed choice of about 128 Mb of
// a large one. The choice does not depend on the names or order of the records, or on where a circle was cut.
// The zero value is an empty sample.
type Sample struct {
	shelf
	// glimpses holds a window of each record whose first piece was dropped, so that the survey sees that too.
	glimpses shelf
	known    *knownGenes
}

// source is the record that a piece comes from.
type source struct {
	id        string
	length    int
	circular  bool
	organelle survey.Organelle
}

func (s *source) isOrganelle() bool { return s.organelle.Kind != survey.None }

func (s *source) hasUnknownCode() bool {
	return s.isOrganelle() && s.organelle.Code == 0 && s.organelle.Kind != survey.Plastid
}

type piece struct {
	bases  dna.Seq
	rank   uint64 // lower is kept first
	genes  []grammar.Gene
	source *source
	from   int // its first base in the record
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
	origin := &source{record.ID, len(record.Bases), record.Circular, survey.Named(record)}
	masked := marksRepeats(record)
	if record.Circular && len(genes) == 0 && len(record.Bases) <= compactBases {
		record.Bases = canonical(record.Bases)
	}
	for from, length := 0, len(record.Bases); from < length; {
		left := length - from
		to := from + left/((left+pieceBases-1)/pieceBases)
		p := piece{source: origin, from: from}
		p.genes, genes, to = genesOfPiece(genes, from, to, length)
		if letters := record.Bases[from:to]; len(p.genes) > 0 || len(bytes.TrimLeft(letters, "Nn")) > 0 {
			s.offer(p, letters, masked)
		}
		from = to
	}
}

// offer ranks a piece, and gives it its bases if it may be kept.
func (s *Sample) offer(p piece, letters []byte, masked bool) {
	head := slices.Clone(letters[:min(len(letters), rankBases)])
	for i := range head {
		head[i] |= caseBit // the same rank with and without soft-masking
	}
	shortness := bits.Len(uint(ampleBases / (len(letters) + 1)))
	p.rank = uint64(shortness)<<32 | uint64(crc32.ChecksumIEEE(head)) + 1
	if len(p.genes) == 0 {
		p.rank |= unlisted
	}
	if !s.wants(p) && !s.wantsGlimpse(p) {
		return
	}
	if p.bases = dna.Encode(letters); !masked {
		p.bases.Unmask()
	}
	if !s.wants(p) {
		s.glimpse(p)
	} else if s.put(p); s.bases > s.bound(p)+slackBases {
		s.trim()
	}
}

func (s *Sample) wantsGlimpse(p piece) bool { return p.from == 0 && s.glimpses.wants(p) }

// glimpse keeps the middle of a piece that was dropped.
func (s *Sample) glimpse(p piece) {
	if !s.wantsGlimpse(p) {
		return
	}
	p.bases, p.genes = slices.Clone(grammar.Middle(p.bases, survey.WindowBases)), nil
	if s.glimpses.put(p); s.glimpses.bases > 2*glimpseBases {
		s.trimGlimpses()
	}
}

// bound is the size up to which the sample keeps a piece.
func (s *Sample) bound(p piece) int {
	if len(p.genes) == 0 && (s.known != nil || len(p.bases) < scrapBases) {
		return compactBases
	}
	return sampleBases
}

// trim sorts the pieces, and drops those beyond the bound.
func (s *Sample) trim() {
	s.cut(s.bound, s.glimpse)
	s.trimGlimpses()
}

func (s *Sample) trimGlimpses() {
	s.glimpses.cut(func(piece) int { return glimpseBases }, func(piece) {})
}

// marksRepeats reports whether a record's lower case is soft-masking.
func marksRepeats(record fasta.Record) bool {
	return record.SoftMasked || !softmask.IsStyle(record.Bases)
}
