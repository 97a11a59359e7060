package parse_test

import (
	"cmp"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/simulate"
	"github.com/annotate/annotate/gff"
)

// locus is a gene of two exons, with the DNA round it.
type locus struct {
	bases []byte
	gene  gff.Gene
}

// intron describes one that is put into a long open frame, between the two parts of a further codon.
type intron struct {
	before, donor string
	length        int
	acceptor      string
	after         string
}

const goodDonor, goodAcceptor = "GTAAGT", "CTAACATTTTTCTTTTCAG"

// forBothStrands runs a test on a gene with the intron, and on its mirror image.
func forBothStrands(t *testing.T, i intron, test func(*testing.T, locus)) {
	t.Helper()
	const flank = 3000
	rng := rand.New(rand.NewPCG(1, 3))
	genome, genes := fungus()
	var coding []byte
	for _, g := range genes {
		if len(g.Exons) == 1 && !g.Reverse && g.Length() > len(coding) {
			coding = genome[g.Start()-8 : g.End()] // with its leader
		}
	}
	half := 8 + (len(coding)-8)/6*3
	left := slices.Concat(simulate.Noise(rng, 0.4, flank), coding[:half], []byte(i.before))
	middle := slices.Concat([]byte(i.donor), []byte("TAACTAACTAA"), simulate.Noise(rng, 0.4, i.length), []byte(i.acceptor))
	bases := slices.Concat(left, middle, []byte(i.after), coding[half:], simulate.Noise(rng, 0.4, flank))
	g := gff.Gene{Exons: []gff.Exon{{Start: flank + 8, End: len(left)}, {Start: len(left) + len(middle), End: len(bases) - flank}}}
	t.Run("forward", func(t *testing.T) { test(t, locus{bases, g}) })
	t.Run("reverse", func(t *testing.T) {
		test(t, locus{simulate.ReverseComplement(bases), simulate.Mirrored(g, len(bases))})
	})
}

// lured returns the lattice in which evidence speaks for the intron's sites, and their pair.
func (c locus) lured(t *testing.T) (*parse.Lattice, parse.Pair) {
	t.Helper()
	from, to, left, right := c.gene.Exons[0].End, c.gene.Exons[1].Start, parse.Donor, parse.Acceptor
	lures := parse.Lures{{{At: int32(from), Kind: left}, {At: int32(to), Kind: right}}}
	if c.gene.Reverse {
		lures, left, right = parse.Lures{1: {{At: int32(-to), Kind: left}, {At: int32(-from), Kind: right}}}, right, left
	}
	l := must(parse.NewLattice(t.Context(), fungalModel(), []dna.Seq{dna.Encode(c.bases)}, []parse.Lures{lures}, decode.Options{}))
	pair := parse.Pair{Left: l.Lists[0].Find(from, left, c.gene.Reverse), Right: l.Lists[0].Find(to, right, c.gene.Reverse)}
	if pair.Left < 0 || pair.Right < 0 {
		t.Fatalf("the intron's sites are not listed: %+v", pair)
	}
	return l, pair
}

func genesWith(t *testing.T, l *parse.Lattice, pairs ...parse.Pair) []grammar.Gene {
	t.Helper()
	slices.SortStableFunc(pairs, func(a, b parse.Pair) int { return cmp.Compare(a.Left, b.Left) })
	l.Lists[0].Pairs = pairs
	if err := l.OpenPairs(); err != nil {
		t.Fatal(err)
	}
	return must(l.Parse(t.Context(), decode.Options{})).Genes[0]
}

// splicedIn returns the gene that has the locus's intron, or nil.
func (c locus) splicedIn(genes []grammar.Gene) *grammar.Gene {
	for k, g := range genes {
		for i := 1; i < len(g.Exons); i++ {
			if g.Reverse == c.gene.Reverse && g.Exons[i-1].End == c.gene.Exons[0].End && g.Exons[i].Start == c.gene.Exons[1].Start {
				return &genes[k]
			}
		}
	}
	return nil
}

func TestAPairsBonusWinsAnUnlikelyIntron(t *testing.T) {
	for name, i := range map[string]intron{
		"weak":      {"AAG", "GCCCCC", 60, goodAcceptor, ""},
		"very long": {"AAG", goodDonor, 150_000, goodAcceptor, ""},
		"AT-AC":     {"GC", "ATATCC", 60, "TTCCTTAACTTTTCAC", "C"},
	} {
		t.Run(name, func(t *testing.T) {
			forBothStrands(t, i, func(t *testing.T, c locus) {
				l, pair := c.lured(t)
				without := l
				if name == "weak" { // its sites are tried only if lured, and may then win by themselves
					without = latticeOf(t, c.bases, 1)
				}
				if c.splicedIn(genesWith(t, without)) != nil {
					t.Error("the intron is taken without its pair")
				}
				pair.Bonus = 25
				if g := c.splicedIn(genesWith(t, l, pair)); g == nil || g.Length() < c.gene.Length()*9/10 {
					t.Errorf("got %+v, want %+v", g, c.gene)
				}
			})
		})
	}
}

