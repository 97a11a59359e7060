package cpg

import (
	"bytes"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/internal/hsmm"
)

func draw(random *rand.Rand, gc, ratio float64, length int) []byte {
	rows, bases, last := dinucleotides(gc, ratio), make([]byte, length), 0
	for i := range bases {
		last = hsmm.Draw(random, rows[4*last:4*last+4])
		bases[i] = "ACGT"[last]
	}
	return bases
}

func find(t *testing.T, bases []byte) ([]Island, string) {
	t.Helper()
	var sample Sample
	record := fasta.Record{ID: "s", Bases: bases}
	sample.Add(record)
	finder, err := Train(t.Context(), &sample, decode.Options{}, nil)
	if err != nil {
		t.Fatal(err)
	}
	islands, err := finder.Find(t.Context(), []fasta.Record{record})
	if err != nil {
		t.Fatal(err)
	}
	return islands, strings.Join(finder.Warnings, " ")
}

func TestCounts(t *testing.T) {
	var c Counts
	if c.add([]byte("ACGcgGCATT")); c != (Counts{Bases: 10, C: 3, G: 3, CpG: 2}) || c.GC() != 0.6 || c.Ratio() != 20.0/9 {
		t.Errorf("got %+v, GC %v, ratio %v", c, c.GC(), c.Ratio())
	}
	c = Counts{}
	if c.add(draw(rand.New(rand.NewPCG(1, 1)), 0.58, 0.3, 100_000)); math.Abs(c.GC()-0.58) > 0.01 || math.Abs(c.Ratio()-0.3) > 0.02 {
		t.Errorf("a chain for GC 0.58 and ratio 0.3 gave %v and %v", c.GC(), c.Ratio())
	}
}

// The decoys are GC-rich stretches, and a family of repeats whose young copies meet the definition of an island.
func TestFindsIslandsAmongDecoys(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	repeat := draw(random, 0.6, 0.9, 300)
	var genome []byte
	var starts []int
	for len(genome) < minTraining {
		for range 20 {
			decayed, age := bytes.Clone(repeat), random.Float64()
			for i := range len(decayed) - 1 {
				if string(decayed[i:i+2]) == "CG" && random.Float64() < age {
					decayed[i] = 'T'
				}
			}
			genome = append(append(genome, draw(random, 0.38, 0.2, 2000)...), decayed...)
		}
		genome = append(genome, draw(random, 0.6, 0.25, 4000)...)
		starts = append(starts, len(genome))
		genome = append(genome, draw(random, 0.66, 0.85, 1000)...)
	}
	islands, warnings := find(t, genome)
	if len(islands) != len(starts) || warnings != "" {
		t.Fatalf("found %d islands of %d; warnings: %s", len(islands), len(starts), warnings)
	}
	for i, found := range islands {
		if max(found.Start-starts[i], starts[i]-found.Start, found.End-starts[i]-1000, starts[i]+1000-found.End) > 200 {
			t.Errorf("found %+v for the island at %d", found, starts[i])
		}
	}
}

func TestGapsCaseAndSmallInput(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	half := draw(random, 0.7, 0.9, 500)
	bases := slices.Concat(draw(random, 0.4, 0.2, 3000), half, []byte("NNNNN"), half)
	islands, warnings := find(t, bases)
	if len(islands) != 2 || islands[0].End != 3500 || islands[1].Start != 3505 || !strings.Contains(warnings, "starting model") {
		t.Errorf("got %+v; warnings: %s", islands, warnings)
	}
	if masked, _ := find(t, bytes.ToLower(bases)); !reflect.DeepEqual(masked, islands) {
		t.Errorf("in lower case, got %+v", masked)
	}
	if none, _ := find(t, []byte("NNNNACG")); none != nil {
		t.Errorf("got %+v in seven bases", none)
	}
	if _, warnings := find(t, draw(random, 0.5, 1, 20_000)); !strings.Contains(warnings, "not short of CpG") {
		t.Errorf("DNA that is not depleted drew only: %s", warnings)
	}
}

func TestSampleIsBoundedAndEven(t *testing.T) {
	var sample Sample
	for _, base := range "ACG" {
		sample.Add(fasta.Record{Bases: bytes.Repeat([]byte{byte(base)}, maxSampleBases/2)})
	}
	taken := map[byte]int{}
	for _, piece := range sample.pieces {
		taken[piece[0]] += len(piece)
	}
	if each := maxSampleBases / 4; !reflect.DeepEqual(taken, map[byte]int{'A': each, 'C': each, 'G': each}) {
		t.Errorf("took %v", taken)
	}
}
