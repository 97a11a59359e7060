package gene

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/simulate"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/file/input"
)

func must[Value any](value Value, err error) Value {
	if err != nil {
		panic(err)
	}
	return value
}

var (
	archaeonDNA = sync.OnceValue(func() []byte { return must(fasta.ReadFile("../testdata/archaeon.fa.gz"))[0].Bases })
	flyDNA      = sync.OnceValue(func() []byte { return must(fasta.ReadFile("../testdata/fly.fa.gz"))[0].Bases })
)

func contigs(prefix string, bases []byte, length int) (records []fasta.Record) {
	for piece := range slices.Chunk(bases, length) {
		records = append(records, fasta.Record{ID: fmt.Sprint(prefix, len(records)), Bases: piece, SoftMasked: true})
	}
	return records
}

func sampleOf(records ...fasta.Record) *Sample {
	sample := &Sample{}
	for _, record := range records {
		sample.Add(record)
	}
	return sample
}

// basesFrom counts what a plan trains on, of the records whose ids have a prefix.
func basesFrom(p *plan, prefix string) (bases int) {
	for _, piece := range p.pieces {
		if strings.HasPrefix(piece.source.id, prefix) {
			bases += len(piece.bases)
		}
	}
	return bases
}

func TestProkaryoticContigsStayOutOfAEukaryotesTraining(t *testing.T) {
	const hostBases = 1_200_000
	for _, c := range []struct {
		name                                    string
		hostContig, foreignContig, foreignBases int
		options                                 Options
	}{
		{"none", 10_000, 1, 0, Options{}},
		{"one contig", hostBases, 40_000, 40_000, Options{}},
		{"most of the contigs", hostBases, 2000, 300_000, Options{}},
		{"most of the bases", hostBases, 1_700_000, 1_700_000, Options{}},
		{"longer than the host's", 3000, 100_000, 300_000, Options{}},
		{"with the domain given", hostBases, 40_000, 200_000, Options{Domain: Eukaryote}},
	} {
		records := slices.Concat(contigs("guest", archaeonDNA()[:c.foreignBases], c.foreignContig), contigs("host", flyDNA()[:hostBases], c.hostContig))
		p := must(sampleOf(records...).plan(t.Context(), c.options))
		warnings := strings.Join(p.warnings, " ")
		if p.domain != Eukaryote || basesFrom(p, "host") < hostBases*99/100 || basesFrom(p, "guest") > c.foreignBases/10 {
			t.Errorf("%s: a %s is trained on %d bases of the host and %d others", c.name, p.domain, basesFrom(p, "host"), basesFrom(p, "guest"))
		}
		if strings.Contains(warnings, `"guest`) != (c.foreignBases > 0) || strings.Contains(warnings, `"host`) || strings.Contains(warnings, "--domain") {
			t.Errorf("%s: the warnings are %q", c.name, warnings)
		}
	}
}

func TestContigsThatTheSampleDroppedAreNamedToo(t *testing.T) {
	sample := sampleOf(slices.Concat(contigs("guest", archaeonDNA()[:20_000], 20_000), contigs("host", flyDNA()[:400_000], 400_000))...)
	sample.cut(func(piece) int { return 1 }, sample.glimpse)
	if p := must(sample.plan(t.Context(), Options{})); len(sample.pieces) != 1 || !strings.Contains(strings.Join(p.warnings, " "), `"guest0"`) {
		t.Errorf("with %d pieces, the warnings are %q", len(sample.pieces), p.warnings)
	}
}

// transcripts gives each gene of a genome a contig, with some flank.
func transcripts(bases []byte, genes []gff.Gene, flank int) (records []fasta.Record) {
	for _, g := range genes {
		if g.Start() >= flank && g.End()+flank <= len(bases) {
			records = append(records, fasta.Record{Bases: bases[g.Start()-flank : g.End()+flank]})
		}
	}
	return records
}