func TestAPairNeverFormsAStopCodon(t *testing.T) {
	code := must(dna.NewCode(1))
	for codon, isStop := range map[[2]string]bool{{"T", "AA"}: true, {"T", "GA"}: true, {"TA", "G"}: true, {"TG", "A"}: true, {"T", "AC"}: false, {"TG", "G"}: false} {
		t.Run(codon[0]+"-"+codon[1], func(t *testing.T) {
			// A further donor and acceptor in the same phase keep both sites likely, though they cannot be joined.
			before, after := "CGTAAGTCC", "CTAACTTTTTCTTTTTTTTCAGCC"
			if len(codon[0]) == 2 {
				before, after = "AGGTATGTC", "CTAACTTTTTCTTTTTTCAGC"
			}
			forBothStrands(t, intron{before + codon[0], goodDonor, 40, goodAcceptor, codon[1] + after}, func(t *testing.T, c locus) {
				l, pair := c.lured(t)
				pair.Bonus = 50
				genes := genesWith(t, l, pair)
				if g := c.splicedIn(genes); !isStop && (g == nil || g.Length() < c.gene.Length()*9/10) {
					t.Errorf("got %+v, want %+v", g, c.gene)
				}
				for _, g := range genes {
					coding := grammar.AppendCoding(nil, l.Sequence(0), &g.Gene)
					for at := g.Phase; at+3 < len(coding); at += 3 {
						if code.Translate(coding[at], coding[at+1], coding[at+2]) == dna.Stop {
							t.Errorf("%+v has a stop codon at %d", g.Gene, at)
						}
					}
				}
			})
		})
	}
}

func TestTheStrongestOfTooManyPairsIsKept(t *testing.T) {
	forBothStrands(t, intron{"GC", "ATATCC", 60, "TTCCTTAACTTTTCAC", "C"}, func(t *testing.T, c locus) {
		l, weak := c.lured(t)
		strong := weak
		strong.Bonus = 25
		// Its rivals lead from its left site to one that only a gene's end can use, so that they win nothing.
		weak.Right = int32(len(l.Lists[0].Sites) - 1)
		for site := &l.Lists[0].Sites[weak.Right]; site.Reverse() != c.gene.Reverse || site.Kind == parse.Donor || site.Kind == parse.Acceptor; site = &l.Lists[0].Sites[weak.Right] {
			weak.Right--
		}
		for _, place := range []int{0, 100, 200} {
			if c.splicedIn(genesWith(t, l, slices.Insert(slices.Repeat([]parse.Pair{weak}, 200), place, strong)...)) == nil {
				t.Errorf("as pair %d of 201, the strongest is not taken", place)
			}
		}
	})
}

// A pair's lanes score as the common ones do, so with no bonus they change no gene.
func TestPairsWithoutABonusChangeNoGene(t *testing.T) {
	bases, _ := fungus()
	l := latticeOf(t, bases[:300_000], 2)
	want := genesWith(t, l)
	var pairs []parse.Pair
	for _, g := range want {
		left, right := parse.Donor, parse.Acceptor
		if g.Reverse {
			left, right = right, left
		}
		for i := 1; i < len(g.Exons); i++ {
			pairs = append(pairs, parse.Pair{Left: l.Lists[0].Find(g.Exons[i-1].End, left, g.Reverse), Right: l.Lists[0].Find(g.Exons[i].Start, right, g.Reverse)})
		}
	}
	pairs = slices.DeleteFunc(pairs, func(p parse.Pair) bool { return p.Left < 0 || p.Right < 0 })
	got := genesWith(t, l, pairs...)
	if len(pairs) < 100 || !slices.EqualFunc(got, want, func(a, b grammar.Gene) bool { return simulate.Alike(a.Gene, b.Gene) }) {
		t.Fatalf("%d pairs change the genes", len(pairs))
	}
	// Each supported intron now has two ways, and a gene's confidence must count both.
	for k, g := range got {
		if g.Confidence < 0.8*want[k].Confidence {
			t.Errorf("a gene of %d exons falls from confidence %.2f to %.2f", len(g.Exons), want[k].Confidence, g.Confidence)
		}
	}
}
