package prok

import (
	"context"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/file/prodigalfile"
	"github.com/annotate/annotate/internal/system/parallel"
	"github.com/annotate/annotate/model"
)

const (
	// forbidden is a cost that no gene can make up for, in nats.
	forbidden = 1e12
	// The core of a ribosome-binding site is these columns of its motif, where the textbook has AGGAGG.
	coreFrom, coreTo = 1, 7
)

// Explainer is a model that can say what its genes' scores are made of.
type Explainer interface {
	// Explain gives linear sequences their Model, Genes and Candidates, but for what their letters alone tell.
	Explain(ctx context.Context, sequences []dna.Seq, request prodigalfile.Request, options decode.Options) ([]prodigalfile.Sequence, error)
}

// Explain reads each sequence with the model that takes its longest contig: Prodigal's formats name one code for a sequence.
func (m *Mixture) Explain(ctx context.Context, sequences []dna.Seq, request prodigalfile.Request, options decode.Options) ([]prodigalfile.Sequence, error) {
	contigs := splitAtGaps(sequences)
	if err := spellAll(ctx, contigs, m.Groups[0].Model.code(), options.Threads); err != nil {
		return nil, err
	}
	chosen, err := m.choose(ctx, contigs, false, options)
	if err != nil {
		return nil, err
	}
	type reader struct {
		model *Model
		group int
	}
	readerOf, longest := slices.Repeat([]reader{{m.Groups[0].Model, 0}}, len(sequences)), make([]int, len(sequences))
	for i, c := range contigs {
		if len(c.bases) > longest[c.sequence] {
			readerOf[c.sequence], longest[c.sequence] = reader{chosen.takers[i], chosen.groups[i]}, len(c.bases)
		}
	}
	assigned := map[reader][]int{}
	for i, r := range readerOf {
		assigned[r] = append(assigned[r], i)
	}
	all := make([]prodigalfile.Sequence, len(sequences))
	for r, list := range assigned {
		own := make([]dna.Seq, len(list))
		for j, i := range list {
			own[j] = sequences[i]
		}
		explained, err := r.model.Explain(ctx, own, request, options)
		if err != nil {
			return nil, err
		}
		for j, i := range list {
			all[i] = explained[j]
			all[i].Model.Meta, all[i].Model.Group = true, r.group
		}
	}
	return all, nil
}

// Explain finds the genes, and then scores their open reading frames again, part by part.
func (m *Model) Explain(ctx context.Context, sequences []dna.Seq, request prodigalfile.Request, options decode.Options) ([]prodigalfile.Sequence, error) {
	c, err := m.compile(options)
	if err != nil {
		return nil, err
	}
	if request.ClosedEnds {
		c.partialCost = forbidden
	}
	contigs := splitAtGaps(sequences)
	if err := spellAll(ctx, contigs, c.code, options.Threads); err != nil {
		return nil, err
	}
	p, parse, err := c.parse(ctx, contigs, nil, options)
	if err == nil {
		err = p.rate(ctx, parse, options)
	}
	if err != nil {
		return nil, err
	}
	genes := finish(parse, contigs, len(sequences)).Genes

	all, contigsOf := make([]prodigalfile.Sequence, len(sequences)), make([][]*contig, len(sequences))
	for i := range contigs {
		contigsOf[contigs[i].sequence] = append(contigsOf[contigs[i].sequence], &contigs[i])
	}
	shares := m.Starts.Settings[apart].Signals
	scratches := make([]scratch, parallel.Workers(options.Threads, len(all)))
	return all, parallel.EachOn(ctx, options.Threads, len(all), func(worker, i int) {
		all[i].Model = prodigalfile.Model{Code: m.Code, UsesSD: shares[ribosomeSite] == slices.Max(shares[:])}
		e := newExplanation(&c.scorer, request, genes[i], &all[i])
		for _, stretch := range contigsOf[i] {
			for lane := range frames {
				e.addFrame(stretch, lane, &scratches[worker])
			}
		}
	})
}

// explanation gathers the scores of one sequence.
type explanation struct {
	*scorer
	request prodigalfile.Request
	result  *prodigalfile.Sequence
	geneAt  map[stopPlace]*prodigalfile.Gene
}

// stopPlace tells an open reading frame from all others.
type stopPlace struct {
	bound   int
	reverse bool
}

