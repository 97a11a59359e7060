package main

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/optimize"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/euk/network"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
)

// verdict is a prediction's raw log-odds, and whether the reference has it.
type verdict struct {
	odds  float64
	right bool
}

// calibrate fits a network's calibration to the sets with curated references, each predicted as in a user's run.
func calibrate(ctx context.Context, n *network.Network, sets []set) error {
	for _, sparse := range []bool{false, true} {
		var exons, genes []verdict
		for _, s := range sets {
			if !s.curated || s.Lattice.Sparse() != sparse {
				continue
			}
			found, err := s.predict(ctx, n.Weights())
			if err != nil {
				return err
			}
			for i := range found.Genes {
				exons, genes = judge(exons, genes, found.Genes[i], s.Genes[i])
			}
		}
		var c network.Calibration
		var err error
		if c.Exon, err = fitLine(exons); err != nil {
			return err
		}
		if c.Gene, err = fitLine(genes); err != nil {
			return err
		}
		n.SetCalibration(sparse, c)
	}
	return nil
}

func (s *set) predict(ctx context.Context, weights network.Weights) (found grammar.Parse, err error) {
	n, err := weights.Network("weights")
	if err == nil {
		err = n.Tune(ctx, s.Lattice, nil, func() error { return nil }, decode.Options{})
	}
	if err == nil {
		err = n.Score(ctx, s.Lattice, decode.Options{})
	}
	if err == nil {
		found, err = s.Lattice.Parse(ctx, decode.Options{})
	}
	found.KeepSure(s.leastSure)
	return found, err
}

func judge(exons, genes []verdict, found, reference []grammar.Gene) (moreExons, moreGenes []verdict) {
	spell := func(reverse bool, exons ...gff.Exon) string {
		text := fmt.Sprint(reverse)
		for _, exon := range exons {
			text += fmt.Sprint(" ", exon.Start, exon.End)
		}
		return text
	}
	trueExons, trueGenes := map[string]bool{}, map[string]bool{}
	for _, g := range reference {
		trueGenes[spell(g.Reverse, g.Exons...)] = true
		for _, exon := range g.Exons {
			trueExons[spell(g.Reverse, exon)] = true
		}
	}
	for _, g := range found {
		genes = append(genes, verdict{network.Odds(g.Confidence), trueGenes[spell(g.Reverse, g.Exons...)]})
		for _, exon := range g.Exons {
			exons = append(exons, verdict{network.Odds(exon.Confidence), trueExons[spell(g.Reverse, exon)]})
		}
	}
	return exons, genes
}

// fitLine is logistic regression. The result is rounded, since gonum's last bits differ between processors.
func fitLine(verdicts []verdict) (network.Line, error) {
	loss := func(line []float64) (sum float64) {
		for _, v := range verdicts {
			odds := float64(line[0]*v.odds) + line[1]
			if v.right {
				odds = -odds
			}
			sum += math.Log1p(math.Exp(odds))
		}
		return sum
	}
	best, err := optimize.Minimize(optimize.Problem{Func: loss}, []float64{1, 0}, nil, &optimize.NelderMead{})
	if err != nil {
		return network.Line{}, err
	}
	return network.Line{float32(math.Round(100*best.X[0]) / 100), float32(math.Round(100*best.X[1]) / 100)}, nil
}
