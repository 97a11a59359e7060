package hsmmcase

import (
	"encoding/json"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/annotate/annotate/decode"
)

const small = `{"n_steps": 4, "M": 2, "n_bins": 2, "note": {"a": [null, "\"]"]},
"pi": [1, 0], "trans_mat": [[0.5, 0.5], [1, 0]],
"states": [
  {"name": "caf\u00e9", "duration_probs": [0.5, 5e-1], "emission_probs": [1, 0.0]},
  {"name": "b", "duration_probs": [1], "emission_probs": [0.5, 0.5]}],
"obs_seq": [1, 2,
  1.0 , 2]}`

func TestReadsACase(t *testing.T) {
	c, err := read(iotest.OneByteReader(strings.NewReader(small)), "case")
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(c.Names, []string{"café", "b"}) || !slices.Equal(c.Symbols, []uint16{0, 1, 0, 1}) ||
		!slices.Equal(c.Model.Transitions[0], []float64{0, 0.5}) || !slices.Equal(c.Model.Durations[0].Probs, []float64{0.5, 0.5}) {
		t.Errorf("got %+v with %+v", c, c.Model)
	}
}

func TestReadsWhatEncodingJSONWrites(t *testing.T) {
	const bins = 1200
	emissions, want := distribution(bins, func(k int) float64 { return float64(k + 1) }), make([]uint16, 50_000)
	observations := make([]int, len(want))
	for i := range want {
		want[i] = uint16(i * i % []int{9, 12, bins}[i%3])
		observations[i] = int(want[i]) + 1
	}
	value := map[string]any{
		"pi": []int{1}, "trans_mat": [][]int{{0}}, "obs_seq": observations, "remark": strings.Repeat(`"\`, maxToken),
		"states": []any{map[string]any{"name": "only", "duration_probs": []int{1}, "emission_probs": emissions}},
	}
	compact, _ := json.Marshal(value)
	indented, _ := json.MarshalIndent(value, "", "\t")
	var first *Case
	for _, text := range []string{string(compact), strings.ReplaceAll(string(compact), ",", ", "), string(indented)} {
		c, err := read(strings.NewReader(text), "case")
		if first == nil {
			first = c
		}
		if err != nil || !slices.Equal(c.Symbols, want) || !reflect.DeepEqual(c, first) {
			t.Errorf("%.40q... was misread: %v", text, err)
		}
	}
}

func TestRefusesByName(t *testing.T) {
	for _, test := range []struct{ old, new, want string }{
		{`"n_steps": 4`, `"n_steps": 5`, "n_steps: is 5, but obs_seq has 4"},
		{`"n_steps": 4`, `"n_steps": 1e15`, "line 1: n_steps: 1e+15 is not a whole number from 1 to"},
		{`"M": 2`, `"M": 1`, "states[0].duration_probs: has 2 entries, but M is 1"},
		{`"M": 2`, `"M": 2, "M": 2`, "M appears twice"},
		{`"n_bins": 2`, `"n_bins": 3`, "states[0].emission_probs: has 2 entries, and needs 3"},
		{`"pi": [1, 0]`, `"pi": [1, 1]`, "pi: the probabilities sum to 2"},
		{`"pi": [1, 0]`, `"pi": [NaN, 0]`, "pi[0]: NaN is not a probability"},
		{`"pi": [1, 0]`, `"pi": [1, null]`, "line 2: pi: expected a number"},
		{`"pi": [1, 0]`, `"pi": [` + strings.Repeat("0,", decode.MaxStates) + `1]`, "pi: has more than the limit"},
		{`[0.5, 0.5], [1, 0]]`, `[0.5, 0.2], [1, 0]]`, "trans_mat[0]: the probabilities sum to 0.7"},
		{`, [1, 0]]`, `]`, "trans_mat: has 1 rows"},
		{`[1, 0.0]`, `[1.5, -0.5]`, "states[0].emission_probs[0]: 1.5 is not a probability"},
		{`"b"`, `"a\tb"`, "states[1].name"},
		{`"b"`, "\"caf\xe9\"", "is not UTF-8"},
		{`"b"`, `"café"`, "taken by an earlier state"},
		{`[1, 2,`, `[1, 3,`, "obs_seq[1]: 3 is out of range; the symbols are 1 to 2"},
		{`[1, 2,`, `[1, 0,`, "line 6: obs_seq[1]: 0 is not a whole number from 1"},
		{`[1, 2,`, `[1, 65538,`, "obs_seq[1]: 65538 is not"},
		{`1.0 , 2]}`, `1.5, 2]}`, "line 7: obs_seq[2]: 1.5 is not"},
		{`2]}`, `2,]}`, "obs_seq[4]: expected a number"},
		{`2]}`, `2`, "the file ends"},
		{`2]}`, `2]}{}`, "after the case"},
		{`[null`, strings.Repeat("[", 100), "nested more than"},
		{small, `{}`, "is this a case file?"},
		{small, `>chr1`, "line 1: the case: expected '{'"},
	} {
		_, err := read(strings.NewReader(strings.Replace(small, test.old, test.new, 1)), "case")
		if err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("with %.40s: got %v, want %q", test.new, err, test.want)
		}
	}
}

// Whatever is accepted must decode, or be refused by the decoder, without a panic.
func FuzzRead(f *testing.F) {
	f.Add(small)
	f.Fuzz(func(t *testing.T, text string) {
		c, err := read(strings.NewReader(text), "case")
		if err != nil {
			return
		}
		if paths, err := decode.Viterbi(t.Context(), c.Model, [][]uint16{c.Symbols}, decode.Options{}); err == nil {
			if segments := paths[0].Segments; segments[0].Start != 0 || segments[len(segments)-1].End != len(c.Symbols) {
				t.Errorf("the path %v does not cover %d symbols", segments, len(c.Symbols))
			}
		}
	})
}
