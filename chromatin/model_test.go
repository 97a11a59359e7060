package chromatin

import (
	"io"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/annotate/annotate/decode"
)

func savedModel(t testing.TB) string {
	t.Helper()
	return modelText(t, "chromatin-1.json")
}

func modelText(t testing.TB, name string) string {
	t.Helper()
	text, err := os.ReadFile("../testdata/models/" + name)
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

func editedModel(t *testing.T, oldAndNew ...string) *Model {
	t.Helper()
	m, err := Load(strings.NewReader(strings.NewReplacer(oldAndNew...).Replace(savedModel(t))))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// resultsOf returns the files of a run, by name.
func resultsOf(t *testing.T, m *Model, tracks *Tracks) (files map[string]string, warnings []string, err error) {
	files = map[string]string{}
	var mutex sync.Mutex
	warnings, err = m.WriteResults(t.Context(), tracks, Results{Posteriors: true, Write: func(name string, fill func(io.Writer) error) error {
		var text strings.Builder
		err := fill(&text)
		mutex.Lock()
		defer mutex.Unlock()
		files[name] = text.String()
		return err
	}})
	return files, warnings, err
}

func TestRefusalsNameTheField(t *testing.T) {
	for _, c := range []struct{ old, replacement, want string }{
		{`"version": 1`, `"version": 3`, "version: the file has version 3"},
		{`"bin_size": 100,`, "", "model.bin_size: missing"},
		{`"bin_size": 100`, `"bin_size": 0`, "model.bin_size: is 0"},
		{`"a", "b"`, `"a", "a"`, `model.marks: the mark "a" is there twice`},
		{`"a", "b"`, `"a"`, "model.emissions[0]: has 2 entries, and needs 1"},
		{"0.99", "1.5", "model.emissions[0][0]: 1.5 is not a probability"},
		{"[0.99, 0.5],", "", "model.emissions: has 1 states"},
		{"[1, 0]", "[0.5, 0]", "model.transitions[1]: the probabilities sum to 0.5"},
	} {
		_, err := Load(strings.NewReader(strings.Replace(savedModel(t), c.old, c.replacement, 1)))
		if err == nil || !strings.HasPrefix(err.Error(), c.want) {
			t.Errorf("%s: got error %v, want %q", c.replacement, err, c.want)
		}
	}
}

func TestAModelTakesMarksByName(t *testing.T) {
	files, warnings, err := resultsOf(t, editedModel(t), mustParse(t, "K\tchr1\nz\ta\n1\t0\n1\t0\n0\t1\n", "K\tempty\nz\ta\n"))
	want := "The input lacks the model's mark b, which counts as missing. The model lacks the input's mark z, which is ignored."
	if err != nil || strings.Join(warnings, " ") != want || files["K_2_segments.bed"] != "chr1\t0\t200\tE2\nchr1\t200\t300\tE1\n" {
		t.Errorf("got %q, warnings %q, error %v", files["K_2_segments.bed"], warnings, err)
	}
	if _, _, err := resultsOf(t, editedModel(t), mustParse(t, cleanTrack)); err == nil || !strings.Contains(err.Error(), "no mark in common") {
		t.Errorf("got error %v", err)
	}
}

func TestEqualNeighboursAreMerged(t *testing.T) {
	m := editedModel(t, "[0, 1]", "[1, 0]")
	segments, err := m.Segment(t.Context(), mustParse(t, "K\tchr1\na\n"+strings.Repeat("1\n", 10)), "K", decode.Options{})
	if err != nil || len(segments) != 1 || segments[0] != (Segment{"chr1", 0, 1000, 1}) {
		t.Errorf("got %v, error %v", segments, err)
	}
}

func TestImpossibleDataIsLocated(t *testing.T) {
	m := editedModel(t, "0.99, 0.5", "0.99, 0", "0.01, 0.01", "0.01, 0")
	_, _, err := resultsOf(t, m, mustParse(t, "K\tchr1\na\tb\n0\t0\n0\t0\n0\t1\n"))
	if want := "file1: the data is impossible under the model: no path reaches bin 3, at chr1:200"; err == nil || err.Error() != want {
		t.Errorf("got error %v", err)
	}
}

func TestHostileNamesStayText(t *testing.T) {
	const hostile = `"><img src=x onerror=alert(1)>`
	files, _, err := resultsOf(t, editedModel(t, `"b"`, `"\`+hostile+`"`), mustParse(t, hostile+"\tchr1\na\t"+hostile+"\n1\t1\n"))
	if page := files["report_2.html"]; err != nil || strings.Contains(page, "<img") || !strings.Contains(page, "&lt;img") {
		t.Errorf("error %v, page %s", err, page)
	}
	if trackLine, _, _ := strings.Cut(files[hostile+"_2_dense.bed"], "\n"); strings.Count(trackLine, `"`) != 6 {
		t.Errorf("the track line is %s", trackLine)
	}
}

// A model that opens must give results without NaN, or an error.
func FuzzModel(f *testing.F) {
	f.Add(savedModel(f))
	f.Fuzz(func(t *testing.T, text string) {
		m, err := Load(strings.NewReader(text))
		if err != nil || strings.Contains(text, "NaN") {
			return
		}
		files, _, _ := resultsOf(t, m, mustParse(t, "K\tchr1\na\tb\n0\t0\n1\t2\n1\t1\n0\t0\n"))
		for name, content := range files {
			if strings.Contains(content, "NaN") {
				t.Errorf("%s holds NaN", name)
			}
		}
	})
}
