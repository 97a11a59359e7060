package learn

import (
	"context"
	"fmt"
	"strings"

	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// examinedBases is how much of the sample a trained model is tried on. No one locus should
	// decide, so it is taken from many pieces, though at least examinedWindow from each.
	examinedBases  = 1 << 20
	examinedWindow = 1 << 16
	// leastConfidence is the mean confidence of exons under which training has failed. It is above 0.9
	// wherever training works, and near 0.6 on human DNA.
	leastConfidence = 0.75
	// shortestMeanGene is the mean coding length under which the genes are fragments or noise, in bases.
	// Eukaryotes' true means lie above 1,000.
	shortestMeanGene = 550
	// suspectMeanGene is the mean coding length under which other genetic codes are tried.
	suspectMeanGene = 1000
	// clearlyBetter is how many times the score under another genetic code must be for it to be named.
	clearlyBetter = 1.5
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
	fewKnownGenes = "The model was learned from only %d known genes, and a good one needs %d or more. " +
		"Unless this is a vertebrate, self-training (without --genes) may do better."
)

// examine tries the trained model, and returns warnings. repeats is the share of unmasked repeats.
func (l *learner) examine(ctx context.Context, repeats float64) ([]string, error) {
	pieces := examinedPart(l.job.Pieces)
	found, err := parse.Predict(ctx, l.model, pieces, l.job.Options)
	if err != nil {
		return nil, err
	}
	confidence, meanGene := exonConfidenceAndGeneLength(found)
	if meanGene < suspectMeanGene {
		if code, err := l.betterCode(ctx, pieces); err != nil || code != l.model.Code {
			return []string{fmt.Sprintf("Self-training is unreliable here: the genes come out broken, and genetic code %d fits "+
				"this genome far better than code %d. Run again with --code %d.", code, l.model.Code, code)}, err
		}
	}
	if confidence < leastConfidence || meanGene < shortestMeanGene {
		return []string{fmt.Sprintf("Self-training is unreliable on this genome: its genes average %.0f coding bases, and its exons a confidence of %.2f. "+
			"Do not use these predictions. The likely cause is %s. %s", meanGene, confidence, l.causes(repeats), otherRemedies)}, nil
	}
	if l.genes < scantGenes {
		return []string{fmt.Sprintf("Self-training found only %d genes to learn from, so many predictions will be wrong, whatever their confidence. "+
			"Give the whole genome, if this is a part. %s", l.genes, otherRemedies)}, nil
	}
	if repeats > manyRepeats {
		return []string{fmt.Sprintf("At least %.0f%% of the genome is repeats that are not masked. They were kept out of training, but the genes "+
			"of transposons will be predicted. Soft-mask the genome, or give --mask.", 100*repeats)}, nil
	}
	return nil, nil
}

func examinedPart(pieces []dna.Seq) []dna.Seq {
	windows, each := make([]dna.Seq, len(pieces)), max(examinedWindow, examinedBases/len(pieces))
	for i, piece := range pieces {
		windows[i] = piece[:min(len(piece), each)]
	}
	return grammar.FirstPieces(windows, examinedBases)
}

func exonConfidenceAndGeneLength(parse grammar.Parse) (confidence, length float64) {
	genes, exons := 0, 0
	for _, found := range parse.Genes {
		for _, g := range found {
			for _, exon := range g.Exons {
				confidence += exon.Confidence
			}
			exons += len(g.Exons)
			if !g.PartialLeft && !g.PartialRight {
				genes, length = genes+1, length+float64(g.Length())
			}
		}
	}
	return confidence / float64(max(exons, 1)), length / float64(max(genes, 1))
}

// betterCode returns the model's own code, unless another of the nuclear codes with other stops
// gives the starting model a clearly better score.
func (l *learner) betterCode(ctx context.Context, pieces []dna.Seq) (int, error) {
	best, bar, gc := l.model.Code, 0.0, dna.GC(pieces)
	for i, number := range []int{l.model.Code, 1, 6, 10, 15} {
		if i > 0 && number == l.model.Code {
			continue
		}
		code, err := dna.NewCode(number)
		if err != nil {
			return 0, err
		}
		found, err := parse.Decode(ctx, param.StartingModel(code, []float64{gc}), pieces, l.job.Options)
		if err != nil {
			return 0, err
		}
		if i == 0 {
			bar = clearlyBetter * max(found.Score, float64(grammar.Bases(pieces))/1000)
		} else if found.Score > bar {
			best, bar = number, found.Score
		}
	}
	return best, nil
}

func (l *learner) causes(repeats float64) string {
	var causes []string
	if len(l.model.Zones) > 1 {
		causes = append(causes, "uneven GC content, as in mammals, birds or a mixture of species (for prokaryotes, pass --meta)")
	}
	if repeats > manyRepeats {
		causes = append(causes, fmt.Sprintf("unmasked repeats, which are at least %.0f%% of the genome (soft-mask it, or give --mask)", 100*repeats))
	}
	if grammar.Bases(l.job.Pieces) < ampleBases {
		causes = append(causes, "too little DNA")
	}
	if causes == nil {
		return "sparse genes with long introns, short contigs, or DNA of several species (for prokaryotes, pass --meta)"
	}
	return strings.Join(causes, ", and ")
}
