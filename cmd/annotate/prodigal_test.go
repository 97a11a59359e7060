package main

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/system/testtool"
)

// prodigalRows returns the columns of each gene in Prodigal's GFF, of which there must be some.
func prodigalRows(t *testing.T, text string) (rows [][]string) {
	t.Helper()
	for line := range strings.Lines(text) {
		if line[0] != '#' {
			rows = append(rows, strings.Split(line, "\t"))
		}
	}
	if len(rows) == 0 {
		t.Fatalf("no genes in\n%s", text)
	}
	return rows
}

// prodigalField returns a field of a gene's last column.
func prodigalField(row []string, name string) string {
	_, rest, _ := strings.Cut(row[8], ";"+name+"=")
	value, _, _ := strings.Cut(rest, ";")
	return value
}

func numberOf(t *testing.T, text string) float64 {
	t.Helper()
	number, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return number
}

func TestLinkNamedProdigal(t *testing.T) {
	t.Parallel()
	program, err := exec.LookPath("annotate")
	if err != nil {
		t.Fatal(err)
	}
	link := filepath.Join(t.TempDir(), "prodigal")
	if err := os.Symlink(program, link); err != nil {
		t.Skip(err)
	}
	if got := attempt(t, exec.Command(link, "-v")); got.code != 0 || !strings.HasPrefix(got.stderr, "\nProdigal V2.6.3: February, 2016\nThis is annotate ") {
		t.Errorf("-v gave %+v", got)
	}
	if got := attempt(t, exec.Command(link)); got.code != 0 || !strings.Contains(got.stdout, "--closed, -c") {
		t.Errorf("no input gave %+v", got)
	}
	text := asFASTA("c [topology=circular]", archaeon.excerpt(t))
	piped := exec.Command(link, "-F", "sco", "-p", "m", "-n", "-m")
	piped.Stdin = strings.NewReader(text)
	got, want := attempt(t, piped).stdout, annotate(t, "prodigal", "-f", "sco", "-p", "meta", "-i", tempFile(t, "g.fa", text)).stdout
	if got != want || !strings.Contains(got, "\n>30_") || !strings.Contains(got, "version=annotate.v") {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

// Where both programs call a gene, each file must say the same of it, but for the values of their models.
func TestFilesAreLaidOutAsProdigals(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	genome := tempFile(t, "g.fa", strings.ReplaceAll(asContigs(archaeon.dna, 9001), ">contig1\n", ">contig1 a \"note\"\n")+">tiny\nACGT\n")
	ownValues := regexp.MustCompile(`(ID=\d+_|>contig\d+_|>)\d+|(version|rbs_\w+|conf|\w?score|uses_sd)=[^;\n]+|(?:Prodigal|annotate)_v\S+|\t-?\d+\.\d|gc_cont=\d+\.\d\d;`)
	lines := func(program ...string) map[string][]string {
		files := map[string][]string{}
		for _, format := range []string{"gbk", "gff", "sco"} {
			proteins, cds := tempFile(t, "p", ""), tempFile(t, "c", "")
			text := testtool.Run(t, nil, program[0], append(program[1:], "-q", "-i", genome, "-f", format, "-a", proteins, "-d", cds)...)
			for name, text := range map[string]string{format: string(text), "proteins": fileText(t, proteins), "cds": fileText(t, cds)} {
				files[name] = strings.Split(ownValues.ReplaceAllString(text, "$1$2"), "\n")
			}
		}
		return files
	}
	ours := lines("annotate", "prodigal")
	for name, theirs := range lines("prodigal") {
		has, same, edges := map[string]bool{}, 0, 0
		for _, line := range ours[name] {
			has[line] = true
		}
		for _, line := range theirs {
			switch {
			case has[line]:
				same++
				edges += strings.Count(line, "Edge")
			case regexp.MustCompile(`^(#|DEFINITION|FEATURES|//)`).MatchString(line):
				t.Errorf("%s lacks %q", name, line)
			}
		}
		if 10*same < 7*len(theirs) || edges == 0 && name != "sco" {
			t.Errorf("%s has %d of Prodigal's %d lines, %d of them at an edge", name, same, len(theirs), edges)
		}
	}
}

func TestProdigalCommandFindsOurGenes(t *testing.T) {
	t.Parallel()
	text := archaeon.scaffolds(t)
	rows := prodigalRows(t, annotate(t, "prodigal", "-f", "gff", "-t", archaeon.model(t), "-i", tempFile(t, "g.fa", text)).stdout)
	var got []gff.Gene
	for _, row := range rows {
		partial := prodigalField(row, "partial")
		got = append(got, gff.Gene{
			SeqID: row[0], Reverse: row[6] == "-", PartialLeft: partial[0] == '1', PartialRight: partial[1] == '1',
			Exons: []gff.Exon{{Start: int(numberOf(t, row[3])) - 1, End: int(numberOf(t, row[4]))}},
		})
		if prodigalField(row, "cscore") == "0.00" && prodigalField(row, "sscore") == "0.00" {
			t.Errorf("no score in %v", row)
		}
	}
	want := archaeon.predict(t, text).genes(t)
	for _, g := range want { // Prodigal gives only whole codons
		left, right := g.Phase, (g.Length()-g.Phase)%3
		if g.Reverse {
			left, right = right, left
		}
		g.Exons[0].Start += left
		g.Exons[0].End -= right
	}
	expectSameGenes(t, got, want)
}

func TestClosedEndsGiveOnlyWholeGenes(t *testing.T) {
	t.Parallel()
	for _, procedure := range []string{"single", "meta"} {
		proteins, starts := tempFile(t, "p", ""), tempFile(t, "s", "")
		text := annotate(t, "prodigal", "-c", "-p", procedure, "-f", "gff", "-i", tempFile(t, "g.fa", archaeon.scaffolds(t)), "-a", proteins, "-s", starts).stdout
		if whole, all := strings.Count(text, "partial=00"), len(prodigalRows(t, text)); whole != all || all < 90 || strings.Contains(fileText(t, starts), "Edge") {
			t.Errorf("%s: %d of %d genes are whole, or a candidate is not", procedure, whole, all)
		}
		whole := regexp.MustCompile(`^M[A-Z]+\*$`)
		for id, protein := range sequencesOf(fileText(t, proteins)) {
			if !whole.MatchString(protein) {
				t.Errorf("%s: %s is %s", procedure, id, protein)
			}
		}
	}
}

func TestStartsFileHoldsEachGeneAmongItsRivals(t *testing.T) {
	t.Parallel()
	dna, starts := archaeon.excerpt(t), tempFile(t, "s", "")
	rows := prodigalRows(t, annotate(t, "prodigal", "-f", "gff", "-t", archaeon.model(t), "-i", tempFile(t, "g.fa", asFASTA("c", dna)), "-s", starts).stdout)
	candidates, withSite := fileText(t, starts), 0
	for _, row := range rows {
		score := func(name string) float64 { return numberOf(t, prodigalField(row, name)) }
		if math.Abs(score("score")-score("cscore")-score("rscore")-score("uscore")-score("tscore")) > 0.03 {
			t.Errorf("the parts do not add up in %v", row)
		}
		if !strings.Contains(candidates, fmt.Sprintf("\n%s\t%s\t%s\t%.2f\t", row[3], row[4], row[6], score("score"))) {
			t.Errorf("no candidate is %v", row)
		}
		if motif := prodigalField(row, "rbs_motif"); motif != "None" && row[6] == "+" {
			end := int(numberOf(t, row[3])-numberOf(t, strings.TrimSuffix(prodigalField(row, "rbs_spacer"), "bp"))) - 1
			if withSite++; !strings.HasSuffix(dna[:end], motif) {
				t.Errorf("the site is not where %v says", row)
			}
		}
	}
	if lines := strings.Count(candidates, "\n"); lines < 10*len(rows) || withSite < 5 {
		t.Errorf("%d lines for %d genes, and %d forward genes with a site", lines, len(rows), withSite)
	}
}

// inCodeFour returns the archaeon as code 4 has it: TGA ends no gene, and stands for TGG and for some other codons.
func inCodeFour(t *testing.T) string {
	archaeon.load(t)
	recoded := []byte(archaeon.dna)
	for _, g := range archaeon.predict(t, asFASTA("chr", archaeon.dna)).genes(t) {
		coding := archaeon.dna[g.Start():g.End()]
		if g.Reverse {
			coding = reverseComplement(coding)
		}
		for at := g.Phase; at+3 <= len(coding); at += 3 {
			if codon, changed := map[string]string{"TGA": "TAA", "TGG": "TGA", "TGT": "TGA", "TGC": "TGA"}[coding[at:at+3]]; changed {
				coding = overwrite(coding, at, codon)
			}
		}
		if g.Reverse {
			coding = reverseComplement(coding)
		}
		copy(recoded[g.Start():], coding)
	}
	return string(recoded)
}

func TestProdigalsMetaReadsEachContigByItsOwnCode(t *testing.T) {
	t.Parallel()
	odd := inCodeFour(t)[:excerptBases]
	genome := tempFile(t, "g.fa", asContigs(archaeon.dna, 20_000)+asFASTA("odd", odd))
	text := annotate(t, "prodigal", "-p", "meta", "-g", "4", "-f", "gff", "-i", genome).stdout
	usual, last, _ := strings.Cut(text, `seqhdr="odd"`)
	if strings.Count(usual, "transl_table=11;") != 10 || !regexp.MustCompile(`transl_table=(4|25);`).MatchString(last) {
		t.Errorf("the codes are %v", regexp.MustCompile(`transl_table=\d+`).FindAllString(text, -1))
	}
	if got, want := len(prodigalRows(t, text)), len(annotate(t, "--meta", genome).genes(t)); got != want {
		t.Errorf("got %d genes, and --meta %d", got, want)
	}
}

// CheckM and BUSCO run both codes, and compare coding density and mean score.
func TestCallersChooseTheRightCode(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	for right, dna := range map[string]string{"11": archaeon.dna, "4": inCodeFour(t)} {
		density, score := map[string]float64{}, map[string]float64{}
		for _, code := range []string{"4", "11"} {
			text := annotate(t, "prodigal", "-f", "gff", "-g", code, "-i", tempFile(t, "g.fa", asFASTA("c", dna))).stdout
			if !regexp.MustCompile(`# Model Data: ([^;]*;){4}transl_table=` + code + ";").MatchString(text) {
				t.Errorf("code %s is not the fifth field of %.300s", code, text)
			}
			rows := prodigalRows(t, text)
			for _, row := range rows {
				density[code] += (numberOf(t, row[4]) - numberOf(t, row[3])) / float64(len(dna))
				score[code] += numberOf(t, prodigalField(row, "score")) / float64(len(rows))
			}
		}
		gain := density["4"] - density["11"]
		byCheckM := density["4"] > 0.7 && gain > 0.05
		byBUSCO := density["11"] < 0.8 && (gain > 0.05 || gain >= -0.05 && score["4"] > score["11"])
		if isFour := right == "4"; byCheckM != isFour || byBUSCO != isFour || isFour && score["4"] <= score["11"] {
			t.Errorf("code %s has the densities %v and the mean scores %v", right, density, score)
		}
	}
}

func TestTrainingFiles(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	genome := tempFile(t, "g.fa", asFASTA("c", archaeon.dna))
	ours, theirs := genome+".ours", genome+".theirs"
	if got := annotate(t, "prodigal", "-i", genome, "-t", ours).stdout; got != "" {
		t.Errorf("training wrote %.100s", got)
	}
	saved := annotate(t, "prodigal", "-i", genome, "-t", ours, "-g", "4")
	if saved.stdout != annotate(t, "prodigal", "-i", genome).stdout || !strings.Contains(saved.stderr, "trained with code 11, which is used") {
		t.Errorf("the saved model finds other genes, or -g drew no warning: %s", saved.stderr)
	}
	refused := func(code int, message string, flags ...string) {
		t.Helper()
		attempt(t, exec.Command("annotate", append([]string{"prodigal", "-i", genome}, flags...)...)).expectFailure(t, code, message)
	}
	refused(exitFailure, "holds a eukaryote model", "-t", filepath.Join(samples, "models", "eukaryote-1.json.gz"))
	refused(exitFailure, "not a model file", "-t", tempFile(t, "empty", ""))
	refused(exitFailure, "it is also an input", "-t", ours, "-a", ours)
	refused(exitUsage, "choose from gbk, gff, sco", "-f", "gtf")
	refused(exitUsage, "choose from single, meta", "-p", "anon")
	refused(exitUsage, "genetic code 7", "-g", "7")
	refused(exitUsage, "follows no flag", "other.fa")
	testtool.Run(t, nil, "prodigal", "-q", "-i", genome, "-t", theirs)
	refused(exitFailure, "a training file of Prodigal's own", "-t", theirs)
}
