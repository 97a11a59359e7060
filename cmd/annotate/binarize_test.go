package main

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/biogo/hts/bam"
	"github.com/biogo/hts/sam"
)

// The last bin of each is partial, and chr3 gets no reads.
var readChromosomes = []struct {
	name   string
	length int
}{{"chr1", 400_150}, {"chr2", 150_199}, {"chr3", 10_000}}

// writeReads writes the same paired reads as stem.bed and stem.bam: an uneven background, peaks of
// many heights, and reads at the very ends of the first few chromosomes.
func writeReads(t *testing.T, stem string, seed uint64, fragments, chromosomes int) {
	t.Helper()
	check := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	var references []*sam.Reference
	for _, c := range readChromosomes {
		reference, err := sam.NewReference(c.name, "", "", c.length, nil, nil)
		check(err)
		references = append(references, reference)
	}
	header, err := sam.NewHeader(nil, references)
	check(err)
	var asBED, asBAM bytes.Buffer
	writer, err := bam.NewWriter(&asBAM, header, 1)
	check(err)
	random := rand.New(rand.NewPCG(seed, 0))
	for range fragments {
		reference, size := references[random.IntN(chromosomes)], 40+random.IntN(300)
		start := random.IntN(reference.Len())
		if random.IntN(3) == 0 {
			start = random.IntN(1+random.IntN(100))*5000 + random.IntN(900) - 450
		}
		start = min(max(start, 0), reference.Len()-size)
		first, extra := random.IntN(2), [...]sam.Flags{0, 0, sam.Duplicate, sam.Secondary}[random.IntN(4)]
		for mate, at := range []int{start, start + size - 36} {
			fmt.Fprintf(&asBED, "%s\t%d\t%d\t.\t0\t%c\n", reference.Name(), at, at+36, "+-"[mate])
			check(writer.Write(&sam.Record{
				Name: "r", Ref: reference, Pos: at, MateRef: reference, MatePos: 2*start + size - 36 - at, TempLen: size * (1 - 2*mate),
				Flags: sam.Paired | sam.ProperPair | extra | [...]sam.Flags{sam.Read1, sam.Read2}[mate^first] | [...]sam.Flags{sam.MateReverse, sam.Reverse}[mate],
				Cigar: sam.Cigar{sam.NewCigarOp(sam.CigarMatch, 30), sam.NewCigarOp(sam.CigarDeletion, 2), sam.NewCigarOp(sam.CigarMatch, 4)},
			}))
		}
	}
	check(writer.Write(&sam.Record{Name: "unmapped", Ref: references[2], Pos: 5, MatePos: -1, Flags: sam.Paired | sam.Read1 | sam.Unmapped | sam.MateUnmapped}))
	check(writer.Close())
	check(os.WriteFile(stem+".bed", asBED.Bytes(), 0o600))
	check(os.WriteFile(stem+".bam", asBAM.Bytes(), 0o600))
}

// readsFolder holds the reads a, b and c, the controls x, y and partial, and a sizes file.
func readsFolder(t *testing.T) (folder, sizes string) {
	t.Helper()
	for _, c := range readChromosomes {
		sizes += fmt.Sprintf("%s\t%d\n", c.name, c.length)
	}
	sizes = tempFile(t, "sizes", sizes)
	folder = filepath.Dir(sizes)
	for i, name := range []string{"a", "b", "c", "x", "y"} {
		writeReads(t, filepath.Join(folder, name), uint64(i), []int{3000, 1500, 9000, 700, 2000}[i], 2)
	}
	writeReads(t, filepath.Join(folder, "partial"), 9, 500, 1)
	return folder, sizes
}

