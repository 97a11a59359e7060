package prok

import (
	"bytes"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

// roughDraft returns pieces of the archaeon of every length, some with gaps and ambiguous bases.
func roughDraft(seed uint64, pieces int) []dna.Seq {
	random, whole := rand.New(rand.NewPCG(seed, 0)), wholeArchaeon().bases
	draft := []dna.Seq{nil, bytes.Repeat([]byte{dna.N}, 500), dna.Encode(bytes.Repeat([]byte("SM"), 3000))}
	for i := range pieces {
		piece := slices.Clone(whole[random.IntN(len(whole)/2):][:1+random.IntN(16<<(i%10))])
		for range i % 3 {
			copy(piece[random.IntN(len(piece)):], bytes.Repeat([]byte{dna.N}, random.IntN(2*dna.MinGap)))
			copy(piece[random.IntN(len(piece)):], randomLetters(random, 1, "RYKMSW"))
		}
		draft = append(draft, piece)
	}
	return draft
}

func checkSymmetry(t *testing.T, finder grammar.Finder, sequences []dna.Seq) {
	t.Helper()
	var mirrors []dna.Seq
	for _, s := range sequences {
		mirrors = append(mirrors, s.AppendReverseComplement(nil))
	}
	mirrored := predict(t, finder, mirrors...)
	for i, genes := range predict(t, finder, sequences...) {
		length := len(sequences[i])
		if len(genes) != len(mirrored[i]) {
			t.Fatalf("sequence %d has %d genes, and its reverse complement %d", i, len(genes), len(mirrored[i]))
		}
		for _, g := range genes {
			if !slices.ContainsFunc(mirrored[i], func(m grammar.Gene) bool {
				return m.Start() == length-g.End() && m.End() == length-g.Start() && m.Reverse != g.Reverse && m.Phase == g.Phase &&
					m.PartialLeft == g.PartialRight && m.PartialRight == g.PartialLeft && m.Code == g.Code && math.Abs(m.Confidence-g.Confidence) < 0.01
			}) {
				t.Fatalf("sequence %d: the reverse complement lacks %+v", i, g.Gene)
			}
		}
	}
}

func TestReverseComplementHasTheSameGenes(t *testing.T) {
	checkSymmetry(t, archaeonModel(), append(roughDraft(1, 400), wholeArchaeon().bases[:300_000]))
}

func TestGenesTranslateUnderEveryCode(t *testing.T) {
	draft := roughDraft(2, 60)
	for number := range 40 {
		code, err := dna.NewCode(number)
		if err != nil {
			continue
		}
		m, _ := mustTrain(t, grammar.Training{Pieces: draft, Code: number})
		count := 0
		for i, genes := range predict(t, m, draft...) {
			for k := range genes {
				count++
				if fault := faultOf(draft[i], &genes[k], code); fault != "" {
					t.Fatalf("code %d, sequence %d: %+v %s", number, i, genes[k].Gene, fault)
				}
			}
		}
		if count < 20 {
			t.Errorf("code %d: only %d genes", number, count)
		}
	}
}

func faultOf(s dna.Seq, g *grammar.Gene, code *dna.Code) string {
	cds := grammar.AppendCoding(nil, s, &g.Gene)[g.Phase:]
	var protein []byte
	for at := 0; at+3 <= len(cds); at += 3 {
		protein = append(protein, code.Translate(cds[at], cds[at+1], cds[at+2]))
	}
	open5, open3 := partialEnds(g)
	switch stop := bytes.IndexByte(protein, dna.Stop); {
	case g.Code != code.Number || !(g.Confidence > 0 && g.Confidence <= 1):
		return "has the wrong code, or no confidence"
	case open3 && stop >= 0 || !open3 && 3*stop+3 != len(cds):
		return "has a stop codon inside, or none at its end"
	case !open5 && (g.Phase != 0 || usualStarts(code)[dna.Codon(cds[0], cds[1], cds[2])] == 0):
		return "has no start codon"
	case bytes.Contains(cds, bytes.Repeat([]byte{dna.N}, dna.MinGap)):
		return "crosses a gap"
	case g.PartialLeft && g.Start() > 0 && s[g.Start()-1] != dna.N || g.PartialRight && g.End() < len(s) && s[g.End()] != dna.N:
		return "is partial, but at neither an end nor a gap"
	}
	return ""
}

func TestDNAWithoutGenesHasNone(t *testing.T) {
	for i, genes := range predict(t, archaeonModel(), roughDraft(0, 0)...) {
		if len(genes) > 0 {
			t.Errorf("sequence %d has the gene %+v", i, genes[0].Gene)
		}
	}
	random := randomLetters(rand.New(rand.NewPCG(3, 3)), 200_000, "ACGT")
	if genes := predict(t, archaeonModel(), random)[0]; len(genes) > 20 {
		t.Errorf("200 kb of random DNA have %d genes", len(genes))
	}
}

func TestGapSplitsAGeneIntoTwoPartialOnes(t *testing.T) {
	g := archaeon(30_000)
	long := slices.MaxFunc(predict(t, archaeonModel(), g.bases)[0], func(a, b grammar.Gene) int { return a.Length() - b.Length() })
	middle := (long.Start() + long.End()) / 2
	for run, want := range map[int][][2]int{
		dna.MinGap - 1: {{long.Start(), long.End()}},
		dna.MinGap:     {{long.Start(), middle}, {middle + dna.MinGap, long.End()}},
	} {
		bases := slices.Clone(g.bases)
		copy(bases[middle:], bytes.Repeat([]byte{dna.N}, run))
		var got [][2]int
		for _, gene := range predict(t, archaeonModel(), bases)[0] {
			if gene.Start() >= long.Start() && gene.End() <= long.End() {
				got = append(got, [2]int{gene.Start(), gene.End()})
			}
		}
		if !slices.Equal(got, want) {
			t.Errorf("with %d N: genes %v, want %v", run, got, want)
		}
	}
}

func TestChunksChangeNoPath(t *testing.T) {
	m, contigs := archaeonModel(), splitAtGaps(roughDraft(4, 100))
	c := must(m.compile(decode.Options{}))
	if err := spellAll(t.Context(), contigs, c.code, 0); err != nil {
		t.Fatal(err)
	}
	p := must(c.newParser(t.Context(), contigs, nil, 0))
	want := must(grammar.Decode(t.Context(), p, basesOf(contigs), decode.Options{}))
	for _, chunk := range []int{maxOverlap - 50, 1000} {
		c.decoder = must(decode.NewSparse(m.Layout.laneLaws(), chunk))
		if got := must(grammar.Decode(t.Context(), p, basesOf(contigs), decode.Options{})); !reflect.DeepEqual(got, want) {
			t.Errorf("chunks of %d change the parse", chunk)
		}
	}
}

func TestConfidentGenesAreRightMoreOften(t *testing.T) {
	g := wholeArchaeon()
	known := map[[2]int]bool{}
	for _, gene := range g.genes {
		known[[2]int{gene.Start(), gene.End()}] = true
	}
	var right, all [2]float64 // of the doubtful and the sure
	for _, gene := range predict(t, archaeonModel(), g.bases)[0] {
		kind := int(gene.Confidence + 0.1)
		if all[kind]++; known[[2]int{gene.Start(), gene.End()}] {
			right[kind]++
		}
	}
	if doubtful, sure := right[0]/all[0], right[1]/all[1]; !(sure > doubtful+0.15) || all[0] < 50 {
		t.Errorf("%.2f of %v doubtful genes are right, and %.2f of %v sure ones", doubtful, all[0], sure, all[1])
	}
}

func BenchmarkPredict(b *testing.B) {
	m, sequences := archaeonModel(), []dna.Seq{wholeArchaeon().bases}
	b.SetBytes(int64(len(sequences[0])))
	for b.Loop() {
		must(m.Predict(b.Context(), sequences, decode.Options{}))
	}
}
