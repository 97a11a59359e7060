package custom

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/hsmm/hsmmtest"
	"github.com/annotate/annotate/train"
)

func numbersModel(t testing.TB) (*Model, string) {
	t.Helper()
	return modelIn(t, "hsmm-2.json")
}

func readRows(m *Model, text string) ([]Sequence, error) {
	return m.ReadColumn(input.NewReader(strings.NewReader(text), "in"), "obs")
}

func drawNumbers(m *Model, length int) []Sequence {
	random := rand.New(rand.NewPCG(1, 2))
	var rows []float64
	for _, s := range hsmmtest.Path(random, &m.Chain, length) {
		for range s.End - s.Start {
			rows = append(rows, distuv.Poisson{Lambda: m.Columns[0].Means[s.State], Src: random}.Rand(),
				m.Columns[1].Means[s.State]+m.Columns[1].Deviations[s.State]*random.NormFloat64())
		}
	}
	return []Sequence{{Name: "s", numbers: rows}}
}

// The judge is the Brick, on a table of gonum's log-densities with a symbol for each position.
func TestNumbersDecodeAsTheirDensitiesDo(t *testing.T) {
	m, _ := numbersModel(t)
	sequences := drawNumbers(m, 3000)
	rows := sequences[0].numbers
	rows[10], rows[21], rows[30], rows[40] = math.NaN(), math.NaN(), 0, 400
	scores, symbols := make([][]float64, len(m.States)), []uint16{}
	for at := range len(rows) / 2 {
		symbols = append(symbols, uint16(at))
		for state := range scores {
			score := 0.0
			if x := rows[2*at]; !math.IsNaN(x) {
				score += distuv.Poisson{Lambda: m.Columns[0].Means[state]}.LogProb(x)
			}
			if x := rows[2*at+1]; !math.IsNaN(x) {
				score += distuv.Normal{Mu: m.Columns[1].Means[state], Sigma: m.Columns[1].Deviations[state]}.LogProb(x)
			}
			scores[state] = append(scores[state], score)
		}
	}
	want, err := decode.Viterbi(t.Context(), m.WithEmissions(scores), [][]uint16{symbols}, decode.Options{Backend: accel.Available()[0]})
	if err != nil {
		t.Fatal(err)
	}
	for _, backend := range accel.Available() {
		got, err := m.Decode(t.Context(), sequences, decode.Options{Backend: backend, Threads: 3})
		if err != nil || !reflect.DeepEqual(got[0].Segments, want[0].Segments) || math.Abs(got[0].Score-want[0].Score) > 1e-5 {
			t.Errorf("%v: got %v, error %v; want %v", backend, got, err, want)
		}
	}
}

func TestTrainingRecoversTheLawsOfNumbers(t *testing.T) {
	truth, _ := numbersModel(t)
	sequences := drawNumbers(truth, 40_000)
	for _, baumWelch := range []bool{false, true} {
		m, _ := numbersModel(t)
		m.Columns[0].Means, m.Columns[1].Means, m.Columns[1].Deviations = []float64{20, 30, 38}, []float64{-0.5, 0, 1}, []float64{1, 0.2, 1}
		history, _, err := m.Train(t.Context(), sequences, Training{Schedule: train.Schedule{MaxRounds: 30, Tolerance: 1e-4}, BaumWelch: baumWelch})
		reads, ratio := m.Columns[0], m.Columns[1]
		if err != nil || !history.Converged || reads.Means[1] != 30 || hsmmtest.Distance(reads.Means, truth.Columns[0].Means) > 0.4 ||
			hsmmtest.Distance(ratio.Means, truth.Columns[1].Means) > 0.02 || hsmmtest.Distance(ratio.Deviations, truth.Columns[1].Deviations) > 0.02 {
			t.Errorf("got %.3v after %v, error %v", m.Columns, history, err)
		}
	}
}

