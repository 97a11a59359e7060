package genome

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/annotate/annotate/fasta"
)

// inFolder makes the current folder one that holds files, given as name and content in turn.
func inFolder(t *testing.T, files ...string) {
	t.Chdir(t.TempDir())
	for i := 0; i < len(files); i += 2 {
		if err := os.WriteFile(files[i], []byte(files[i+1]), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

func read(t *testing.T, options Options, paths ...string) *Genome {
	t.Helper()
	g, err := Read(paths, options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(g.Close)
	return g
}

func contents(g *Genome, span Span, batchBases int) (text string, err error) {
	for batch, err := range g.Batches(span, batchBases) {
		if err != nil {
			return "", err
		}
		for _, record := range batch {
			text += fmt.Sprintf(">%s\n%s\n", record.ID, record.Bases)
		}
	}
	return text, nil
}

func useAsStdin(t *testing.T, path string) {
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	saved := os.Stdin
	os.Stdin = file
	t.Cleanup(func() { os.Stdin = saved; _ = file.Close() })
}

func TestShardsJoinToTheGenomeHoweverItIsKept(t *testing.T) {
	first, piped, last := ">a\n\n>b\nACGTACGT\n", ">c\n"+strings.Repeat("GATTACA", 30_000)+"\n>d\nAC\n", ">e\nTT\n>f\n\n"
	inFolder(t, "first", first, "piped", piped, "last", last)
	for _, memory := range []int{1, 100_000, defaultHeld} { // on disk, partly on disk, held
		useAsStdin(t, "piped")
		g := read(t, Options{held: memory}, "first", "-", "last")
		if held := g.held != nil; held != (memory == defaultHeld) {
			t.Errorf("with %d bytes, held is %v", memory, held)
		}
		for shards := 1; shards < 9; shards++ {
			joined := ""
			for shard := range shards {
				text, err := contents(g, g.Shard(shard, shards), 1<<(3*shard))
				if joined += text; err != nil {
					t.Fatal(err)
				}
			}
			if joined != first+piped+last {
				t.Errorf("with %d bytes, %d shards do not join to the genome", memory, shards)
			}
		}
		// Stopping early must not leave the reader waiting.
		g.Batches(g.All(), 1)(func([]fasta.Record, error) bool { return false })
	}
}

func TestShardsAreBalancedByBases(t *testing.T) {
	inFolder(t, "g", ">a\nAAAAAA\n>b\nCC\n>c\nGG\n>d\nTT\n")
	g := read(t, Options{}, "g")
	if a, b := g.Shard(0, 2), g.Shard(1, 2); a != (Span{0, 1, 6}) || b != (Span{1, 4, 6}) {
		t.Errorf("got %v and %v", a, b)
	}
}

func TestDuplicateIDs(t *testing.T) {
	inFolder(t, "one", ">x\nA\n>a first\nAC\n", "two", "\n>a second\nGT\n")
	_, err := Read([]string{"one", "two"}, Options{})
	if want := `two: line 2: duplicate id "a", first seen on line 3 of one`; err == nil || !strings.HasPrefix(err.Error(), want) {
		t.Errorf("got %v", err)
	}
}

func TestFileChangedBetweenPasses(t *testing.T) {
	inFolder(t, "g", ">a\nACGT\n")
	g := read(t, Options{held: 1}, "g")
	inFolder(t, "g", ">a\nAC\n")
	if _, err := contents(g, g.All(), 1); err == nil || !strings.Contains(err.Error(), "g: the file changed") {
		t.Errorf("got %v", err)
	}
}

func TestMask(t *testing.T) {
	inFolder(t, "g", ">soft\nacGTACGT\n>lower\nacgtacgt\n", "short", ">soft\nACGT\n", "bed", "lower\t2\t4\nsoft\t4\t6\nother\t0\t1\n")
	for _, memory := range []int{1, defaultHeld} {
		mask, err := ReadMask("bed")
		if err != nil {
			t.Fatal(err)
		}
		g := read(t, Options{Mask: mask, held: memory}, "g")
		if text, err := contents(g, g.All(), 1); text != ">soft\nacGTacGT\n>lower\nacgtacgt\n" {
			t.Errorf("got %q, %v", text, err)
		}
		warning := ""
		if err := mask.CheckUse("soft", func(s string) { warning += s }); err != nil || !strings.Contains(warning, `1 of the 3 sequences in bed, such as "other"`) {
			t.Errorf("got %q, %v", warning, err)
		}
		if _, err := Read([]string{"short"}, Options{Mask: mask}); err == nil || !strings.HasPrefix(err.Error(), "bed: line 2: the region ends at 6") {
			t.Errorf("got %v", err)
		}
	}
}

func TestLowerCaseIsJudgedOverTheGenome(t *testing.T) {
	long := strings.Repeat("acgt", openingBases/4)
	for name, c := range map[string]struct{ text, want string }{
		"a style":                   {">a\nacgtacgt\n>b\nacgt\n", "ACgtACGT ACGT"},
		"a style, past the opening": {">a\n" + long + "\n>b\nacgt\n", "ACgtACGT ACGT"},
		"a contig of repeats":       {">b\nacgt\n>a\nACGTACGT\n", "acgt ACgtACGT"},
		"one long lower-case file":  {">b\n" + strings.ToUpper(long) + "\n>a\n" + long + "\n>c\nacgt\n", "ACGTACGT ACgtACGT acgt"},
	} {
		inFolder(t, "g", c.text, "bed", "a\t2\t4\n")
		for _, memory := range []int{1, defaultHeld} {
			mask, err := ReadMask("bed")
			if err != nil {
				t.Fatal(err)
			}
			var first, second []string
			head := func(record fasta.Record) string { return string(record.Bases[:min(8, len(record.Bases))]) }
			g := read(t, Options{Mask: mask, held: memory, Visit: func(record fasta.Record) { first = append(first, head(record)) }}, "g")
			for batch, err := range g.Batches(g.All(), 1) {
				if err != nil {
					t.Fatal(err)
				}
				second = append(second, head(batch[0]))
			}
			if strings.Join(first, " ") != c.want || strings.Join(second, " ") != c.want {
				t.Errorf("%s: the passes give %v and %v, want %s", name, first, second, c.want)
			}
		}
	}
}
