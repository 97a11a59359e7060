package gene_test

import (
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/gene/internal/simulate"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/accuracy"
)

func simulated(t *testing.T, species simulate.Species, length int) (fasta.Record, []gff.Gene) {
	t.Helper()
	record, genes, err := species.Genome(1, length)
	if err != nil {
		t.Fatal(err)
	}
	return record, genes
}

func trained(t *testing.T, sample *gene.Sample, record fasta.Record, options gene.Options) *gene.Model {
	t.Helper()
	sample.Add(record)
	model, err := gene.Train(t.Context(), sample, options)
	if err != nil {
		t.Fatal(err)
	}
	return model
}

func predicted(t *testing.T, model *gene.Model, record fasta.Record) []gff.Gene {
	t.Helper()
	genes, err := model.Predict(t.Context(), []fasta.Record{record}, gene.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return genes[0]
}

func exonAndGeneF1(truth, found []gff.Gene) (exon, whole float64) {
	levels := accuracy.Compare(truth, found)
	return levels[1].F1(), levels[3].F1()
}

func TestSelfTrainingAtTheExtremes(t *testing.T) {
	for name, c := range map[string]struct {
		species         simulate.Species
		exonF1, genesF1 float64
	}{
		"AT-rich, few introns":  {simulate.Species{Code: 1, CodingGC: 0.26, NoncodingGC: 0.17, Introns: 0.05, Coding: 1600, Intron: 150, Spacer: 1300, LowComplexity: 0.25}, 0, 0},
		"AT-rich, some introns": {simulate.Species{Code: 1, CodingGC: 0.26, NoncodingGC: 0.17, Introns: 1.5, Coding: 1600, Intron: 150, Spacer: 1300, LowComplexity: 0.25}, 0, 0},
		"AT-rich, ten introns":  {simulate.Species{Code: 1, CodingGC: 0.26, NoncodingGC: 0.17, Introns: 10, Coding: 1600, Intron: 100, Spacer: 1000, LowComplexity: 0.2}, 0, 0},
		"GC-rich, few introns":  {simulate.Species{Code: 1, CodingGC: 0.76, NoncodingGC: 0.67, Introns: 0.05, Coding: 1200, Intron: 100, Spacer: 800}, 0, 0},
		"GC-rich, ten introns":  {simulate.Species{Code: 1, CodingGC: 0.78, NoncodingGC: 0.69, Introns: 10, Coding: 1500, Intron: 200, Spacer: 1500}, 0, 0},
		"transposons":           {simulate.Species{Code: 1, CodingGC: 0.5, NoncodingGC: 0.4, Introns: 4, Coding: 1100, Intron: 120, Spacer: 1200, Transposons: 0.5}, 0, 0},
		"ciliate":               {simulate.Species{Code: 6, CodingGC: 0.3, NoncodingGC: 0.2, Introns: 3, Coding: 1400, Intron: 60, Spacer: 600}, 0, 0},
	} {
		t.Run(name, func(t *testing.T) {
			record, truth := simulated(t, c.species, 1_000_000)
			model := trained(t, &gene.Sample{}, record, gene.Options{Code: c.species.Code, Domain: gene.Eukaryote})
			exon, whole := exonAndGeneF1(truth, predicted(t, model, record))
			if c.species.Code == 6 {
				t.Log("F1:: ", trained(t, &gene.Sample{}, record, gene.Options{Domain: gene.Eukaryote}).Warnings())
			}
			t.Log("F1::", model.Warnings())
			gc := 0
			for _, b := range record.Bases {
				if b == 'G' || b == 'C' {
					gc++
				}
			}
			ex := 0
			for _, g := range truth {
				ex += len(g.Exons) - 1
			}
			t.Logf("%s gc %d introns %.1f exon F1 %.1f, gene F1 %.1f", name, gc/10000, float64(ex)/float64(len(truth)), exon, whole)
		})
	}
}