func TestDomain(t *testing.T) {
	compact, _, err := simulate.Species{Code: 1, CodingGC: 0.47, NoncodingGC: 0.42, Coding: 900, Spacer: 120}.Genome(1, 300_000)
	if err != nil {
		t.Fatal(err)
	}
	archaeon, fly := archaeonDNA()[:400_000], flyDNA()[:400_000]
	for _, c := range []struct {
		name    string
		records []fasta.Record
		code    int
		want    Domain
		doubt   bool
	}{
		{"archaeon", contigs("", archaeon, 400_000), 0, Prokaryote, false},
		{"draft", contigs("", archaeon, 1000), 0, Prokaryote, false},
		{"reads", contigs("", archaeon, 200), 0, Prokaryote, false},
		{"nothing", nil, 0, Prokaryote, false},
		{"a prokaryote with some of its host", slices.Concat(contigs("", archaeon, 50_000), contigs("", fly[:100_000], 50_000)), 0, Prokaryote, true},
		{"one gene to a contig", transcripts(archaeon, must(gff.ReadFile("../testdata/archaeon.gff3.gz")), 50), 0, Prokaryote, true},
		{"a mitochondrial code", contigs("", fly[:20_000], 20_000), 5, Prokaryote, false},
		{"a small circle", []fasta.Record{{Bases: fly[:20_000], Circular: true}}, 0, Prokaryote, false},
		{"fly", contigs("", fly, 400_000), 0, Eukaryote, false},
		{"fly in reads", contigs("", fly, 200), 0, Eukaryote, false},
		{"a scrap with a nuclear code", contigs("", fly[:3000], 3000), 1, Eukaryote, false},
		{"as dense as a microsporidian", []fasta.Record{compact}, 0, Eukaryote, false},
	} {
		p := must(sampleOf(c.records...).plan(t.Context(), Options{Code: c.code}))
		if doubt := strings.Contains(strings.Join(p.warnings, " "), "--domain eukaryote"); p.domain != c.want || doubt != c.doubt {
			t.Errorf("%s: a %s, with the warnings %q", c.name, p.domain, p.warnings)
		}
	}
}

func TestShortContigsAloneAreProkaryotic(t *testing.T) {
	for _, record := range contigs("", archaeonDNA()[:360_000], 6000) {
		if p := must(sampleOf(record).plan(t.Context(), Options{})); p.domain != Prokaryote {
			t.Errorf("contig %s is a %s", record.ID, p.domain)
		}
	}
}

func codesOf(t *testing.T, m *Model, record fasta.Record) (codes []int, genes int) {
	t.Helper()
	found := must(m.Predict(t.Context(), []fasta.Record{record}, Options{}))[0]
	for _, g := range found {
		if codes = append(codes, g.Code); g.Code > 1 && len(g.Exons) > 1 {
			t.Errorf("%s is spliced", g.ID)
		}
	}
	return slices.Compact(codes), len(found)
}

func loadModel(t *testing.T, name string) *Model {
	t.Helper()
	text := must(input.Open("../testdata/models/" + name))
	defer text.Close()
	return must(Load(text))
}

