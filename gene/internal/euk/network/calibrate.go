package network

import (
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
	"github.com/annotate/annotate/model"
)

// surestOdds bounds the log-odds of a raw confidence, in nats: beyond that it is rounding.
const surestOdds = 9

// Calibration turns raw confidences into how often they are right. The network and the plain model count some
// evidence twice, and neither knows all the ways that a gene can be.
type Calibration struct{ Exon, Gene Line }

// Line is a slope and an offset of log-odds.
type Line [2]float32

// Odds returns the log-odds of a raw confidence.
func Odds(confidence float64) float64 {
	return min(max(model.Log(confidence)-model.Log(1-confidence), -surestOdds), surestOdds)
}

func (l Line) of(confidence float64) float64 {
	return float64(logistic(float32(l[0]*float32(Odds(confidence))) + l[1]))
}

func (n *Network) lines(sparse bool) []float32 {
	if sparse {
		return n.calibration[4:]
	}
	return n.calibration[:4]
}

// SetCalibration sets that of sparse genomes, or of compact ones.
func (n *Network) SetCalibration(sparse bool, c Calibration) {
	copy(n.lines(sparse), append(c.Exon[:], c.Gene[:]...))
}

// Calibrate changes the confidences of a parse.
func (n *Network) Calibrate(found grammar.Parse, sparse bool) {
	c := Calibration{Line(n.lines(sparse)), Line(n.lines(sparse)[2:])}
	for _, genes := range found.Genes {
		for i := range genes {
			c.apply(&genes[i].Gene)
			for k := range genes[i].Isoforms {
				c.apply(&genes[i].Isoforms[k])
			}
		}
	}
}

func (c Calibration) apply(g *gff.Gene) {
	g.Confidence = c.Gene.of(g.Confidence)
	for i := range g.Exons {
		g.Exons[i].Confidence = c.Exon.of(g.Exons[i].Confidence)
		g.Confidence = min(g.Confidence, g.Exons[i].Confidence)
	}
}
