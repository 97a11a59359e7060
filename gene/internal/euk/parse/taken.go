package parse

import (
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/grammar"
)

// Taken reports for each choice whether one of some genes takes it.
func (l *Shortlist) Taken(genes []grammar.Gene) []bool {
	type key struct {
		at      int32
		kind    Kind
		reverse bool
		frame   int
	}
	sites := map[key]bool{}
	for _, g := range genes {
		coding := -g.Phase
		for i := range g.Exons {
			head, foot, headKind, footKind := g.Exons[i].Start, g.Exons[i].End, Acceptor, Donor
			if mirror := g.Exons[len(g.Exons)-1-i]; g.Reverse {
				head, foot = -mirror.End, -mirror.Start
			}
			if i == 0 {
				headKind = Start
			}
			if i == len(g.Exons)-1 {
				footKind = Stop
			}
			frame := param.Mod3(head - coding)
			sites[key{int32(head), headKind, g.Reverse, frame}], sites[key{int32(foot), footKind, g.Reverse, frame}] = true, true
			coding += foot - head
		}
	}
	taken := make([]bool, len(l.Choices))
	for i, choice := range l.Choices {
		s := &l.Sites[choice.Site]
		taken[i] = sites[key{s.At, s.Kind, s.Reverse(), int(choice.Frame)}]
	}
	return taken
}

// Inside reports for each choice whether it lies within one of some genes, which are in order.
func (l *Shortlist) Inside(genes []grammar.Gene) []bool {
	inside := make([]bool, len(l.Choices))
	for i, choice := range l.Choices {
		at := l.Sites[choice.Site].Position()
		for len(genes) > 0 && genes[0].End() < at {
			genes = genes[1:]
		}
		inside[i] = len(genes) > 0 && genes[0].Start() <= at
	}
	return inside
}
