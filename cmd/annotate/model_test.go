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
	"github.com/annotate/annotate/internal/report/genereport"
)

// damage follows a route into a JSON value. At the route's end it sets a number, cuts a list in half,
// or makes an object null. Edits of the bare text would seldom get past the JSON parser.
func damage(value json.RawMessage, route []byte, number float64) (json.RawMessage, error) {
	var object map[string]json.RawMessage
	var list []json.RawMessage
	var err error
	switch {
	case json.Unmarshal(value, &object) == nil:
		if len(route) == 0 || len(object) == 0 {
			return json.Marshal(nil)
		}
		key := slices.Sorted(maps.Keys(object))[int(route[0])%len(object)]
		if object[key], err = damage(object[key], route[1:], number); err != nil {
			return nil, err
		}
		return json.Marshal(object)
	case json.Unmarshal(value, &list) == nil:
		if len(route) == 0 || len(list) == 0 {
			return json.Marshal(list[:len(list)/2])
		}
		at := int(route[0]) % len(list)
		if list[at], err = damage(list[at], route[1:], number); err != nil {
			return nil, err
		}
		return json.Marshal(list)
	}
	return json.Marshal(number)
}

// FuzzGeneModel holds that a model file which loads can also be used.
func FuzzGeneModel(f *testing.F) {
	for i, number := range []float64{0, 1, -1, 0.5, 1e-300, 1e9} {
		f.Add(i%2 == 0, []byte{byte(i), 1, 0, 1, 2}[:i], number)
	}
	f.Add(true, []byte{}, 0.0)
	f.Fuzz(func(t *testing.T, eukaryote bool, route []byte, number float64) {
		o := map[bool]*organism{false: archaeon, true: fly}[eukaryote]
		records := []fasta.Record{{ID: "chr", Bases: []byte(o.excerpt(t)[:3000])}}
		const toParameters = "\x02\x00" // the keys model and parameters
		text, err := damage([]byte(o.saved), append([]byte(toParameters), route...), number)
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
