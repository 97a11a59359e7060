// Package learn fits the eukaryote gene model to a genome: it counts what a parse holds, and estimates the next model.
package learn

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/euk/repeat"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/train"
)

// ampleGenes are enough to learn from. With fewer, the sample doubles at once.
const ampleGenes = 200

// Training needs fewestBases of DNA, and must find fewestGenes trusted genes in it.
const (
	fewestBases = 100_000
	fewestGenes = 20
)

// With known genes, only the branch points and the genes that the list lacks are hidden.
const fewestKnownRounds, mostKnownRounds = 5, 8

// Result is a trained model, and what else training found.
type Result struct {
	Model   *param.Model
	Outcome grammar.Outcome
	Repeats repeat.Library
	// Pieces are those that the last round took, masked as for prediction.
	Pieces []dna.Seq
}

// Train fits a model to a genome, or to its known genes. Lures, unless nil, anchor each round to the evidence.
func Train(ctx context.Context, job grammar.Training, lures []parse.Lures) (Result, error) {
	code, err := dna.NewCode(cmp.Or(job.Code, 1))
	if err != nil {
		return Result{}, err
	}
	repeats, err := repeat.Find(ctx, job.Pieces, job.Options.Threads)
	if err != nil {
		return Result{}, err
	}
	l := newLearner(job, code, &repeats)
	l.lures = lures
	r := Result{Model: l.prior, Repeats: repeats.Library}
	if job.Known == nil && sequencedBases(job.Pieces) < fewestBases {
		r.Outcome.Warnings = []string{tooLittleDNA}
		return r, nil
	}
	if err := l.chooseRegime(ctx); err != nil {
		return r, err
	}
	schedule := l.schedule
	if job.Known != nil {
		schedule.MinRounds, schedule.MaxRounds = fewestKnownRounds, mostKnownRounds
	}
	if r.Outcome.History, err = train.Run(ctx, l, schedule, job.Progress); err != nil {
		return r, err
	}
	r.Model, r.Pieces = l.model, grammar.FirstPieces(repeats.Scored, l.bases)
	warning := ""
	if job.Known == nil {
		if warning, err = l.examine(ctx, &repeats); l.genes < fewestGenes {
			r.Model = l.prior
		}
	} else if l.genes < ampleGenes {
		warning = fmt.Sprintf(fewKnownGenes, l.genes, ampleGenes)
	}
	if warning != "" {
		r.Outcome.Warnings = []string{warning}
	}
	return r, err
}

func sequencedBases(pieces []dna.Seq) (bases int) {
	for _, piece := range pieces {
		bases += len(piece) - bytes.Count(piece, []byte{dna.N})
	}
	return bases
}

// learner trains a Model on pieces of a genome.
type learner struct {
	regime
	job          grammar.Training // its pieces have their repeats masked
	code         *dna.Code
	lures        []parse.Lures
	background   []dna.Seq
	prior, model *param.Model
	whole        param.Zone      // the prior for the genome as one zone
	zones        []param.ZoneMap // of each piece
	haplotypes   int
	bases        int // to decode in the next round
	genes        int // that the model was learned from
}

func newLearner(job grammar.Training, code *dna.Code, repeats *repeat.Survey) *learner {
	l := &learner{job: job, code: code, haplotypes: repeats.Haplotypes}
	l.job.Pieces, l.background = repeats.Pieces, repeats.Background
	leading := grammar.FirstPieces(job.Pieces, compact.mostBases)
	l.start(compact, param.StartingModel(code, param.Survey(leading)), param.StartingZone(code, dna.GC(leading)))
	for _, piece := range job.Pieces {
		l.zones = append(l.zones, param.MapZones(piece, l.prior.Zones))
	}
	return l
}

func (l *learner) start(r regime, prior *param.Model, whole param.Zone) {
	prior.Weights = &r.starting
	l.regime, l.prior, l.model, l.whole, l.bases = r, prior, prior, whole, r.firstBases
}

