package gene_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/gene/internal/simulate"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/system/testtool"
)

// plainTraining spares the tests of self-training the time of the network, and of telling the domain.
var plainTraining = gene.Options{Domain: gene.Eukaryote, NoNetwork: true}

func trainedOn(t *testing.T, records ...fasta.Record) *gene.Model {
	t.Helper()
	sample := &gene.Sample{}
	for _, record := range records[1:] {
		sample.Add(record)
	}
	return trained(t, sample, records[0], plainTraining)
}

func exonF1(t *testing.T, model *gene.Model, record fasta.Record, truth []gff.Gene) float64 {
	t.Helper()
	exon, _ := exonAndGeneF1(truth, predicted(t, model, record))
	t.Logf("exon F1 %.1f", exon)
	return exon
}

func slowAndParallel(t *testing.T) {
	t.Helper()
	testtool.Slow(t)
	t.Parallel()
}

func TestASparseGenomeTrainsItself(t *testing.T) {
	slowAndParallel(t)
	mammal := simulate.Species{Code: 1, CodingGC: 0.52, NoncodingGC: 0.41, Introns: 8, Coding: 1300, Intron: 1800, Spacer: 20_000}
	record, truth := simulated(t, mammal, 6_000_000)
	model := trainedOn(t, record)
	wantWarning(t, model, "")
	if exon := exonF1(t, model, record, truth); model.Kind() != "sparse" || goodModel(t).Kind() != "compact" || exon < 60 {
		t.Errorf("it is %s with exon F1 %.1f, and a fungus is %s", model.Kind(), exon, goodModel(t).Kind())
	}
}

func TestAGenomeWithoutIntronsLearnsNone(t *testing.T) {
	slowAndParallel(t)
	record, truth := simulated(t, simulate.Species{Code: 1, CodingGC: 0.45, NoncodingGC: 0.38, Coding: 1000, Spacer: 250}, 400_000)
	model := trainedOn(t, record)
	wantWarning(t, model, "")
	genes, introns := predicted(t, model, record), 0
	for _, g := range genes {
		introns += len(g.Exons) - 1
	}
	if _, whole := exonAndGeneF1(truth, genes); !strings.Contains(model.Kind(), "no introns") || introns > len(genes)/50 || whole < 85 {
		t.Errorf("it is %s, with %d introns in %d genes, and gene F1 %.1f", model.Kind(), introns, len(genes), whole)
	}
}

func TestFiveHaplotypesDoAsWellAsOne(t *testing.T) {
	slowAndParallel(t)
	record, truth := simulated(t, fungus, 600_000)
	rng, records := rand.New(rand.NewPCG(1, 3)), []fasta.Record{record}
	for i := range 4 {
		records = append(records, fasta.Record{ID: fmt.Sprint("haplotype", i), Bases: simulate.Mutated(rng, record.Bases, 0.005)})
	}
	model := trainedOn(t, records...)
	wantWarning(t, model, "")
	if five, one := exonF1(t, model, record, truth), exonF1(t, trainedOn(t, record), record, truth); five < one-4 {
		t.Errorf("exon F1 is %.1f with five, and %.1f with one", five, one)
	}
}

func TestArraysHoldNoGenesAndTeachNothing(t *testing.T) {
	slowAndParallel(t)
	record, truth := simulated(t, fungus, 200_000)
	rng, records := rand.New(rand.NewPCG(1, 4)), []fasta.Record{record}
	// The long units are pieces of a gene, so that they look like one.
	first := truth[slices.IndexFunc(truth, func(g gff.Gene) bool { return g.Exons[0].End-g.Start() > 400 })].Start()
	for _, unit := range [][]byte{[]byte("GAATG"), record.Bases[first:][:171], record.Bases[first:][:178], record.Bases[first:][:359]} {
		records = append(records, fasta.Record{ID: fmt.Sprint("unit", len(unit)), Bases: simulate.Array(rng, unit, 50_000, 0.02)})
	}
	model := trainedOn(t, records...)
	for _, array := range records[1:] {
		if own, other := predicted(t, model, array), predicted(t, goodModel(t), array); len(own) > 1 || len(other) > 1 {
			t.Errorf("%s holds %d genes, and %d by a model that never saw it", array.ID, len(own), len(other))
		}
	}
	if with, without := exonF1(t, model, record, truth), exonF1(t, plainModel(), record, truth); with < without-3 {
		t.Errorf("exon F1 is %.1f with the arrays, and %.1f without", with, without)
	}
}

