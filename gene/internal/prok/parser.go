package prok

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sort"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/internal/system/parallel"
	"github.com/annotate/annotate/model"
)

// The lanes. The first six are the reading frames, and the rest are spacers. A spacer between tandem
// genes has a lane for each strand and setting.
const (
	forwardTandem = frames + iota*settings
	reverseTandem
	convergentLane
	divergentLane = convergentLane + 1
	lanes         = divergentLane + 1
)

const (
	// coupledBelow is the spacer length under which a start counts as coupled, in bases.
	coupledBelow = 12
	// chunkBases is how much the decoder takes at a time.
	chunkBases = 1 << 17
	// worthKeeping is the length under which scanning a contig again costs less than storing its frames, in bases.
	worthKeeping = 2000
	// flank is how far beyond a contig's ends its first and last spacers are taken to reach, in bases.
	// That puts them in their laws' tails, which have no memory.
	flank = spacerTable
	// flankScore turns the probability of such a spacer's length into that of any length as great, in nats.
	flankScore = 5.3
)

// ratingWindow is wide enough for a gene's rivals, which lie within a few genes of it.
var ratingWindow = grammar.Window{Span: chunkBases, Margin: 10_000}

// compiled is a model that is ready to decode.
type compiled struct {
	scorer
	code    *dna.Code
	decoder *decode.Sparse
}

func (m *Model) compile(options decode.Options) (*compiled, error) {
	code, trust, laws, chance := m.code(), m.weights(), m.Layout.laneLaws(), tripletChances(m.Background)
	c := &compiled{code: code, scorer: scorer{
		punctuation: newPunctuation(code, m.startCodons()),
		coding:      newCodingScorer(&m.Coding, m.Background, trust, options.Backend),
		starts:      newStartScorer(&m.Starts, &chance, &m.Coding.Usage, trust),
		stops:       newTripletScores(&m.Stops, &chance, 1),
		partialCost: partialCost,
		trust:       trust,
		passOver:    passOverScores(trust.passOver),
		revision:    m.Revision,
		lengths:     newLengthScorer(laws[0]),
	}}
	c.stops[unknownStop] = slices.Max(c.stops[:])
	var err error
	c.decoder, err = decode.NewSparse(laws, chunkBases)
	return c, err
}

// laneLaws returns the duration law of each lane. A spacer's includes the choice of the next gene's strand.
func (l *layout) laneLaws() []*model.Duration {
	laws := make([]*model.Duration, lanes)
	// Pieces of genes may be shorter than whole ones. Their sites make up for the score given here.
	genes := &model.Duration{Min: 0, Tails: l.Genes.Tails}
	genes.Probs = append(slices.Repeat(l.Genes.Probs[:1], l.Genes.Min), l.Genes.Probs...)
	for lane := range frames {
		laws[lane] = genes
	}
	same := times(l.Spacers[tandem], l.Tandem)
	// Bases that a start codon shares with a stop codon would be rewarded twice for not being random.
	same.Probs[maxOverlap-4] /= 16
	same.Probs[maxOverlap-1] /= 4
	split := coupledBelow - same.Min
	laws[forwardTandem+coupled] = &model.Duration{Min: same.Min, Probs: same.Probs[:split]}
	laws[forwardTandem+apart] = &model.Duration{Min: coupledBelow, Probs: same.Probs[split:], Tails: same.Tails}
	copy(laws[reverseTandem:], laws[forwardTandem:reverseTandem])
	laws[convergentLane] = times(l.Spacers[convergent], 1-l.Tandem)
	laws[divergentLane] = times(l.Spacers[divergent], 1-l.Tandem)
	return laws
}

func times(law model.Duration, factor float64) *model.Duration {
	law.Probs, law.Tails = slices.Clone(law.Probs), slices.Clone(law.Tails)
	for k := range law.Probs {
		law.Probs[k] *= factor
	}
	for k := range law.Tails {
		law.Tails[k].Mass *= factor
	}
	return &law
}

// parser is a model applied to some contigs. It implements [grammar.Parser].
type parser struct {
	*compiled
	contigs []contig
	sites   [][frames][]site
}

// newParser scores the sites of contigs. If scanned is not nil, it keeps their reading frames from call to call.
func (c *compiled) newParser(ctx context.Context, contigs []contig, scanned [][frames]frame, threads int) (*parser, error) {
	p := &parser{c, contigs, make([][frames][]site, len(contigs))}
	// A thread takes one frame of a run of contigs.
	bounds, bases := []int{0}, 0
	for i := range contigs {
		if bases += len(contigs[i].bases); bases >= chunkBases || i+1 == len(contigs) {
			bounds, bases = append(bounds, i+1), 0
		}
	}
	jobs := frames * (len(bounds) - 1)
	scratches := make([]scratch, parallel.Workers(threads, jobs))
	return p, parallel.EachOn(ctx, threads, jobs, func(worker, job int) {
		run, lane, w := job/frames, job%frames, &scratches[worker]
		for i := bounds[run]; i < bounds[run+1]; i++ {
			on, f := contigs[i].strands[lane/3], &w.frame
			if scanned != nil && scanned[i][lane].orfs != nil {
				f = &scanned[i][lane]
			} else if f.scan(on, lane%3, c.punctuation); scanned != nil && len(on) >= worthKeeping {
				scanned[i][lane] = frame{slices.Clone(f.orfs), slices.Clone(f.starts)}
			}
			p.sites[i][lane] = c.sites(on, lane >= 3, f, w)
		}
	})
}

