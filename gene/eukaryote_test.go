package gene_test

import (
	"bytes"
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/gene/internal/simulate"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/job/accuracy"
	"github.com/annotate/annotate/internal/system/testtool"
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
	return predictedWith(t, model, record, gene.Options{})
}

func predictedWith(t *testing.T, model *gene.Model, record fasta.Record, options gene.Options) []gff.Gene {
	t.Helper()
	genes, err := model.Predict(t.Context(), []fasta.Record{record}, options)
	if err != nil {
		t.Fatal(err)
	}
	return genes[0]
}

func saved(t *testing.T, model *gene.Model) string {
	t.Helper()
	var file strings.Builder
	if err := model.Save(&file); err != nil {
		t.Fatal(err)
	}
	return file.String()
}

func exonAndGeneF1(truth, found []gff.Gene) (exon, whole float64) {
	levels := accuracy.Compare(truth, found)
	return levels[1].F1(), levels[3].F1()
}

var fungus = simulate.Species{Code: 1, CodingGC: 0.5, NoncodingGC: 0.4, Introns: 2, Coding: 900, Intron: 70, Spacer: 600}

// fungalModel is trained once, on a small genome, for the tests that need any good model.
var fungalModel = sync.OnceValues(func() (*gene.Model, error) {
	record, _, err := fungus.Genome(1, 200_000)
	if err != nil {
		return nil, err
	}
	var sample gene.Sample
	sample.Add(record)
	return gene.Train(context.Background(), &sample, gene.Options{})
})

func goodModel(t *testing.T) *gene.Model {
	t.Helper()
	model, err := fungalModel()
	if err != nil {
		t.Fatal(err)
	}
	return model
}

// plainModel is the same without the network.
var plainModel = sync.OnceValue(func() *gene.Model {
	record, _, err := fungus.Genome(1, 200_000)
	var sample gene.Sample
	sample.Add(must(record, err))
	return must(gene.Train(context.Background(), &sample, gene.Options{NoNetwork: true}))
})

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

func wantWarning(t *testing.T, model *gene.Model, words string) {
	t.Helper()
	if all := strings.Join(model.Warnings(), " "); !strings.Contains(all, words) || words == "" && all != "" {
		t.Errorf("the warnings are %q, want %q", all, words)
	}
}

func TestSelfTrainingAtTheExtremes(t *testing.T) {
	testtool.Slow(t)
	t.Parallel()
	atRich := simulate.Species{Code: 1, CodingGC: 0.2, NoncodingGC: 0.14, Coding: 1600, Intron: 120, Spacer: 1300, LowComplexity: 0.25}
	gcRich := simulate.Species{Code: 1, CodingGC: 0.8, NoncodingGC: 0.72, Coding: 1400, Intron: 200, Spacer: 1200}
	for _, c := range []struct {
		name                    string
		species                 simulate.Species
		introns, exonF1, geneF1 float64
	}{
		{"AT-rich with almost no introns", atRich, 0.05, 88, 88},
		{"AT-rich with some introns", atRich, 1.2, 90, 80},
		{"AT-rich with ten introns", atRich, 8, 90, 45},
		{"GC-rich with almost no introns", gcRich, 0.05, 90, 90},
		{"GC-rich with ten introns", gcRich, 10, 88, 42},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			c.species.Introns = c.introns
			record, truth := simulated(t, c.species, 1_000_000)
			model := trained(t, &gene.Sample{}, record, gene.Options{})
			exon, whole := exonAndGeneF1(truth, predicted(t, model, record))
			introns := -len(truth)
			for _, g := range truth {
				introns += len(g.Exons)
			}
			t.Logf("GC %.1f%%, %.2f introns a gene: exon F1 %.1f, gene F1 %.1f", 100*float64(bytes.Count(record.Bases, []byte("G"))+
				bytes.Count(record.Bases, []byte("C")))/float64(len(record.Bases)), float64(introns)/float64(len(truth)), exon, whole)
			if model.Domain() != gene.Eukaryote || !model.History().Converged || exon < c.exonF1 || whole < c.geneF1 {
				t.Errorf("a %s, converged %v; want a eukaryote with exon F1 %v and gene F1 %v", model.Domain(), model.History().Converged, c.exonF1, c.geneF1)
			}
			wantWarning(t, model, "")
		})
	}
}

