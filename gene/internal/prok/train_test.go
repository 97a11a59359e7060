package prok

import (
	"bytes"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
)

func TestSelfTraining(t *testing.T) {
	for _, test := range []struct {
		name        string
		genome      genome
		pieceLength int
		code        int
		leastStop   float64
	}{
		{"whole genome", archaeon(1_750_000), 500_000, usualCode, 97},
		{"draft", archaeon(300_000), 1500, usualCode, 93},
		{"code 4", archaeon(300_000).likeMycoplasma(), 500_000, rareCode, 96},
	} {
		pieces := cutUp(test.genome.bases, test.pieceLength)
		m, outcome := mustTrain(t, grammar.Training{Pieces: pieces})
		stop, _ := test.genome.f1(predict(t, m, pieces...), test.pieceLength)
		if m.Code != test.code || stop < test.leastStop || !outcome.History.Converged || len(outcome.Warnings) > 0 {
			t.Errorf("%s: code %d, stop F1 %.1f, %+v", test.name, m.Code, stop, outcome)
		}
	}
}

func TestThreadsAndBackendsChangeNoModel(t *testing.T) {
	pieces := cutUp(archaeon(150_000).bases, 20_000)
	want, _ := mustTrain(t, grammar.Training{Pieces: pieces, Options: decode.Options{Threads: 1}})
	for i, backend := range accel.Available() {
		if got, _ := mustTrain(t, grammar.Training{Pieces: pieces, Options: decode.Options{Threads: 2 + i, Backend: backend}}); !reflect.DeepEqual(got, want) {
			t.Errorf("%v on %d threads gives another model", backend, 2+i)
		}
	}
}

// leaderless gives each gene that has room for it a random leader with a promoter box, and no ribosome-binding site.
func leaderless(box string, distance int) genome {
	g, random := archaeon(600_000), rand.New(rand.NewPCG(5, 5))
	for i := 1; i+1 < len(g.genes); i++ {
		gene, room := &g.genes[i], g.genes[i].Start()-g.genes[i-1].End()
		if gene.Reverse {
			room = g.genes[i+1].Start() - gene.End()
		}
		if room >= leaderBases {
			g.write(gene, -leaderBases, string(randomLetters(random, leaderBases, "ACGT").Letters()))
			g.write(gene, -len(box)-distance-random.IntN(2), box)
		}
	}
	return g
}

func TestLeaderlessGenesAreLearned(t *testing.T) {
	for signal, g := range map[int]genome{bacterialPromoter: leaderless("TAGACT", 6), archaealPromoter: leaderless("CTTTTATA", 23)} {
		m, _ := mustTrain(t, grammar.Training{Pieces: []dna.Seq{g.bases}})
		first, inner := m.Starts.Settings[apart].Signals, m.Starts.Settings[coupled].Signals
		if first[signal] < 0.4 || inner[ribosomeSite] < 0.6 {
			t.Errorf("%s: the signals' shares are %v apart and %v coupled", motifSeeds[signal].name, first, inner)
		}
		if motifs, _ := m.Describe(); !slices.ContainsFunc(motifs, func(m grammar.Motif) bool { return strings.HasPrefix(m.Name, motifSeeds[signal].name) }) {
			t.Errorf("%s is not shown", motifSeeds[signal].name)
		}
	}
}

func TestKnownGenesSteerTheStarts(t *testing.T) {
	g := archaeon(400_000)
	job := grammar.Training{Pieces: []dna.Seq{g.bases}, Code: usualCode, Known: make([][]grammar.Gene, 1)}
	for _, gene := range g.genes {
		job.Known[0] = append(job.Known[0], grammar.Gene{Gene: gene})
	}
	_, alone := g.f1(predict(t, archaeonModel(), g.bases), 0)
	m, _ := mustTrain(t, job)
	if _, taught := g.f1(predict(t, m, g.bases), 0); taught < alone+3 {
		t.Errorf("gene F1 is %.1f with known genes, and %.1f without", taught, alone)
	}
	job.Known[0] = job.Known[0][:10]
	m, _ = mustTrain(t, job)
	if stop, _ := g.f1(predict(t, m, g.bases), 0); stop < 95 {
		t.Errorf("stop F1 is %.1f with ten known genes", stop)
	}
}

func TestKnownGenesOverruleOnlyTheirRivals(t *testing.T) {
	genes := func(bounds ...int) (list []grammar.Gene) {
		for pair := range slices.Chunk(bounds, 2) {
			list = append(list, grammar.Gene{Gene: gff.Gene{Exons: []gff.Exon{{Start: pair[0], End: pair[1]}}}})
		}
		return list
	}
	got := overrule(genes(0, 304, 360, 900, 1000, 1300, 1400, 1700), genes(300, 900, 1270, 1300))
	if want := genes(0, 304, 300, 900, 1270, 1300, 1400, 1700); !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestLittleDNAKeepsTheStartingModel(t *testing.T) {
	g := archaeon(40_000)
	for _, pieces := range [][]dna.Seq{nil, {nil}, {g.bases[:3]}, {bytes.Repeat([]byte{dna.N}, 200_000)}, {g.bases[:60]}, {g.bases}} {
		m, outcome := mustTrain(t, grammar.Training{Pieces: pieces})
		mixture, mixed := mustTrainMeta(t, pieces)
		for _, o := range []grammar.Outcome{outcome, mixed} {
			if len(o.History.Rounds) > 0 || len(o.Warnings) != 1 || !strings.Contains(o.Warnings[0], "starting model") {
				t.Errorf("outcome %+v", o)
			}
		}
		for _, finder := range []grammar.Finder{m, mixture} {
			if stop, _ := g.f1(predict(t, finder, g.bases), 0); stop < 85 {
				t.Errorf("the starting %T has stop F1 %.1f", finder, stop)
			}
		}
	}
}

func TestWarningsNameTheRemedy(t *testing.T) {
	mycoplasma := archaeon(200_000).likeMycoplasma().bases
	for remedy, job := range map[string]grammar.Training{
		"--domain eukaryote": {Pieces: []dna.Seq{fly()[:200_000]}},
		"--code":             {Pieces: []dna.Seq{mycoplasma}, Code: 22},
		"whole genome":       {Pieces: []dna.Seq{dna.Encode(bytes.Repeat([]byte("GCC"), 40_000))}},
		"--meta":             {Pieces: []dna.Seq{mycoplasma, archaeon(200_000).bases}},
	} {
		if _, outcome := mustTrain(t, job); !strings.Contains(strings.Join(outcome.Warnings, " "), remedy) {
			t.Errorf("%q lack %s", outcome.Warnings, remedy)
		}
	}
}

func BenchmarkTrain(b *testing.B) {
	job := grammar.Training{Pieces: cutUp(wholeArchaeon().bases, 500_000)}
	b.SetBytes(int64(len(wholeArchaeon().bases)))
	for b.Loop() {
		if _, _, err := Train(b.Context(), job); err != nil {
			b.Fatal(err)
		}
	}
}
