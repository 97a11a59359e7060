package main

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"slices"
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/internal/genereport"
)

// damage follows a route into a JSON value. It sets the number at the route's end, or cuts
// the list there in half. Edits of the bare text would seldom get past the JSON parser.
func damage(value any, route []byte, number float64) any {
	switch v := value.(type) {
	case map[string]any:
		if len(route) > 0 && len(v) > 0 {
			key := slices.Sorted(maps.Keys(v))[int(route[0])%len(v)]
			v[key] = damage(v[key], route[1:], number)
		}
	case []any:
		if len(route) == 0 || len(v) == 0 {
			return v[:len(v)/2]
		}
		at := int(route[0]) % len(v)
		v[at] = damage(v[at], route[1:], number)
	case float64:
		return number
	}
	return value
}

// FuzzGeneModel holds that a model file which loads can also be used.
func FuzzGeneModel(f *testing.F) {
	for i, number := range []float64{0, 1, -1, 0.5, 1e-300, 1e9} {
		f.Add(i%2 == 0, []byte{byte(i), 1, 0, 1, 2}[:i], number)
	}
	f.Fuzz(func(t *testing.T, eukaryote bool, route []byte, number float64) {
		o := map[bool]*organism{false: archaeon, true: fly}[eukaryote]
		records := []fasta.Record{{ID: "chr", Bases: []byte(o.excerpt(t)[:3000])}}
		var file map[string]any
		if err := json.Unmarshal([]byte(o.saved), &file); err != nil {
			t.Fatal(err)
		}
		damage(file["model"].(map[string]any)["parameters"], route, number)
		text, err := json.Marshal(file)
		if err != nil {
			return // JSON has no NaN or infinity
		}
		m, err := gene.Load(bytes.NewReader(text))
		if err != nil {
			return
		}
		if err := genereport.Page("", m, nil, nil).Write(io.Discard); err != nil {
			t.Fatal(err)
		}
		_, _ = m.Predict(t.Context(), records, gene.Options{Threads: 1}) // the DNA may now be impossible, but must not crash
	})
}