func TestConstantsAndOutliersDoNotDerailTraining(t *testing.T) {
	for _, baumWelch := range []bool{false, true} {
		m, _ := numbersModel(t)
		m.Fixed = Fixed{}
		sequences, err := readRows(m, strings.Repeat("0\t-1\n", 300)+strings.Repeat("30\t0\n", 300)+"30\t1e12\n"+strings.Repeat("30\t0\n", 9))
		if err != nil {
			t.Fatal(err)
		}
		_, _, err = m.Train(t.Context(), sequences, Training{Schedule: train.Schedule{MaxRounds: 10}, BaumWelch: baumWelch})
		if err != nil || m.check() != nil {
			t.Fatal(err, m.check())
		}
		if paths, err := m.Decode(t.Context(), sequences, decode.Options{}); err != nil || paths[0].Segments[0] != (decode.Segment{End: 300}) {
			t.Errorf("got %v, error %v", paths, err)
		}
	}
}

func TestFormsOfRowsOfNumbers(t *testing.T) {
	m, _ := numbersModel(t)
	for _, text := range []string{
		"3\t0.5\nNA\t-1\n4\t.\n",
		"3.0 5e-1\n\n# a remark\n. -1\n4 NA\n",
		"obs\t3\t0.5\nobs\t\t-1\nobs\t4\t\n",
		"reads\tname\tratio\n3\tobs\t0.5\n\tobs\t-1\n4\tobs\t\n\t\t\n",
		"ratio\treads\n0.5\t3\n-1\t\n\t4\n",
		"name\tstart\tratio\treads\nobs\t0\t0.5\t3\nobs\t10\t-1\tNA\nobs\t20\t\t4\n",
	} {
		got, err := readRows(m, text)
		if err != nil || len(got) != 1 || got[0].Name != "obs" || fmt.Sprint(got[0].numbers) != "[3 0.5 NaN -1 4 NaN]" {
			t.Errorf("%q: got %v, error %v", text, got, err)
		}
	}
}

func TestBadRowsOfNumbers(t *testing.T) {
	m, _ := numbersModel(t)
	for text, want := range map[string]string{
		"reads\tratio\n":       "in: the file holds no numbers",
		"1\t2\n1\tnan\n":       `in: line 2: ratio is "nan", which is not a number`,
		"1\t0,5\n":             `in: line 1: ratio is "0,5", which is not a number`,
		"1\t-Inf\n":            `in: line 1: ratio is "-Inf", which is not within`,
		"1\t2\n-1\t2\n":        `in: line 2: reads is "-1", and a count must`,
		"1.5\t2\n":             `in: line 1: reads is "1.5", and a count must`,
		"1\t2\n3\n":            "in: line 2: the row has 1 fields",
		"1,2\n":                "in: line 1: expected the model's 2 columns",
		"reads\tlog\n1\t2\n":   "in: line 1: the header lacks the model's column ratio",
		"0\t1\t2\n1\t1\t2\n":   "in: the first column differs on every row",
		">chr1 a genome\nACGT": "in: line 1: this looks like FASTA",
	} {
		if _, err := readRows(m, text); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got error %v, want %q", text, err, want)
		}
	}
}

func TestRefusalsOfColumnsNameTheField(t *testing.T) {
	_, text := numbersModel(t)
	for _, c := range []struct{ old, replacement, want string }{
		{`"poisson"`, `"gamma"`, `model.columns[0].law: is "gamma"`},
		{"[15, 30", "[-15, 30", "model.columns[0].means[0]: is -15"},
		{"[0.3, 0.2", "[0, 0.2", "model.columns[1].deviations[0]: is 0"},
		{`, "deviations": [0.3, 0.2, 0.2]`, "", "model.columns[1].deviations: has 0 entries"},
		{`"columns"`, `"symbols": ["a", "b"], "columns"`, "model.columns: a model of numbers cannot"},
	} {
		if _, err := Load(strings.NewReader(strings.Replace(text, c.old, c.replacement, 1))); err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: got error %v, want %q", c.replacement, err, c.want)
		}
	}
}