func TestOtherGeneticCodesAreNamedAndWork(t *testing.T) {
	testtool.Slow(t)
	for _, code := range []int{6, 10, 15} {
		t.Run(fmt.Sprint(code), func(t *testing.T) {
			t.Parallel()
			record, truth := simulated(t, simulate.Species{Code: code, CodingGC: 0.3, NoncodingGC: 0.2, Introns: 2, Coding: 1400, Intron: 60, Spacer: 600}, 400_000)
			wantWarning(t, trainedOn(t, record), fmt.Sprintf("--code %d.", code))
			model := trained(t, &gene.Sample{}, record, gene.Options{Code: code, NoNetwork: true})
			wantWarning(t, model, "")
			if exon := exonF1(t, model, record, truth); exon < 85 {
				t.Errorf("exon F1 is %.1f", exon)
			}
		})
	}
}

// withRepeats returns a fungus with what copyOf gives before each gene.
func withRepeats(t *testing.T, length int, copyOf func() []byte) (fasta.Record, []gff.Gene) {
	t.Helper()
	record, truth := simulated(t, fungus, length)
	record.Bases, truth = simulate.Interspersed(record.Bases, truth, copyOf)
	return record, truth
}

func TestDecayedTransposonsDrawNoAdviceOnTheCode(t *testing.T) {
	slowAndParallel(t)
	rng := rand.New(rand.NewPCG(1, 5))
	donor, frames := simulated(t, simulate.Species{Code: 1, CodingGC: 0.38, NoncodingGC: 0.35, Coding: 4000, Spacer: 500}, 40_000)
	record, _ := withRepeats(t, 200_000, func() []byte {
		g := frames[rng.IntN(len(frames))]
		return simulate.Mutated(rng, donor.Bases[g.Start():g.End()], 0.1+0.15*rng.Float64())
	})
	warnings := strings.Join(trainedOn(t, record).Warnings(), " ")
	if t.Log(warnings); strings.Contains(warnings, "with --code") {
		t.Error("another code is advised")
	}
}

func TestATRichRepeatsDoNotMakeAllElseLookLikeGenes(t *testing.T) {
	slowAndParallel(t)
	rng := rand.New(rand.NewPCG(1, 6))
	families := simulate.Noise(rng, 0.22, 8*1500)
	record, truth := withRepeats(t, 300_000, func() []byte { return simulate.Mutated(rng, families[1500*rng.IntN(8):][:1500], 0.03) })
	model := trainedOn(t, record)
	genes := predicted(t, model, record)
	if exon := exonF1(t, model, record, truth); len(genes) > len(truth)*11/10 || exon < 80 {
		t.Errorf("%d genes for %d, with exon F1 %.1f", len(genes), len(truth), exon)
	}
}

func TestAModelWorksWhetherOrNotTheDNAIsMasked(t *testing.T) {
	slowAndParallel(t)
	rng := rand.New(rand.NewPCG(1, 7))
	element := simulate.Noise(rng, 0.55, 800)
	masked, truth := withRepeats(t, 300_000, func() []byte { return bytes.ToLower(simulate.Mutated(rng, element, 0.1)) })
	masked.SoftMasked = true
	forms := map[string]fasta.Record{"masked": masked, "unmasked": {ID: masked.ID, Bases: bytes.ToUpper(masked.Bases)}}
	for source, record := range forms {
		model := trainedOn(t, record)
		for target, other := range forms {
			if exon := exonF1(t, model, other, truth); exon < 80 {
				t.Errorf("from %s DNA to %s, exon F1 is %.1f", source, target, exon)
			}
		}
	}
}

func TestFailedTrainingIsWarnedOf(t *testing.T) {
	testtool.Slow(t)
	for _, c := range []struct {
		words string
		// The genome has so many bases with long genes, and then so many with short ones.
		long, short, spacer int
	}{
		{"genes to learn from, so many predictions will be wrong", 160_000, 0, 2500},
		{"surplus of short genes", 200_000, 120_000, 400},
		{"Do not use these predictions. The likely cause is too little DNA", 100_000, 500_000, 400},
	} {
		t.Run(c.words, func(t *testing.T) {
			t.Parallel()
			species := fungus
			species.Spacer = c.spacer
			record, _ := simulated(t, species, c.long)
			species.Coding, species.Introns = 150, 0.3
			short, _ := simulated(t, species, c.short)
			record.Bases = append(record.Bases, short.Bases...)
			wantWarning(t, trainedOn(t, record), c.words)
		})
	}
}
