package gene

import (
	"bytes"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/internal/system/testtool"
)

func TestSampleIsBoundedAndIgnoresOrder(t *testing.T) {
	testtool.Slow(t)
	rng := rand.New(rand.NewPCG(1, 1))
	pool := make([]byte, 3_000_000)
	for i := range pool {
		pool[i] = "ACGT"[rng.IntN(4)]
	}
	var records []fasta.Record
	for i := range 270 {
		records = append(records, fasta.Record{Bases: pool[1000*i:][:[]int{2_000_000, 900, 0}[i%3]]})
	}
	var first, second Sample
	for i := range records {
		first.Add(records[i])
		second.Add(records[len(records)-1-i])
	}
	first.trim()
	second.trim()
	if !slices.EqualFunc(first.pieces, second.pieces, func(a, b piece) bool { return bytes.Equal(a.bases, b.bases) }) {
		t.Error("the order of the records changed the sample")
	}
	if first.bases < sampleBases || first.bases > sampleBases+pieceBases {
		t.Errorf("the sample holds %d bases", first.bases)
	}
	if slices.ContainsFunc(first.pieces, func(p piece) bool { return len(p.bases) < ampleBases }) {
		t.Error("a short contig was kept while long pieces were dropped")
	}
}

func TestScrapsFillLessOfTheSample(t *testing.T) {
	testtool.Slow(t)
	var sample Sample
	for from := range 60_000 {
		sample.Add(fasta.Record{Bases: flyDNA()[50*from:][:1000], SoftMasked: true})
	}
	sample.trim()
	if sample.bases < compactBases || sample.bases > compactBases+1000 || !slices.IsSortedFunc(sample.pieces, byRank) {
		t.Errorf("the sample holds %d bases, or is out of order", sample.bases)
	}
}
