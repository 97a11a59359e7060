package chromatin

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/file/input"
)

const cleanTrack = "K562\tchr1\nH3K4me3\tCTCF\n0\t0\n0\t0\n1\t0\n2\t1\n0\t0\n"

// parse reads files, which it calls file1, file2 and so on.
func parse(files ...string) (*Tracks, error) {
	var tracks []*track
	for i, text := range files {
		track, err := readTrack(input.NewReader(strings.NewReader(text), fmt.Sprint("file", i+1)))
		if err != nil {
			return nil, err
		}
		tracks = append(tracks, track)
	}
	return joinTracks(tracks)
}

func mustParse(t *testing.T, files ...string) *Tracks {
	t.Helper()
	tracks, err := parse(files...)
	if err != nil {
		t.Fatal(err)
	}
	return tracks
}

// binsOf returns the first track's bins, over all the marks in their sorted order.
func binsOf(t *Tracks) (bins []pattern) {
	patterns := t.tracks[0].patternsOver(t.marks)
	for _, symbol := range t.tracks[0].symbols() {
		bins = append(bins, patterns[symbol])
	}
	return bins
}

func TestFormsOfOneTrack(t *testing.T) {
	var zipped bytes.Buffer
	zip := gzip.NewWriter(&zipped)
	if _, err := zip.Write([]byte(cleanTrack)); err != nil || zip.Close() != nil {
		t.Fatal(err)
	}
	want := []pattern{{}, {}, {present: 0b10}, {present: 0b01, missing: 0b10}, {}}
	for name, text := range map[string]string{
		"clean":            cleanTrack,
		"gzip":             zipped.String(),
		"Windows":          "\ufeff" + strings.ReplaceAll(cleanTrack, "\n", "\r\n"),
		"padded fields":    strings.NewReplacer("\t", " \t ", "\n", " \t\n").Replace(cleanTrack),
		"blank lines":      "\n" + strings.ReplaceAll(cleanTrack, "\n", "\n\n"),
		"no final newline": strings.TrimSpace(cleanTrack),
		"floats":           strings.ReplaceAll(cleanTrack, "0\t", "0.0\t"),
		"marks swapped":    "K562\tchr1\nCTCF\tH3K4me3\n0\t0\n0\t0\n0\t1\n1\t2\n0\t0\n",
	} {
		tracks := mustParse(t, text)
		got := fmt.Sprint(tracks.Cells(), tracks.tracks[0].chromosome, tracks.Marks())
		if !slices.Equal(binsOf(tracks), want) || got != "[K562]chr1[CTCF H3K4me3]" {
			t.Errorf("%s: got %s and %v", name, got, binsOf(tracks))
		}
	}
}

func TestSpacesPartMarksOnlyInAFileWithoutTabs(t *testing.T) {
	for text, want := range map[string][]string{
		"K\tchr1\nH3K4me3 rep1\n1\n":  {"H3K4me3 rep1"},
		"K chr1\nCTCF H3K4me3\n1 0\n": {"CTCF", "H3K4me3"},
	} {
		if got := mustParse(t, text).Marks(); !slices.Equal(got, want) {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestOddFilesDrawWarnings(t *testing.T) {
	tracks := mustParse(t, "A\t1\nCTCF\n1\n", cleanTrack)
	want := []string{
		"Some files, such as file1, have no column H3K4me3. It counts as missing there.",
		"file2 has chr1 where file1 has 1. The results keep both spellings.",
	}
	if !slices.Equal(tracks.Warnings(), want) || !slices.Equal(binsOf(tracks), []pattern{{present: 0b01, missing: 0b10}}) {
		t.Errorf("got %q and %v", tracks.Warnings(), binsOf(tracks))
	}
}

func TestBadTracks(t *testing.T) {
	for want, files := range map[string][]string{
		"file1: the file ends before":                                                          {""},
		"file1: line 1: expected a cell and a chromosome":                                      {"a\tb\tc\n0\t0\t0\n"},
		`file1: line 1: the cell "../K" cannot be part`:                                        {"../K\tchr1\na\n0\n"},
		"file1: line 2: expected the names of the marks":                                       {"a\tb\n0\t1\n0\t0\n"},
		`file1: line 2: the mark "a" is there twice`:                                           {"K\tchr1\na\ta\n"},
		`file1: line 2: the mark "\xb5" is not UTF-8`:                                          {"K\tchr1\n\xb5\n"},
		`file1: line 1: the chromosome "#1" starts with #`:                                     {"K\t#1\na\n0\n"},
		"file1: line 2: there are 65 marks":                                                    {"K\tchr1\n" + strings.Join(numbered("m", 65), "\t")},
		"file1: line 8: the row has 1 values":                                                  {cleanTrack + "0"},
		`file1: line 8: CTCF is "17", and must be 0, 1`:                                        {cleanTrack + "0\t17\n"},
		`file1: line 3: K562 is "H3K4me3", and must be 0, 1, or 2 for missing; only two lines`: {"My data\n" + cleanTrack},
		"file1 and file2 both hold chr1 of K562":                                               {cleanTrack, cleanTrack},
		"the binarized files hold no bins":                                                     {"K\tchr1\na\n"},
		"the files hold 66 different marks":                                                    {cleanTrack, "K\tchr1\n" + strings.Join(numbered("m", 64), "\t")},
	} {
		if _, err := parse(files...); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

// The fast path must agree with the general one, which a space at each line's end forces.
func FuzzTrack(f *testing.F) {
	f.Add(cleanTrack)
	f.Add("a b\n\"m\"\n1.0\n\n2")
	f.Fuzz(func(t *testing.T, text string) {
		tracks, err := parse(text)
		if err != nil {
			return
		}
		if len(binsOf(tracks)) != tracks.Bins() {
			t.Fatalf("%d bins unpack to %d", tracks.Bins(), len(binsOf(tracks)))
		}
		if strings.ContainsFunc(text, func(r rune) bool { return r > '~' || r < '\t' || r == '\r' }) {
			return // a space may break another encoding
		}
		if spaced := mustParse(t, strings.ReplaceAll(text, "\n", " \n")); !slices.Equal(binsOf(spaced), binsOf(tracks)) {
			t.Fatalf("got %v, and with spaces %v", binsOf(tracks), binsOf(spaced))
		}
	})
}
