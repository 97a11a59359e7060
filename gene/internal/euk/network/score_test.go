package network

import (
	"bytes"
	"encoding/binary"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/simulate"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/system/matrix"
	"github.com/annotate/annotate/internal/system/testtool"
)

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

func shippedNetwork() *Network { return must(Shipped().Network("shipped")) }

func scored(t *testing.T, n *Network, l *parse.Lattice, options decode.Options) []parse.Choice {
	t.Helper()
	if err := n.Score(t.Context(), l, options); err != nil {
		t.Fatal(err)
	}
	return slices.Clone(l.Lists[0].Choices)
}

func tuned(t *testing.T, l *parse.Lattice, known [][]grammar.Gene, options decode.Options) *Network {
	t.Helper()
	n := shippedNetwork()
	if err := n.Tune(t.Context(), l, known, func() error { return nil }, options); err != nil {
		t.Fatal(err)
	}
	return n
}

func fitted(t *testing.T, l *parse.Lattice, genes []grammar.Gene, steps int, options decode.Options) *Network {
	t.Helper()
	return must(Fit(t.Context(), []Teacher{{Lattice: l, Genes: [][]grammar.Gene{genes}, Share: 1}}, steps, options, func(int, float64) {}))
}

// misranked is the share of the pairs of a true and a false choice in which the false one gets the larger bonus.
func misranked(t *testing.T, n *Network, l *parse.Lattice, genes []grammar.Gene) float64 {
	t.Helper()
	choices, taken := scored(t, n, l, decode.Options{}), l.Lists[0].Taken(genes)
	wrong, all := 0.0, 0.0
	for i, right := range choices {
		for k := 0; taken[i] && k < len(choices); k++ {
			if !taken[k] {
				if all++; choices[k].Bonus >= right.Bonus {
					wrong++
				}
			}
		}
	}
	t.Logf("%.3f are misranked", wrong/all)
	return wrong / all
}

func TestEveryBackEndGivesTheSameBytes(t *testing.T) {
	l, genes := simulatedLattice(t, 1, 6000) // plain Go is slow
	one := decode.Options{Threads: 1}
	tunedOnce, fittedOnce := tuned(t, l, nil, one), fitted(t, l, genes, 2, one)
	want := scored(t, tunedOnce, l, one)
	if bytes.Equal(tunedOnce.Weights(), Shipped()) || len(want) <= scoredAtOnce {
		t.Fatalf("tuning changed nothing, or %d choices are only one piece of work", len(want))
	}
	tried := map[matrix.Kernels]bool{}
	for i, backend := range accel.Available() {
		kernels := matrix.For(backend.String())
		if tried[kernels] {
			continue
		}
		tried[kernels] = true
		options := decode.Options{Threads: 2 + i, Backend: backend}
		if !slices.Equal(scored(t, tunedOnce, l, options), want) {
			t.Errorf("%v scores otherwise", backend)
		}
		if !bytes.Equal(tuned(t, l, nil, options).Weights(), tunedOnce.Weights()) {
			t.Errorf("%v tunes otherwise", backend)
		}
		if kernels != matrix.For("scalar") && !bytes.Equal(fitted(t, l, genes, 2, options).Weights(), fittedOnce.Weights()) {
			t.Errorf("%v fits otherwise", backend)
		}
	}
}

func TestFittingLowersTheErrorOnUnseenDNA(t *testing.T) {
	testtool.Slow(t)
	l, genes := simulatedLattice(t, 1, 300_000)
	unseen, truth := simulatedLattice(t, 2, 60_000)
	before, after := misranked(t, fitted(t, l, genes, 1, decode.Options{}), unseen, truth), misranked(t, fitted(t, l, genes, 200, decode.Options{}), unseen, truth)
	if !(after < 0.7*before) {
		t.Errorf("the error goes from %.3f to %.3f", before, after)
	}
}

func TestTuningLearnsTheGenome(t *testing.T) {
	testtool.Slow(t)
	l, genes := simulatedLattice(t, 1, 300_000)
	before := misranked(t, shippedNetwork(), l, genes)
	own, known := misranked(t, tuned(t, l, nil, decode.Options{}), l, genes), misranked(t, tuned(t, l, [][]grammar.Gene{genes}, decode.Options{}), l, genes)
	if !(own < before && known < own) {
		t.Errorf("the error goes from %.3f to %.3f by the sure genes, and to %.3f by the known ones", before, own, known)
	}
}

func TestBothStrandsAreScoredAlike(t *testing.T) {
	l, _ := simulatedLattice(t, 1, 40_000)
	length := len(l.Sequence(0))
	mirror := latticeOf(t, simulate.ReverseComplement(l.Sequence(0).Letters()))
	choices, mirrored := scored(t, shippedNetwork(), l, decode.Options{}), scored(t, shippedNetwork(), mirror, decode.Options{})
	compared := 0
	for _, choice := range choices {
		site := &l.Lists[0].Sites[choice.Site]
		other := mirror.Lists[0].Find(length-site.Position(), site.Kind, !site.Reverse())
		for _, twin := range mirrored {
			if twin.Site == other && (int(site.At)-int(choice.Frame)-int(mirror.Lists[0].Sites[other].At)+int(twin.Frame))%3 == 0 {
				if compared++; math.Abs(float64(twin.Bonus-choice.Bonus)) > 0.3 {
					t.Errorf("%+v is %+v on the other strand", choice, twin)
				}
			}
		}
	}
	if compared < len(choices)*98/100 || compared < 100 {
		t.Errorf("%d of %d choices have a mirror image", compared, len(choices))
	}
}

func TestDamagedWeightsAreRefused(t *testing.T) {
	if !bytes.Equal(shippedNetwork().Weights(), Shipped()) {
		t.Error("the weights change on their way through a network")
	}
	damaged := []Weights{{}, Shipped()[1:], Shipped()[4:], append(Shipped(), 0, 0, 0, 0)}
	for _, weight := range []float64{math.NaN(), math.Inf(1), -1e30} {
		w := Shipped()
		binary.LittleEndian.PutUint32(w[len(w)-4:], math.Float32bits(float32(weight)))
		damaged = append(damaged, w)
	}
	for i, w := range damaged {
		if _, err := w.Network("field"); err == nil || !strings.HasPrefix(err.Error(), "field:") {
			t.Errorf("damage %d gave error %v", i, err)
		}
	}
}

func TestCalibrationGoesByTheKindOfGenome(t *testing.T) {
	n := shippedNetwork()
	n.SetCalibration(false, Calibration{Exon: Line{1, 0}, Gene: Line{0.5, 0}})
	n.SetCalibration(true, Calibration{Exon: Line{0, 0}, Gene: Line{1, 0}})
	for sparse, want := range map[bool][2]float64{false: {0.9, 0.75}, true: {0.5, 0.5}} { // no gene is surer than its exons
		transcript := func() gff.Gene { return gff.Gene{Confidence: 0.9, Exons: []gff.Exon{{Confidence: 0.9}}} }
		genes := []grammar.Gene{{Gene: transcript(), Isoforms: []gff.Gene{transcript()}}}
		n.Calibrate(grammar.Parse{Genes: [][]grammar.Gene{genes}}, sparse)
		for _, g := range []gff.Gene{genes[0].Gene, genes[0].Isoforms[0]} {
			if math.Abs(g.Exons[0].Confidence-want[0])+math.Abs(g.Confidence-want[1]) > 0.01 {
				t.Errorf("sparse %v: got %+v, want %v", sparse, g, want)
			}
		}
	}
}
