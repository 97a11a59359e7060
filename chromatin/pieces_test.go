package chromatin

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestSplitRowsAreJoined(t *testing.T) {
	var pieces []string
	whole := "K\tchr1\na\n"
	for i := range 12 {
		rows := []string{"0\n1\n", "1\n2\n", "1\n"}[i%2+i/11]
		pieces, whole = append(pieces, fmt.Sprintf("K\tchr1.%d\na\n%s", i, rows)), whole+rows
	}
	slices.Reverse(pieces)
	tracks := mustParse(t, append(pieces, "K\tchrM.0\na\n1\n")...)
	if len(tracks.tracks) != 2 || tracks.tracks[0].chromosome != "chr1" || tracks.tracks[1].chromosome != "chrM" ||
		!slices.Equal(binsOf(tracks), binsOf(mustParse(t, whole))) || len(tracks.Warnings()) != 1 {
		t.Errorf("got %v, warnings %q", binsOf(tracks), tracks.Warnings())
	}
	for want, files := range map[string][]string{
		"chr1.4 is not given": slices.Delete(slices.Clone(pieces), 7, 8),
		"chr1.0 is not given": pieces[:3],
		"both hold chr1 of K": append(pieces[:12:12], whole),
	} {
		if _, err := parse(files...); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAccessionsAndScaffoldsAreNotPieces(t *testing.T) {
	for _, names := range [][]string{{"NC_000001.11", "NC_000002.12"}, {"contig.0", "contig.1", "contig.2"}, {"scaffold_7.1", "scaffold_7.2"}} {
		var files []string
		for i, name := range names {
			files = append(files, "K\t"+name+"\na\n"+strings.Repeat("1\n", 5-i))
		}
		for i, track := range mustParse(t, files...).tracks {
			if track.chromosome != names[i] {
				t.Errorf("%s became %s", names[i], track.chromosome)
			}
		}
	}
}
