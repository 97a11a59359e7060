package prok

import (
	"context"
	"fmt"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/grammar"
)

const (
	// Healthy prokaryotes are 80 to 95% coding, and their genes average 800 to 1,100 bases.
	leastCodingShare = 0.55
	leastMeanGene    = 520
	mostMeanGene     = 20_000

	// An input looks mixed if mixedGroups chains explain its contigs better than one by mixedGain nats a base.
	mixedGroups = 4
	mixedGain   = 0.014
	// contigGain is what each contig gains by chance, in nats.
	contigGain = 2
	// That is judged on mixedBases, after mixedPasses of regrouping.
	mixedPasses = 3
	mixedBases  = 200_000
)

func tooLittle(bases int) string {
	return fmt.Sprintf("%d bases are too little to train on (at least %d are needed), so the starting model is used and starts are less certain. "+
		"If you have the genome of the host or of a relative, train on that and pass the result to --model.", bases, leastBases)
}

// warnings returns what the user should know of a finished training.
func (l *learner) warnings(ctx context.Context) ([]string, error) {
	warnings := append(l.frameshifts(), doubts(l.contigs, l.parse)...)
	mixed, err := looksMixed(ctx, l.contigs, l.compiled.code, l.options)
	if mixed {
		warnings = append(warnings, "The contigs differ in composition more than those of one organism usually do, and one model will suit some of them badly. "+
			"If this is a metagenome or a contaminated assembly, pass --meta.")
	}
	return warnings, err
}

// frameshifts returns a warning if the genes of the last round, if any, look broken.
func (l *learner) frameshifts() []string {
	b, w := breaks{}, &scratch{}
	for i, genes := range l.parse.Genes {
		b.add(l.compiled, &l.contigs[i], genes, w)
	}
	return b.warnings()
}

// frameshifts returns a warning if the genes look broken.
func (c *choice) frameshifts() []string {
	b, w := breaks{}, &scratch{}
	for k, list := range c.kept() {
		for _, i := range list {
			b.add(c.models[k], &c.contigs[i], c.parse.Genes[i], w)
		}
	}
	return b.warnings()
}

// doubts returns a warning if a parse does not look like a prokaryote's.
func doubts(contigs []contig, parse grammar.Parse) []string {
	coding, ends := 0, 1 // counting ends lets pieces of genes count toward the mean length
	for _, genes := range parse.Genes {
		for i := range genes {
			coding += genes[i].Length()
			for _, partial := range [...]bool{genes[i].PartialLeft, genes[i].PartialRight} {
				if !partial {
					ends++
				}
			}
		}
	}
	share, mean := float64(coding)/float64(totalBases(contigs)), 2*coding/ends
	switch {
	case share < leastCodingShare:
		return []string{fmt.Sprintf("Self-training found no convincing model: genes cover %.0f%% of the DNA, and in most prokaryotes over 80%%. "+
			"The genome may be a eukaryote's (pass --domain eukaryote), use another genetic code (pass --code), or be rich in pseudogenes or repeats.", 100*share)}
	case mean < leastMeanGene:
		return []string{fmt.Sprintf("Self-training found no convincing model: genes average %d bases, and in most prokaryotes about 900. "+
			"They may be broken by another genetic code (pass --code), by frameshifts in the assembly (polish it), or by decay into pseudogenes.", mean)}
	case mean > mostMeanGene:
		return []string{"Self-training found no convincing model: the DNA has hardly any stop codons. It may be simple repeats; give the whole genome."}
	}
	return nil
}

// looksMixed reports whether contigs seem to come from several organisms.
func looksMixed(ctx context.Context, contigs []contig, code *dna.Code, options decode.Options) (bool, error) {
	contigs = sampled(contigs, mixedBases)
	if err := spellAll(ctx, contigs, code, options.Threads); err != nil {
		return false, err
	}
	one, err := group(ctx, contigs, 1, 1, options)
	if err != nil {
		return false, err
	}
	several, err := group(ctx, contigs, mixedGroups, mixedPasses, options)
	return several.score-one.score > float64(mixedGain*float64(totalBases(contigs)))+float64(contigGain*len(contigs)), err
}