// Decoder has the model's lanes.
func (p *parser) Decoder() *decode.Sparse { return p.decoder }

// turn says where a site's edge comes in the stream. The edge at a gene's left end is held back, so
// that it follows the right end of any gene that it may overlap.
func (s *site) turn(lane int) int {
	if s.isStart != (lane < 3) {
		return 2 * int(s.at)
	}
	if s.at < 0 {
		return 0
	}
	return 2*(int(s.at)+maxOverlap) + 1
}

// Compile merges the six frames' sites into one stream of edges.
func (p *parser) Compile(edges *decode.Edges, sequence, from, to int) {
	length := len(p.contigs[sequence].bases)
	if from == 0 {
		edges.Edge()
		edges.Begin(model.Round(flankScore))
		for _, lane := range openSpacers {
			edges.Enter(lane, -flank, 0)
		}
	}
	limit := 2 * to
	if to == length {
		limit = math.MaxInt
	}
	waiting := p.sites[sequence]
	var turns [frames]int
	turnOf := func(lane int) int {
		if len(waiting[lane]) == 0 {
			return math.MaxInt
		}
		return waiting[lane][0].turn(lane)
	}
	for lane, sites := range waiting {
		if from > 0 {
			waiting[lane] = sites[sort.Search(len(sites), func(i int) bool { return sites[i].turn(lane) >= 2*from }):]
		}
		turns[lane] = turnOf(lane)
	}
	for {
		lane := 0
		for other, turn := range turns {
			if turn < turns[lane] {
				lane = other
			}
		}
		if turns[lane] >= limit {
			break
		}
		addEdge(edges, lane, &waiting[lane][0], length)
		waiting[lane] = waiting[lane][1:]
		turns[lane] = turnOf(lane)
	}
	if to == length {
		edges.Edge()
		for _, lane := range openSpacers {
			edges.Leave(lane, length+flank, 0)
		}
		edges.End(model.Round(flankScore))
	}
}

// openSpacers holds the lanes that may run off a contig.
var openSpacers = [...]int{forwardTandem + apart, reverseTandem + apart, convergentLane, divergentLane}

// addEdge joins a gene's lane to the spacers on the other side of a site.
func addEdge(edges *decode.Edges, lane int, s *site, length int) {
	forward, at := lane < 3, int(s.at)
	own, other := reverseTandem, convergentLane
	if forward {
		own = forwardTandem
	}
	if s.isStart {
		other = divergentLane
	}
	if !s.isStart && !forward {
		edges.Bar(lane)
	}
	edges.Edge()
	if s.isStart == forward {
		if at < 0 {
			edges.Begin(s.scores[apart])
		} else {
			edges.Leave(own+coupled, at, s.scores[coupled])
			edges.Leave(own+apart, at, s.scores[apart])
			edges.Leave(other, at, s.scores[apart])
		}
		edges.Enter(lane, at, 0)
		return
	}
	edges.Leave(lane, at, 0)
	if at > length {
		edges.End(s.scores[apart])
	} else {
		edges.Enter(own+coupled, at, s.scores[coupled])
		edges.Enter(own+apart, at, s.scores[apart])
		edges.Enter(other, at, s.scores[apart])
	}
	if forward {
		edges.Bar(lane)
	}
}

// Genes reads the genes off a path.
func (p *parser) Genes(sequence int, path []decode.Segment) []grammar.Gene {
	length := len(p.contigs[sequence].bases)
	genes, exons := make([]grammar.Gene, 0, (len(path)+1)/2), make([]gff.Exon, len(path))
	for i, segment := range path {
		if segment.State >= frames {
			continue
		}
		exons[i] = gff.Exon{Start: max(0, segment.Start), End: min(length, segment.End)}
		g := gff.Gene{
			Reverse: segment.State >= 3, Exons: exons[i : i+1 : i+1], Code: p.code.Number,
			PartialLeft: segment.Start < 0, PartialRight: segment.End > length,
		}
		if g.PartialLeft && !g.Reverse || g.PartialRight && g.Reverse {
			g.Phase = segment.State % 3
		}
		genes = append(genes, grammar.Gene{Gene: g, Segments: path[i : i+1]})
	}
	slices.SortStableFunc(genes, func(a, b grammar.Gene) int { return cmp.Compare(a.Start(), b.Start()) })
	return genes
}

// rate drops the genes of a parse that lie in tandem repeats, and sets the confidence of the others.
func (p *parser) rate(ctx context.Context, parse grammar.Parse, options decode.Options) error {
	if p.revision > 0 {
		if err := dropRepeats(ctx, p.contigs, parse.Genes, options.Threads); err != nil {
			return err
		}
	}
	return grammar.Rate(ctx, p, basesOf(p.contigs), parse, ratingWindow, options)
}

// Rate sets a gene's confidence: the probability of its start and its stop together.
func (p *parser) Rate(_ int, posterior *decode.SparsePosterior, gene *grammar.Gene) {
	gene.Confidence = posterior.Of(gene.Segments...)
	gene.Exons[0].Confidence = gene.Confidence
}