func newExplanation(s *scorer, request prodigalfile.Request, genes []grammar.Gene, result *prodigalfile.Sequence) *explanation {
	e := &explanation{s, request, result, make(map[stopPlace]*prodigalfile.Gene, len(genes))}
	result.Genes = make([]prodigalfile.Gene, len(genes))
	for i, g := range genes {
		whole, spare := &result.Genes[i], (g.Length()-g.Phase)%3
		whole.Confidence, whole.Reverse, whole.PartialLeft, whole.PartialRight = g.Confidence, g.Reverse, g.PartialLeft, g.PartialRight
		if whole.From, whole.To = g.Start()+g.Phase, g.End()-spare; g.Reverse {
			whole.From, whole.To = g.Start()+spare, g.End()-g.Phase
		}
		e.geneAt[stopPlace{whole.Stop(), g.Reverse}] = whole
	}
	return e
}

// addFrame scores the genes of one reading frame, and its other candidates if those are wanted.
func (e *explanation) addFrame(c *contig, lane int, w *scratch) {
	on, reverse := c.strands[lane/3], lane >= 3
	w.frame.scan(on, lane%3, e.punctuation)
	rest := w.frame.starts
	for _, o := range w.frame.orfs {
		starts := rest[:o.starts]
		rest = rest[o.starts:]
		end, bound := o.stop+3, o.stop+3
		if o.open3 {
			end, bound = int32(len(on))+1, o.stop
		}
		place := c.place(reverse, o.first, bound, false, o.open3)
		gene := e.geneAt[stopPlace{place.Stop(), reverse}]
		if gene == nil && !e.request.AllStarts || o.open3 && e.request.ClosedEnds {
			continue
		}
		e.scoreBodies(on, o, starts, end, w)
		for _, body := range w.genes {
			open5 := body.at < 0
			place = c.place(reverse, max(body.at, o.first), bound, open5, o.open3)
			isGene := gene != nil && gene.Candidate == place
			if !isGene && !e.request.AllStarts || open5 && e.request.ClosedEnds {
				continue
			}
			if place.CodingScore = body.total; !open5 {
				e.scoreStart(&place, on.startWindow(int(body.at), &w.spare))
			}
			if isGene {
				gene.Candidate = place
			}
			if e.request.AllStarts {
				e.result.Candidates = append(e.result.Candidates, place)
			}
		}
	}
}

// place returns the candidate that lies at from..to along one of the contig's strands.
func (c *contig) place(reverse bool, from, to int32, open5, open3 bool) prodigalfile.Candidate {
	if end := c.offset + len(c.bases); reverse {
		return prodigalfile.Candidate{From: end - int(to), To: end - int(from), Reverse: true, PartialLeft: open3, PartialRight: open5}
	}
	return prodigalfile.Candidate{From: c.offset + int(from), To: c.offset + int(to), PartialLeft: open5, PartialRight: open3}
}

// scoreStart scores a start in the setting that suits it better.
func (e *explanation) scoreStart(c *prodigalfile.Candidate, window *startWindow) {
	words, odds, setting := e.starts.words(window), e.starts.odds(window.leader()), apart
	signal := func(setting int) float64 { return float64(e.trust.signal * model.Log(odds[setting])) }
	if words[coupled]+signal(coupled) > words[apart]+signal(apart) {
		setting = coupled
	}
	c.StartCodon = lettersOf(window.codon(0))
	c.SignalScore, c.CodonScore = signal(setting), e.starts.codons[setting][window.codon(0)]
	c.UpstreamScore = words[setting] - c.CodonScore

	site, leader := &e.starts.motifs[ribosomeSite], window.leader()
	if 2*e.starts.signals[setting][ribosomeSite]*site.anywhere(leader) <= odds[setting] { // more likely absent than not
		return
	}
	best := 0
	for place := range motifPlaces {
		if site.at(leader, place) > site.at(leader, best) {
			best = place
		}
	}
	first := site.first - best
	c.RBS, c.Spacer = lettersOf(leader[first+coreFrom])+lettersOf(leader[first+coreFrom+3]), leaderBases-first-coreTo
}

func lettersOf(triplet byte) string {
	if triplet >= unknownTriplet {
		return "NNN"
	}
	const bases = "ACGT"
	return string([]byte{bases[triplet>>4], bases[triplet>>2&3], bases[triplet&3]})
}
