package survey

import (
	"reflect"
	"slices"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

func TestNamed(t *testing.T) {
	for _, c := range []struct {
		id, description string
		length          int
		want            Organelle
	}{
		{"chrM", "", 16_000, Organelle{Mitochondrion, 0}},
		{"MT", "dna:chromosome", 16_000, Organelle{Mitochondrion, 0}},
		{"Mito", "[gcode=3]", 85_000, Organelle{Mitochondrion, 3}},
		{"Pt", "", 150_000, Organelle{Plastid, 0}},
		{"ChrC", "", 150_000, Organelle{Plastid, 0}},
		{"a", `[ Location = "Chloroplast" ] [gcode=1] [mgcode=1] [pgcode=4]`, 2_000_000, Organelle{Plastid, 4}},
		{"a", "[location=mitochondrion][gcode=1][mgcode=2]", 16_000, Organelle{Mitochondrion, 2}},
		{"a", "[location=mitochondrion] [mgcode=99]", 16_000, Organelle{Mitochondrion, 0}},
		{"a", "[mgcode=5]", 16_000, Organelle{Mitochondrion, 5}},
		{"a", "[gcode=11]", 4_000_000, Organelle{Unnamed, 11}},
		{"a", "Homo sapiens mitochondrion, complete genome", 16_000, Organelle{Mitochondrion, 0}},
		{"a", "Babesia bovis apicoplast, complete genome", 35_000, Organelle{Apicoplast, 0}},
		{"ChrM", "a yeast's thirteenth", 1_400_000, Organelle{}},
		{"ChrC", "and its third", 560_000, Organelle{}},
		{"C", "", 1000, Organelle{}},
		{"chrM", "[location=chromosome]", 16_000, Organelle{}},
		{"a", "[gcode=1] [mgcode=5]", 16_000, Organelle{}},
		{"a", "[gcode=6]", 16_000, Organelle{}},
		{"a", "[location=nucleomorph]", 200_000, Organelle{}},
		{"a", "chloroplast stem-loop binding protein; nuclear gene for chloroplast product", 2000, Organelle{}},
	} {
		if got := Named(fasta.Record{ID: c.id, Description: c.description, Bases: make([]byte, c.length)}); got != c.want {
			t.Errorf(">%s %s: got %v, want %v", c.id, c.description, got, c.want)
		}
	}
}

func FuzzNamed(f *testing.F) {
	f.Add("chrM", "[location=mitochondrion] [mgcode=4] [gcode=11]")
	f.Fuzz(func(t *testing.T, id, description string) {
		if o := Named(fasta.Record{ID: id, Description: description}); o.Code != 0 {
			if _, err := dna.NewCode(o.Code); err != nil || o.Kind == None {
				t.Errorf("got %v: %v", o, err)
			}
		} else if o.Kind == Unnamed {
			t.Error("neither a name nor a code")
		}
	})
}

func TestCodeFollowsTheCodons(t *testing.T) {
	for _, c := range []struct {
		kind               Kind
		tga, tgg, cga, aga int // in a thousand
		bases              int
		gc                 float64
		want               int
	}{
		{Mitochondrion, 24, 3, 16, 1, 16_500, 0.44, vertebrateCode},
		{Mitochondrion, 25, 2, 15, 20, 16_000, 0.17, invertebrateCode},
		{Mitochondrion, 15, 1, 0, 20, 20_000, 0.17, yeastCode},
		{Mitochondrion, 12, 2, 3, 25, 60_000, 0.3, mouldCode},
		{Mitochondrion, 2, 15, 25, 14, 370_000, 0.45, plantCode},
		{Apicoplast, 0, 5, 1, 15, 35_000, 0.14, plastidCode},
		{Apicoplast, 4, 3, 1, 15, 35_000, 0.21, mouldCode},
	} {
		used := codonCounts{total: 1000}
		for codon, count := range map[string]int{"TGA": c.tga, "TGG": c.tgg, "CGA": c.cga, "AGA": c.aga} {
			used.of[dna.CodonOf(codon)] = count
		}
		if got := (Organelle{Kind: c.kind}).codeFor(&used, c.bases, c.gc); got != c.want {
			t.Errorf("%+v: got code %d", c, got)
		}
	}
}

func TestTheCostIsBoundedAndLongPiecesAreAlwaysJudged(t *testing.T) {
	bases := make(dna.Seq, 500_000)
	pieces := slices.Repeat([]Piece{{bases, 0}}, 20)
	pieces = append(pieces, slices.Repeat([]Piece{{bases[:2000], 1}}, 50_000)...)
	windows, records := chooseWindows(pieces)
	if judged := grammar.Bases(windows); judged > mostJudged || judged < mostJudged/2 || slices.Index(records, 1) != 20 {
		t.Errorf("%d bases are judged, in %d long pieces", judged, slices.Index(records, 1))
	}
}

func TestRecordsThatWereNotJudgedFollowTheirLikes(t *testing.T) {
	const each, length = 80, 5000
	var pieces, judged []Piece
	for _, name := range []string{"archaeon", "fly"} {
		genome, err := fasta.ReadFile("../../../testdata/" + name + ".fa.gz")
		if err != nil {
			t.Fatal(err)
		}
		for letters := range slices.Chunk(genome[0].Bases[:each*length], length) {
			if pieces = append(pieces, Piece{dna.Encode(letters), len(pieces)}); len(pieces)%2 == 0 {
				judged = append(judged, pieces[len(pieces)-1])
			}
		}
	}
	var results [][]int
	for _, threads := range []int{1, 3} {
		s, err := judge(t.Context(), judged, len(pieces), 0, decode.Options{Threads: threads})
		if err != nil {
			t.Fatal(err)
		}
		sides, err := s.sides(t.Context(), pieces, threads)
		if err != nil {
			t.Fatal(err)
		}
		results = append(results, sides)
	}
	sides := results[0]
	if found := len(slices.DeleteFunc(slices.Clone(sides[:each]), func(side int) bool { return side != 1 })); found < each*9/10 || slices.Contains(sides[each:], 1) {
		t.Errorf("the archaeon's contigs are %v, and the fly's %v", sides[:each], sides[each:])
	}
	if !reflect.DeepEqual(results[0], results[1]) {
		t.Error("the threads changed the result")
	}
}
