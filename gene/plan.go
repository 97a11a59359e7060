package gene

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gene/internal/survey"
	"github.com/annotate/annotate/internal/file/input"
)

const (
	// mostNamed is how many contigs a warning names.
	mostNamed = 50
	// longestSmallCircle is the size up to which circles are taken for prokaryotic unseen, in bases.
	longestSmallCircle = 500_000
	// Prokaryotic DNA under organelleBases in all and under organelleGC is nearly always the host's own organelles, and no cause for alarm.
	organelleBases, organelleGC = 50_000, 0.25

	doubtfulProkaryote = "The input was taken for a prokaryote's, but all or part of it is much like a eukaryote's. " +
		"If it is a compact eukaryote, a short piece of one or a set of transcripts, pass --domain eukaryote."
	doubtfulEukaryote = "The input was taken for a eukaryote's, but is much like a prokaryote's. " +
		"If it is one, pass --domain prokaryote, or --meta for a mixture."
)

// plan is what a sample turned out to hold, and so how it is trained on.
type plan struct {
	domain     Domain
	code       int // 0 leaves it to the learner
	pieces     []piece
	organelles bool // each gets a model of its own
	warnings   []string
}

func (s *Sample) plan(ctx context.Context, options Options) (*plan, error) {
	s.trim()
	p := &plan{domain: options.Domain, code: options.Code, pieces: s.pieces}
	if options.Meta {
		p.domain = Prokaryote
		return p, nil
	}
	nuclear := without(s.pieces, (*source).isOrganelle)
	if p.domain == "" && s.known != nil && spliced(nuclear) {
		p.domain = Eukaryote
	}
	if len(nuclear) == 0 && len(s.pieces) > 0 && p.domain != Eukaryote {
		return p, p.forOrganellesAlone(ctx, options)
	}
	all := slices.Concat(s.pieces, s.glimpses.pieces)
	if p.domain == "" || p.domain == Eukaryote && s.known == nil {
		if err := p.survey(ctx, without(all, (*source).isOrganelle), s.known == nil, options); err != nil {
			return nil, err
		}
	}
	if p.domain == Prokaryote {
		return p, nil
	}
	if p.organelles = true; len(nuclear) > 0 {
		p.pieces = without(p.pieces, (*source).isOrganelle)
	}
	p.warnOfChosenCodes(all)
	return p, nil
}

// without returns the pieces that are not of some records. It copies them only if it must.
func without(pieces []piece, unwanted func(*source) bool) []piece {
	goes := func(p piece) bool { return unwanted(p.source) }
	if !slices.ContainsFunc(pieces, goes) {
		return pieces
	}
	return slices.DeleteFunc(slices.Clone(pieces), goes)
}

// survey settles the domain, unless that is done, and may drop a eukaryote's prokaryotic contigs.
func (p *plan) survey(ctx context.Context, pieces []piece, dropForeign bool, options Options) error {
	if p.domain == "" && p.code == 0 && areSmallCircles(pieces) {
		p.domain = Prokaryote
		return nil
	}
	numbers, numbered := map[*source]int{}, make([]survey.Piece, len(pieces))
	var sources []*source
	for i, piece := range pieces {
		number, seen := numbers[piece.source]
		if !seen {
			number, sources = len(sources), append(sources, piece.source)
		}
		if len(piece.bases) < piece.source.length { // a million whole contigs need not be remembered
			numbers[piece.source] = number
		}
		numbered[i] = survey.Piece{Bases: piece.bases, Record: number}
	}
	found, err := survey.Run(ctx, numbered, len(sources), p.code, options.decoding())
	if err != nil {
		return err
	}
	if p.domain == "" {
		doubt := doubtfulProkaryote
		if p.domain = Prokaryote; found.Eukaryote {
			p.domain, doubt = Eukaryote, doubtfulEukaryote
		}
		if found.Doubtful {
			p.warnings = append(p.warnings, doubt)
		}
	}
	if dropForeign && slices.Contains(found.Foreign, true) {
		p.dropForeign(numbered, sources, found.Foreign)
	}
	return nil
}