// sparseShare is the share of unmasked DNA in clear genes under which a genome is trained as sparse. The compact
// starting model finds 1% or less in mammals, and 9% or more in insects, worms and small plants. Either regime
// does well near the line.
const sparseShare = 0.05

func (l *learner) chooseRegime(ctx context.Context) error {
	pieces := grammar.Spread(l.job.Pieces, examinedBases)
	found, err := parse.Rated(ctx, l.prior, pieces, nil, l.job.Options)
	if err != nil {
		return err
	}
	evident := 0
	for _, g := range slices.Concat(found.Genes...) {
		for _, exon := range g.Exons {
			if g.Length() >= compact.trust.trustedGene && exon.Confidence > 0.5 {
				evident += exon.End - exon.Start
			}
		}
	}
	if float64(evident) < sparseShare*float64(sequencedBases(pieces)-repeat.Masked(pieces...)) {
		prior, whole := sparseStart(l.code, l.prior, grammar.FirstPieces(l.background, compact.mostBases), l.zones)
		prior.Sparse = true
		l.start(sparse, prior, whole)
	}
	return nil
}

func (l *learner) Decode(ctx context.Context) (grammar.Parse, error) {
	pieces := grammar.FirstPieces(l.job.Pieces, l.bases)
	if l.trust.sure > 0 && l.job.Known == nil {
		return parse.Rated(ctx, l.model, pieces, l.lures, l.job.Options)
	}
	return parse.Decode(ctx, l.model, pieces, l.lures, l.job.Options)
}

func (l *learner) Compare(before, now grammar.Parse) train.Round {
	round := grammar.Compare(before, now)
	if l.prior.Sparse && before.Genes != nil { // a gene of ten exons is seldom the same twice
		round.Changed = changedExons(before, now)
	}
	return round
}

// changedExons is the share of the exons that two parses do not have in common, on the sequences that both cover.
func changedExons(before, now grammar.Parse) float64 {
	all, common := 0, 0
	for i, genes := range before.Genes[:min(len(before.Genes), len(now.Genes))] {
		old := map[[2]int]bool{}
		for _, g := range genes {
			for _, exon := range g.Exons {
				old[[2]int{exon.Start, exon.End}] = true
			}
		}
		all += len(old)
		for _, g := range now.Genes[i] {
			for _, exon := range g.Exons {
				if all++; old[[2]int{exon.Start, exon.End}] {
					common += 2
				}
			}
		}
	}
	return float64(all-common) / float64(max(all, 1))
}

func (l *learner) Reestimate(ctx context.Context, now grammar.Parse, round int) error {
	c := emptyCounts(l.model, l.code, l.trust, l.job.Known != nil)
	free := min(stage(round-1), fullStage)
	if l.job.Known != nil {
		free = fullStage
	}
	if err := l.count(ctx, c, now); err != nil {
		return err
	}
	c.divide(l.haplotypes)
	l.model, l.genes = c.estimate(l.prior, &l.whole, free, l.job.Known != nil || !l.prior.Sparse), c.genes
	if l.job.Known == nil {
		l.model.Weights = c.weights(l.trained, now.Bases)
	} else {
		l.model.Weights = c.weights(l.known, grammar.Bases(l.job.Pieces))
	}
	if (round >= l.firstRounds || c.genes < ampleGenes) && c.genes < l.plentyGenes || l.job.Known != nil {
		l.bases = min(l.growth*l.bases, l.mostBases)
	}
	return nil
}

// withUnlisted adds to the known genes the long predicted ones. A list of known genes is seldom complete,
// and the others must not be learned as spacer.
func withUnlisted(known, predicted []grammar.Gene, shortest int) []grammar.Gene {
	genes := slices.Clone(known)
	for _, g := range predicted {
		if g.Length() >= shortest {
			genes = append(genes, g)
		}
	}
	slices.SortStableFunc(genes, func(a, b grammar.Gene) int { return cmp.Compare(a.Start(), b.Start()) })
	return genes
}
