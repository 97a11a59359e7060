package modelfile

import (
	"bytes"
	"math"
	"reflect"
	"strings"
	"testing"
)

type toyState struct {
	Name  string     `json:"name"`
	Bases [2]float64 `json:"bases"`
}

type toy struct {
	Matrix [][]float64 `json:"matrix"`
	States []toyState  `json:"states"`
	Order  int         `json:"order,omitempty"`
}

const toyText = `{
  "format": "annotate-model",
  "version": 1,
  "kind": "toy",
  "model": {
    "matrix": [
      [0.1, 0.3333333333333333],
      [5e-324],
      []
    ],
    "states": [
      {
        "name": "a\"],:{\\",
        "bases": [0.25, 0.75]
      }
    ]
  }
}
`

func TestRoundTrip(t *testing.T) {
	want := toy{
		Matrix: [][]float64{{0.1, 1. / 3}, {math.SmallestNonzeroFloat64}, {}},
		States: []toyState{{`a"],:{\`, [2]float64{0.25, 0.75}}},
	}
	var text bytes.Buffer
	if err := Write(&text, "toy", First, want); err != nil || text.String() != toyText {
		t.Fatalf("wrote %s, error %v", &text, err)
	}
	got, err := Read[toy](strings.NewReader("\ufeff"+toyText), "toy")
	if err != nil || !reflect.DeepEqual(got, want) {
		t.Fatalf("read %+v, error %v", got, err)
	}
}

func TestRefusalsNameTheField(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{toyText, "", "line 1: not a model file"},
		{toyText, "[1]", "format: not a model file"},
		{"[5e-324],", "[5e-324]", "line 9: not a model file, or a damaged one"},
		{"  }\n}", "", "damaged"},
		{`"version": 1`, `"version": 3`, "version: the file has version 3"},
		{`"version": 1`, `"version": "1"`, "version: must be a whole number"},
		{`"toy"`, `"genes"`, `kind: this is a "genes" model`},
		{`"kind": "toy",`, "", "kind: missing"},
		{`"bases"`, `"Bases"`, "model.states[0].Bases: unknown field"},
		{`"name": "a\"],:{\\",`, "", "model.states[0].name: missing"},
		{"0.25, 0.75", "1", "model.states[0].bases: has 1 entries, and needs 2"},
		{"0.1", "null", "model.matrix[0][0]: must not be null"},
		{"0.1", `"0.1"`, "model.matrix: string does not fit"},
	} {
		_, err := Read[toy](strings.NewReader(strings.Replace(toyText, c.old, c.replacement, 1)), "toy")
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q for %.20q: got error %v, want %q", c.replacement, c.old, err, c.want)
		}
	}
}

func TestCheckDistribution(t *testing.T) {
	for want, row := range map[string][]float64{
		"row: has 1 entries":                {1},
		"row[1]: -0.5 is not a probability": {1, -0.5, 0.5},
		"row[0]: NaN is not a probability":  {math.NaN(), 0, 1},
		"row: the probabilities sum to 0.9": {0.3, 0.3, 0.3},
	} {
		if err := CheckDistribution("row", row, 3); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%v: got error %v, want %q", row, err, want)
		}
	}
	if err := CheckDistribution("row", []float64{0.333, 0.333, 0.333}, 3); err != nil {
		t.Error(err)
	}
}

// Whatever opens must survive being written and read again.
func FuzzRead(f *testing.F) {
	f.Add(toyText)
	f.Fuzz(func(t *testing.T, text string) {
		first, err := Read[toy](strings.NewReader(text), "toy")
		if err != nil {
			return
		}
		var saved bytes.Buffer
		if err := Write(&saved, "toy", First, first); err != nil {
			t.Fatal(err)
		}
		if second, err := Read[toy](&saved, "toy"); err != nil || !reflect.DeepEqual(first, second) {
			t.Fatalf("%+v came back as %+v, error %v", first, second, err)
		}
	})
}
