package hints

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/euk/repeat"
	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// A gene lies among repeats if repeatShare of it and of repeatReach bases on each side is masked.
	repeatShare, repeatReach = 0.2, 2000
	// sureUnsupported is the confidence that spares such a gene.
	sureUnsupported = 0.9
)

// DropTransposons drops the spliced genes among repeats for which a deep library has no read. In a compact genome
// nearly all of them are the remains of transposons.
func DropTransposons(l *parse.Lattice, found grammar.Parse) {
	for i, genes := range found.Genes {
		bases := l.Sequence(i)
		found.Genes[i] = slices.DeleteFunc(genes, func(g grammar.Gene) bool {
			round := bases[max(0, g.Start()-repeatReach):min(len(bases), g.End()+repeatReach)]
			return len(g.Exons) > 1 && g.SupportedIntrons == 0 && g.Confidence < sureUnsupported && float64(repeat.Masked(round)) > repeatShare*float64(len(round))
		})
	}
}