func TestBinarizeAgreesWithChromHMM(t *testing.T) {
	if _, err := exec.LookPath("ChromHMM"); err != nil && os.Getenv("CI") == "" {
		t.Skip("ChromHMM is not installed")
	}
	const (
		plain      = "A m2 a.bed\nA m2 b.bed\nA m2 b.bed\nA M1 c.bed\nB m2 b.bed\n"
		controlled = "A m1 a.bed x.bed\nA m1 b.bed y.bed\nA m2 c.bed x.bed\nB m1 c.bed y.bed\nB m2 a.bed\nC m1 a.bed\n"
	)
	folder, sizes := readsFolder(t)
	for _, c := range []struct{ name, table, theirs, ours string }{
		{"no control", plain, "BinarizeBed", ""},
		{"controls", controlled, "BinarizeBed", ""},
		{"a chromosome without control", "A m1 a.bed partial.bed\nA m2 c.bed partial.bed\n", "BinarizeBed", ""},
		{"a chromosome with one control", "A m1 a.bed partial.bed\nA m2 c.bed x.bed\n", "BinarizeBed", ""},
		{"options", controlled, "BinarizeBed -b 130 -n 55 -p 0.003", "--bin-size 130 --shift 55 --p-value 0.003"},
		{"center", plain, "BinarizeBed -center", "--center"},
		{"peaks", plain, "BinarizeBed -peaks", "--type peaks"},
		{"BAM", strings.ReplaceAll(controlled, ".bed", ".bam"), "BinarizeBam", ""},
		{"BAM pairs", strings.ReplaceAll(plain, ".bed", ".bam"), "BinarizeBam -paired", "--center"},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			table, theirs, ours := tempFile(t, "table", strings.ReplaceAll(c.table, " ", "\t")), t.TempDir(), t.TempDir()
			if result := attempt(t, exec.Command("ChromHMM", append(strings.Fields(c.theirs), sizes, folder, table, theirs)...)); result.code != 0 {
				t.Fatal(result.stderr)
			}
			annotate(t, append([]string{"binarize", "--sizes", sizes, "--dir", folder, "--out", ours, table}, strings.Fields(c.ours)...)...)
			want, _ := filepath.Glob(filepath.Join(theirs, "*_binary.txt"))
			got, _ := filepath.Glob(filepath.Join(ours, "*_binary.txt"))
			if len(got) != len(want) || len(want) == 0 {
				t.Errorf("got the files %q, want %q", got, want)
			}
			for _, path := range want {
				text := fileText(t, path)
				if fileText(t, filepath.Join(ours, filepath.Base(path))) != text {
					t.Errorf("%s differs", filepath.Base(path))
				}
				if rows := strings.SplitN(text, "\n", 3)[2]; !strings.Contains(rows, "1") || !strings.Contains(rows, "0") {
					t.Errorf("%s has no call, or nothing else, so it shows little", filepath.Base(path))
				}
			}
		})
	}
}

func TestBinarizeRefusesACutBAM(t *testing.T) {
	folder, sizes := readsFolder(t)
	whole := fileText(t, filepath.Join(folder, "c.bam"))
	const endOfFileBlock = 28 // bytes
	for _, length := range []int{len(whole) / 2, len(whole) - endOfFileBlock} {
		table := tempFile(t, "table", "A\tm\t"+tempFile(t, "cut.bam", whole[:length]))
		attempt(t, exec.Command("annotate", "binarize", "--sizes", sizes, "--out", t.TempDir(), table)).
			expectFailure(t, exitFailure, "cut.bam: the BAM file is damaged or cut off")
	}
}

func TestBinarizeRefusesABAMOfAnotherAssembly(t *testing.T) {
	folder, _ := readsFolder(t)
	table := tempFile(t, "table", "A\tm\ta.bam")
	attempt(t, exec.Command("annotate", "binarize", "--sizes", tempFile(t, "sizes", "chr2\t150200"), "--dir", folder, "--out", t.TempDir(), table)).
		expectFailure(t, exitFailure, `a.bam: its chromosome "chr2" has 150199 bases, and the sizes file says 150200`)
}
