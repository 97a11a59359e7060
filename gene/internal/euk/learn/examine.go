package learn

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/euk/repeat"
	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// examinedBases is how much of the sample a model is tried on. A sparse genome needs sparseFactor times as much.
	examinedBases = 1 << 20
	sparseFactor  = 6
	// leastConfidence is the mean confidence of exons under which training has failed. It is above 0.85 in compact
	// genomes and 0.75 in mammals where training works, and near 0.6 where it does not.
	leastConfidence = 0.68
	// shortestMeanGene is the mean coding length under which the genes are fragments or noise, in bases.
	// Eukaryotes' true means lie above 1,000.
	shortestMeanGene = 550
	// Genes under shortGene bases are at most a quarter of a true gene set. From mostShort, the surplus is false.
	shortGene, mostShort = 500, 0.36
	// suspectMeanGene is the mean coding length under which other genetic codes are tried.
	suspectMeanGene = 1000
	// scantGenes is the number of trusted genes under which a model mostly confirms its own mistakes.
	scantGenes = 50
	// manyRepeats is the share of unmasked repeats from which transposons crowd the predictions.
	manyRepeats = 0.1
	// ampleBases is the size from which lack of DNA is an unlikely cause of failure.
	ampleBases = 900_000
)

const (
	otherRemedies = "Train on known genes (annotate train --genes), or use the model of a close relative (--model)."
	tooLittleDNA  = "There is too little DNA to train on, so the starting model was used, and many genes will be missed or wrong. " + otherRemedies
	tooFewGenes   = "Self-training found too few genes to learn from, so the starting model was used, and its genes are unreliable. " +
		"The DNA may hold few genes, be nearly all masked, or use another genetic code (--code). " + otherRemedies
	fewKnownGenes = "The model was learned from only %d known genes, and a good one needs %d or more. Self-training (without --genes) may do better."
	otherCode     = "Self-training is unreliable here: the genes come out broken, and genetic code %[1]d fits this genome far better than code %[2]d. Run again with --code %[1]d."
)

// looks describes the genes that a model finds.
type looks struct {
	confidence float64 // of the exons
	meanGene   float64 // in coding bases
	short      float64 // share of the genes
}

func looksOf(found grammar.Parse) (l looks) {
	genes, exons := 0, 0
	for _, g := range slices.Concat(found.Genes...) {
		for _, exon := range g.Exons {
			l.confidence += exon.Confidence
		}
		if exons += len(g.Exons); g.PartialLeft || g.PartialRight {
			continue
		}
		if genes, l.meanGene = genes+1, l.meanGene+float64(g.Length()); g.Length() < shortGene {
			l.short++
		}
	}
	// In contigs that hold few whole genes, those are the short ones, and say nothing.
	if all := len(slices.Concat(found.Genes...)); 2*genes < all {
		l.short = 0
	}
	return looks{l.confidence / float64(max(exons, 1)), l.meanGene / float64(max(genes, 1)), l.short / float64(max(genes, 1))}
}

// examine tries the trained model on DNA that is masked as for prediction, and returns a warning or "".
func (l *learner) examine(ctx context.Context, repeats *repeat.Survey) (string, error) {
	bases := examinedBases
	if l.prior.Sparse {
		bases *= sparseFactor
	}
	found, err := parse.Rated(ctx, l.model, grammar.Spread(repeats.Scored, bases), nil, l.job.Options)
	if err != nil {
		return "", err
	}
	found.KeepSure(l.model.Weights.LeastSure)
	genes := looksOf(found)
	if genes.meanGene < suspectMeanGene || l.genes < scantGenes {
		if code, err := betterCode(ctx, l.code.Number, grammar.Spread(repeats.Pieces, examinedBases), l.job.Options); err != nil || code != l.code.Number {
			return fmt.Sprintf(otherCode, code, l.code.Number), err
		}
	}
	switch {
	case l.genes < fewestGenes:
		return tooFewGenes, nil
	case genes.confidence < leastConfidence || genes.meanGene < shortestMeanGene:
		return fmt.Sprintf("Self-training is unreliable on this genome: its genes average %.0f coding bases, and its exons a confidence of %.2f. "+
			"Do not use these predictions. The likely cause is %s. %s", genes.meanGene, genes.confidence, l.causes(repeats.Unmasked), otherRemedies), nil
	case genes.short > mostShort:
		return fmt.Sprintf("There is a surplus of short genes: %.0f%% are under %d coding bases, and many of those will be false or fragments. "+
			"The likely cause is %s. %s", 100*genes.short, shortGene, l.causes(repeats.Unmasked), otherRemedies), nil
	case l.genes < scantGenes:
		return fmt.Sprintf("Self-training found only %d genes to learn from, so many predictions will be wrong, whatever their confidence. "+
			"Give the whole genome, if this is a part. %s", l.genes, otherRemedies), nil
	case repeats.Unmasked > manyRepeats:
		return fmt.Sprintf("At least %.0f%% of the genome is repeats that are not masked. They were kept out of training, but genes "+
			"of the rarer transposons will be predicted. Soft-mask the genome, or give --mask.", 100*repeats.Unmasked), nil
	}
	return "", nil
}

func (l *learner) causes(repeats float64) string {
	var causes []string
	if repeats > manyRepeats {
		causes = append(causes, fmt.Sprintf("unmasked repeats, which are at least %.0f%% of the genome (soft-mask it, or give --mask)", 100*repeats))
	}
	if grammar.Bases(l.job.Pieces) < ampleBases {
		causes = append(causes, "too little DNA, or decayed repeats that are not masked")
	}
	if causes == nil {
		return "decayed repeats that are not masked, frameshifts in the assembly, short contigs, or DNA of several species (for prokaryotes, pass --meta)"
	}
	return strings.Join(causes, ", and ")
}