func TestTransposonsAreKeptOutOfTraining(t *testing.T) {
	testtool.Slow(t)
	t.Parallel()
	species := fungus
	species.Transposons = 0.8
	record, truth := simulated(t, species, 1_000_000)
	model := trained(t, &gene.Sample{}, record, gene.Options{Domain: gene.Eukaryote})
	wantWarning(t, model, "repeats that are not masked")
	// The element is one exon of 3,000 bases. Had it been counted, that would be the commonest length.
	_, lengths := model.Describe()
	if tails := lengths[0].Law.Tails; tails[0].Mass > 0.3 {
		t.Errorf("%s over 2 kb have probability %.2f", lengths[0].Name, tails[0].Mass)
	}
	if found := accuracy.Compare(truth, predicted(t, model, record))[1].Sensitivity(); found < 85 {
		t.Errorf("%.1f%% of the exons were found", found)
	}
}

func TestUnevenGCTakesZones(t *testing.T) {
	testtool.Slow(t)
	t.Parallel()
	poor, rich := fungus, fungus
	poor.CodingGC, poor.NoncodingGC, rich.CodingGC, rich.NoncodingGC = 0.38, 0.3, 0.66, 0.58
	record, truth := simulated(t, poor, 400_000)
	second, more := simulated(t, rich, 400_000)
	for _, g := range more {
		g.ID += "r"
		truth = append(truth, simulate.Shifted(g, len(record.Bases)))
	}
	record.Bases = append(record.Bases, second.Bases...)
	model := trained(t, &gene.Sample{}, record, gene.Options{})
	genes := predicted(t, model, record)
	zones := strings.Count(saved(t, model), `"gc":`)
	if exon, _ := exonAndGeneF1(truth, genes); exon < 85 || zones != 3 {
		t.Errorf("exon F1 is %.1f, with %d zones", exon, zones)
	}
	wantMirrored(t, model, record, genes)
}

func randomDNA(rng *rand.Rand, letters string, length int) []byte {
	bases := make([]byte, length)
	for i := range bases {
		bases[i] = letters[rng.IntN(len(letters))]
	}
	return bases
}

func TestDNAWithoutGenesIsWarnedOf(t *testing.T) {
	testtool.Slow(t)
	for length, words := range map[int]string{30_000: "too little DNA", 150_000: "unreliable"} {
		noise := randomDNA(rand.New(rand.NewPCG(1, 1)), "ACGT", length)
		record := fasta.Record{ID: "noise", Bases: append(noise, bytes.Repeat([]byte("N"), 100_000)...)} // a gap is no DNA
		model := trained(t, &gene.Sample{}, record, gene.Options{Domain: gene.Eukaryote})
		wantWarning(t, model, words)
		if _, err := gene.Load(strings.NewReader(saved(t, model))); err != nil {
			t.Error(err)
		}
	}
}

func TestBranchPointIsLearned(t *testing.T) {
	testtool.Slow(t)
	t.Parallel()
	species := fungus
	species.Branch = "GCTGACC" // as in filamentous fungi; training starts from NNCTRAY
	record, _ := simulated(t, species, 600_000)
	motifs, _ := trained(t, &gene.Sample{}, record, gene.Options{}).Describe()
	branch := motifs[slices.IndexFunc(motifs, func(m gene.Motif) bool { return strings.Contains(strings.ToLower(m.Name), "branch") })]
	consensus := ""
	for _, column := range branch.Columns {
		consensus += string("ACGT"[slices.Index(column[:], slices.Max(column[:]))])
	}
	if !strings.Contains(consensus, "GCTGAC") {
		t.Errorf("the consensus is %s", consensus)
	}
}

// The network's tests try it on every back end, since it is slow on the scalar one.
func TestTrainingIsTheSameOnAnyThreads(t *testing.T) {
	testtool.Slow(t)
	record, _ := simulated(t, fungus, 200_000)
	scalar, err := accel.Open("scalar", "")
	if err != nil {
		t.Fatal(err)
	}
	if saved(t, trained(t, &gene.Sample{}, record, gene.Options{Threads: 5})) != saved(t, goodModel(t)) {
		t.Error("the models differ")
	}
	if saved(t, trained(t, &gene.Sample{}, record, gene.Options{Threads: 3, Backend: scalar, NoNetwork: true})) != saved(t, plainModel()) {
		t.Error("the plain models differ")
	}
}