// dropForeign leaves out the records that are marked, and names them.
func (p *plan) dropForeign(pieces []survey.Piece, sources []*source, marked []bool) {
	foreign := map[*source]bool{}
	var bases []dna.Seq
	for _, piece := range pieces {
		if marked[piece.Record] {
			foreign[sources[piece.Record]], bases = true, append(bases, piece.Bases)
		}
	}
	p.pieces = without(p.pieces, func(s *source) bool { return foreign[s] })
	if !likeOrganelles(bases) {
		p.warnings = append(p.warnings, foreignWarning(slices.Collect(maps.Keys(foreign))))
	}
}

func areSmallCircles(pieces []piece) bool {
	bases := 0
	for _, p := range pieces {
		if bases += len(p.bases); !p.source.circular || bases > longestSmallCircle {
			return false
		}
	}
	return true
}

func likeOrganelles(pieces []dna.Seq) bool {
	return grammar.Bases(pieces) < organelleBases && dna.GC(pieces) < organelleGC
}

func foreignWarning(foreign []*source) string {
	bases := 0
	for _, s := range foreign {
		bases += s.length
	}
	return fmt.Sprintf("Some contigs look prokaryotic, and were kept out of training (%d, with %d bases): %s. They may be contaminants, symbionts or organelles. "+
		"Their genes were found with the eukaryote's model: annotate them apart with --meta, or name an organelle in its header, as with [location=chloroplast].",
		len(foreign), bases, names(foreign))
}

// names lists records, the longest first.
func names(sources []*source) string {
	slices.SortFunc(sources, func(a, b *source) int { return cmp.Or(cmp.Compare(b.length, a.length), cmp.Compare(a.id, b.id)) })
	var list []string
	for _, s := range sources[:min(len(sources), mostNamed)] {
		list = append(list, input.Excerpt(s.id))
	}
	if len(sources) > mostNamed {
		list = append(list, fmt.Sprintf("and %d more", len(sources)-mostNamed))
	}
	return strings.Join(list, ", ")
}

// forOrganellesAlone plans for an input with nothing else. It is one prokaryote, unless its records may differ in code.
func (p *plan) forOrganellesAlone(ctx context.Context, options Options) (err error) {
	if p.domain = Prokaryote; p.code != 0 {
		return nil
	}
	first := p.pieces[0].source
	p.organelles = slices.ContainsFunc(p.pieces, func(other piece) bool {
		return other.source != first && (other.source.organelle != first.organelle || first.hasUnknownCode())
	})
	p.warnOfChosenCodes(p.pieces)
	if p.organelles {
		p.pieces = without(p.pieces, func(s *source) bool { return s != first })
	}
	p.code, err = first.organelle.ChooseCode(ctx, basesOf(p.pieces), options.decoding())
	return err
}

func (p *plan) warnOfChosenCodes(pieces []piece) {
	var unknown []*source
	seen := map[*source]bool{}
	for _, piece := range pieces {
		if s := piece.source; s.hasUnknownCode() && !seen[s] {
			unknown, seen[s] = append(unknown, s), true
		}
	}
	if len(unknown) > 0 {
		p.warnings = append(p.warnings, fmt.Sprintf("An organelle's header gives no genetic code, so that is guessed from its codons: %s. "+
			"To set it, add [mgcode=N] to the header, or [pgcode=N] for a plastid.", names(unknown)))
	}
}

func basesOf(pieces []piece) []dna.Seq {
	bases := make([]dna.Seq, len(pieces))
	for i, p := range pieces {
		bases[i] = p.bases
	}
	return bases
}

// place returns a piece's record, and where in that it begins. A circle has been turned, so it has no place.
func (p *plan) place(i int) (id string, origin int) {
	if piece := p.pieces[i]; !piece.source.circular {
		return piece.source.id, piece.from
	}
	return "", 0
}