func TestOrganellesGetTheirOwnGrammarAndCode(t *testing.T) {
	nucleus := fasta.Record{ID: "2R", Bases: flyDNA()[2_000_000:2_060_000]}
	mitochondrion := fasta.Record{ID: "x", Description: "[location=mitochondrion] [mgcode=4]", Bases: archaeonDNA()[:30_000], Circular: true}
	plastid := fasta.Record{ID: "Pt", Bases: archaeonDNA()[100_000:220_000]}
	if p := must(sampleOf(nucleus, mitochondrion, plastid).plan(t.Context(), Options{})); p.domain != Eukaryote || len(p.pieces) != 1 || p.warnings != nil {
		t.Errorf("a %s is trained on %d pieces, with the warnings %q", p.domain, len(p.pieces), p.warnings)
	}
	var file bytes.Buffer
	if err := must(Train(t.Context(), sampleOf(nucleus), Options{})).Save(&file); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct {
		name  string
		model *Model
		codes [2]int
	}{
		{"a eukaryote that was trained without them", must(Load(&file)), [2]int{4, 11}},
		{"both alone", must(Train(t.Context(), sampleOf(mitochondrion, plastid), Options{})), [2]int{4, 11}},
		{"a file of version 2", loadModel(t, "organelles-2.json.gz"), [2]int{4, 11}},
		{"one alone", must(Train(t.Context(), sampleOf(mitochondrion), Options{})), [2]int{4, 4}},
		{"the user's code", must(Train(t.Context(), sampleOf(mitochondrion), Options{Code: 11})), [2]int{11, 11}},
		{"a file of version 1", loadModel(t, "eukaryote-1.json.gz"), [2]int{1, 1}},
	} {
		for i, record := range []fasta.Record{mitochondrion, plastid} {
			if codes, genes := codesOf(t, c.model, record); !slices.Equal(codes, c.codes[i:i+1]) || c.codes[i] > 1 && genes < len(record.Bases)/1500 {
				t.Errorf("%s: %s has %d genes of codes %v, want code %d", c.name, record.ID, genes, codes, c.codes[i])
			}
		}
	}
}

func TestOrganellesWithLittleDNAHaveNoGenes(t *testing.T) {
	m := loadModel(t, "organelles-2.json.gz")
	for _, bases := range []string{"", "ACG", strings.Repeat("N", 200)} {
		for _, circular := range []bool{false, true} {
			if _, genes := codesOf(t, m, fasta.Record{ID: "MT", Bases: []byte(bases), Circular: circular}); genes != 0 {
				t.Errorf("%q has %d genes", bases, genes)
			}
		}
	}
}

func TestAGuessedCodeIsWarnedOf(t *testing.T) {
	m := must(Train(t.Context(), sampleOf(fasta.Record{ID: "chrM", Bases: archaeonDNA()[:30_000]}), Options{}))
	if warnings := strings.Join(m.Warnings(), " "); m.Domain() != Prokaryote || m.Code() != 1 || !strings.Contains(warnings, `"chrM"`) {
		t.Errorf("a %s of code %d, with the warnings %q", m.Domain(), m.Code(), warnings)
	}
}

func TestACircleHasTheSameGenesHoweverItIsWritten(t *testing.T) {
	for _, length := range []int{6000, 150_000} {
		bases := archaeonDNA()[:length]
		proteins := func(bases []byte) (all []string) {
			record := fasta.Record{Bases: bases, Circular: true}
			m := must(Train(t.Context(), sampleOf(record), Options{}))
			for _, g := range must(m.Predict(t.Context(), []fasta.Record{record}, Options{}))[0] {
				all = append(all, string(must(Protein(record, g))))
			}
			slices.Sort(all)
			return all
		}
		want := proteins(bases)
		for _, other := range [][]byte{slices.Concat(bases[1501:], bases[:1501]), simulate.ReverseComplement(bases)} {
			if got := proteins(other); len(want) == 0 || !reflect.DeepEqual(got, want) {
				t.Errorf("a circle of %d bases has %d proteins, and then %d that differ", length, len(want), len(got))
			}
		}
	}
}

func TestLeastRotationMatchesTryingAll(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		s := make([]byte, 1+random.IntN(12))
		for i := range s {
			s[i] = byte(random.IntN(2))
		}
		turned := func(at int) []byte { return slices.Concat(s[at:], s[:at]) }
		for at := range s {
			if least := leastRotation(s); bytes.Compare(turned(at), turned(least)) < 0 {
				t.Fatalf("%v is less from %d than from %d", s, at, least)
			}
		}
	}
	if got := string(canonical([]byte("CttTGN"))); got != "AaaGNC" {
		t.Errorf("the canonical form is %s", got)
	}
}