func TestKnownGenesMayBeFewAndFaulty(t *testing.T) {
	testtool.Slow(t)
	record, truth := simulated(t, fungus, 300_000)
	var known []gff.Gene
	for i := 0; i < len(truth); i += 2 {
		known = append(known, truth[i])
	}
	known[0].SeqID, known[1].PartialLeft = "elsewhere", true
	known[2].Exons = []gff.Exon{{Start: 10, End: 110}}
	model := trained(t, gene.NewSampleWithGenes(known), record, gene.Options{})
	wantWarning(t, model, "3 of the "+strconv.Itoa(len(known))+" known genes are unusable: 1 not made of whole codons; 1 on a sequence that is not in the genome; 1 partial.")
	wantWarning(t, model, "learned from only")
	if exon, _ := exonAndGeneF1(truth, predicted(t, model, record)); model.Domain() != gene.Eukaryote || exon < 80 {
		t.Errorf("a %s with exon F1 %.1f", model.Domain(), exon)
	}

	sample := gene.NewSampleWithGenes(known[:6])
	sample.Add(record)
	if _, err := gene.Train(t.Context(), sample, gene.Options{}); err == nil || !strings.Contains(err.Error(), "3 usable known genes are too few") {
		t.Errorf("got %v", err)
	}
}

// damaged returns a genome with gaps, ambiguous bases, masking and noise, cut inside a gene at each end.
func damaged(t *testing.T, seed uint64, length int) fasta.Record {
	t.Helper()
	rng := rand.New(rand.NewPCG(seed, 2))
	record, truth := simulated(t, fungus, length)
	record.Bases = record.Bases[truth[0].Start()+rng.IntN(400) : truth[len(truth)-1].End()-rng.IntN(400)]
	for range length / 5000 {
		at := rng.IntN(len(record.Bases) - 400)
		stretch := record.Bases[at : at+1+rng.IntN(120)]
		copy(stretch, [][]byte{
			bytes.Repeat([]byte("N"), len(stretch)), bytes.ToLower(stretch), randomDNA(rng, "ACGTACGTRYKMSWN", len(stretch)), randomDNA(rng, "AGT", len(stretch)),
		}[rng.IntN(4)])
	}
	return record
}

func TestEveryGeneTranslates(t *testing.T) {
	partial := 0
	for seed := range uint64(4) {
		record := damaged(t, seed, 100_000)
		for _, g := range predicted(t, goodModel(t), record) {
			cds, err := gene.CDS(record, g)
			g.Code = 0 // as when it is read back from our GFF3
			protein, otherErr := gene.Protein(record, g)
			if err != nil || otherErr != nil || bytes.Contains(protein, []byte("*")) || bytes.Contains(cds, bytes.Repeat([]byte("N"), 50)) {
				t.Fatalf("seed %d: %+v is %s, %s (%v, %v)", seed, g, cds, protein, err, otherErr)
			}
			if g.PartialLeft || g.PartialRight {
				partial++
			} else if g.Phase != 0 || !bytes.HasPrefix(cds, []byte("ATG")) || len(cds) != 3*len(protein)+3 {
				t.Fatalf("seed %d: %+v is not whole: %s", seed, g, cds)
			}
		}
	}
	if partial < 8 {
		t.Errorf("only %d genes were partial", partial)
	}
}

func wantMirrored(t *testing.T, model *gene.Model, record fasta.Record, genes []gff.Gene) {
	t.Helper()
	other := simulate.ReverseComplement(record.Bases)
	for i, letter := range record.Bases {
		other[len(other)-1-i] |= letter & 0x20
	}
	mirrored := predicted(t, model, fasta.Record{ID: record.ID, Bases: other})
	for i, g := range mirrored {
		mirrored[i] = simulate.Mirrored(g, len(other))
	}
	if _, whole := exonAndGeneF1(genes, mirrored); whole != 100 {
		t.Errorf("the other strand's genes agree to %.2f%%", whole)
	}
}

func TestStrandsThreadsAndBackendsAgree(t *testing.T) {
	model, record := goodModel(t), damaged(t, 9, 280_000) // three chunks
	want := predicted(t, model, record)
	wantMirrored(t, model, record, want)
	short := fasta.Record{ID: record.ID, Bases: record.Bases[:15_000]} // the network is slow in plain Go
	plain, scored := predictedWith(t, model, record, gene.Options{NoNetwork: true}), predicted(t, model, short)
	for i, backend := range accel.Available() {
		if !reflect.DeepEqual(predictedWith(t, model, record, gene.Options{Threads: 1 + i%3, Backend: backend, NoNetwork: true}), plain) {
			t.Errorf("%v differs", backend)
		}
		if !reflect.DeepEqual(predictedWith(t, model, short, gene.Options{Threads: 1 + i%3, Backend: backend}), scored) {
			t.Errorf("%v differs with the network", backend)
		}
	}
	if !reflect.DeepEqual(predictedWith(t, model, record, gene.Options{Threads: 5}), want) {
		t.Error("five threads differ")
	}
}

func TestTheNetworkCanBeLeftOut(t *testing.T) {
	record, truth := simulated(t, fungus, 300_000)
	plain, scored := predicted(t, plainModel(), record), predicted(t, goodModel(t), record)
	if !reflect.DeepEqual(predictedWith(t, goodModel(t), record, gene.Options{NoNetwork: true}), plain) || reflect.DeepEqual(scored, plain) {
		t.Error("leaving the network out of prediction must give the genes of a model without one, and those must differ")
	}
	if strings.Contains(saved(t, plainModel()), `"network"`) || !strings.Contains(saved(t, goodModel(t)), `"network"`) {
		t.Error("only a model with the network must save one")
	}
	// The network was fitted to real genomes, and may know less of this one.
	without, _ := exonAndGeneF1(truth, plain)
	if with, _ := exonAndGeneF1(truth, scored); without < 80 || with < without-5 {
		t.Errorf("exon F1 is %.1f with the network, and %.1f without", with, without)
	}
}

func TestConfidentExonsAreRight(t *testing.T) {
	record, truth := simulated(t, fungus, 400_000)
	isTrue := map[[2]int]bool{}
	for _, g := range truth {
		for _, exon := range g.Exons {
			isTrue[[2]int{exon.Start, exon.End}] = true
		}
	}
	right, all := map[bool]float64{}, map[bool]float64{}
	for _, g := range predicted(t, goodModel(t), record) {
		for _, exon := range g.Exons {
			if g.Confidence > exon.Confidence+1e-3 || g.Confidence <= 0 {
				t.Fatalf("%+v is surer than one of its exons, or impossible", g)
			}
			if all[exon.Confidence > 0.9]++; isTrue[[2]int{exon.Start, exon.End}] {
				right[exon.Confidence > 0.9]++
			}
		}
	}
	if sure, unsure := right[true]/all[true], right[false]/all[false]; !(sure > 0.9 && unsure < sure-0.15) {
		t.Errorf("%.2f of the confident exons are right, and %.2f of the others", sure, unsure)
	}
}

func TestSavedModelPredictsTheSame(t *testing.T) {
	file := saved(t, goodModel(t))
	loaded, err := gene.Load(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	if record := damaged(t, 5, 50_000); !reflect.DeepEqual(predicted(t, loaded, record), predicted(t, goodModel(t), record)) {
		t.Error("the loaded model predicts other genes")
	}
	for _, c := range []struct{ old, new, field string }{
		{`"genetic_code": 1`, `"genetic_code": 7`, "model.parameters.genetic_code"},
		{`"order": 5`, `"order": 4`, "model.parameters.zones[0].coding.probs[0]"},
		{`"min": 20`, `"min": 2`, "model.parameters.intron_lengths.min"},
		{`"network": "`, `"network": "AAAA`, "model.parameters.network"},
		{`"gene_bonus": `, `"gene_bonus": 1000`, "model.parameters.weights.gene_bonus"},
		{`"same_strand": 0.`, `"same_strand": 1.`, "model.parameters.same_strand"},
	} {
		if _, err := gene.Load(strings.NewReader(strings.Replace(file, c.old, c.new, 1))); err == nil || !strings.Contains(err.Error(), c.field) {
			t.Errorf("with %s: got %v, want an error about %s", c.new, err, c.field)
		}
	}
}
