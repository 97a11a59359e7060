package hints

import (
	"math"

	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/model"
)

const (
	// An aligner that is out of its depth makes up introns, and each such mistake speaks at several sites. So proteins
	// count for nothing if only leastAgreement of their introns are the model's own, and in full from fullAgreement.
	leastAgreement, fullAgreement = 0.4, 0.9
	// An intron is not the model's own if a site of it has under refutedChance.
	refutedChance = 0.01
)

// proteinShares scale the odds of the classes by proteins. Aligners agree with the model on easy sites, and mostly fail
// at the hard ones, above all at starts, so the counts flatter them. A gene without an alignment loses nothing.
var proteinShares = [kinds][proteinClasses]float64{
	startKind:  {elsewhere: 0.1, runThrough: 0.1, exactEnd: 0.1},
	stopKind:   {elsewhere: 0.15, runThrough: 0.15, exactEnd: 0.3},
	spliceKind: {elsewhere: 0.15, runThrough: 0.15, exactEnd: 0.4},
}

// census counts how the evidence agrees with the genes that the model finds without it. Each count is of the false, then the true.
type census struct {
	sites          [kinds][classCount][2]int
	proteinIntrons [2]int
}

func (t *Track) census(l *parse.Lattice, sequence int) (c census) {
	list := &l.Lists[sequence]
	siteChances := make([]float32, len(list.Sites))
	for i, chance := range l.Chances(sequence) {
		choice, answer := list.Choices[i], 0
		if siteChances[choice.Site] += chance; chance >= sureChance {
			answer = 1
		} else if chance >= falseChance || choice.Chance < parse.LeastChance { // or it is listed only for its evidence
			continue
		}
		site := &list.Sites[choice.Site]
		for _, class := range t.classes(site, int(choice.Frame)) {
			c.sites[kindOf(site)][class][answer]++
		}
	}
	for _, intron := range t.introns {
		if intron.Proteins == 0 {
			continue
		}
		if p, listed := pairOf(list, intron); !listed || min(siteChances[p.Left], siteChances[p.Right]) < refutedChance {
			c.proteinIntrons[0]++
		} else if min(siteChances[p.Left], siteChances[p.Right]) >= sureChance {
			c.proteinIntrons[1]++
		}
	}
	return c
}

func (c *census) add(other *census) {
	for answer := range 2 {
		c.proteinIntrons[answer] += other.proteinIntrons[answer]
		for kind, classes := range other.sites {
			for class, n := range classes {
				c.sites[kind][class][answer] += n[answer]
			}
		}
	}
}

func (c *census) worth() *Worth {
	const priorIntrons = 5 // that agree
	agreement := float64(c.proteinIntrons[1]+priorIntrons) / float64(c.proteinIntrons[0]+c.proteinIntrons[1]+priorIntrons)
	w := &Worth{}
	for kind, classes := range c.sites {
		var all [2]int
		supported := 0
		for class, n := range classes[:readClasses] {
			if all[0], all[1] = all[0]+n[0], all[1]+n[1]; class%spliceClasses >= rareEnd {
				supported += n[1]
			}
		}
		if kind == spliceKind {
			w.Deep = float64(supported) > deepShare*float64(all[1]+1)
		}
		for class, n := range classes {
			odds := classOdds(class, n, all)
			if class >= readClasses {
				odds *= proteinShares[kind][class-readClasses] * min(max((agreement-leastAgreement)/(fullAgreement-leastAgreement), 0), 1)
			}
			w.Odds[kind][class] = math.Round(1000*min(max(odds, -largestWorth), largestWorth)) / 1000
		}
	}
	return w
}

// classOdds returns how much commoner a class is among true sites than among false ones, in nats.
func classOdds(class int, n, all [2]int) float64 {
	prior := 1.0
	if class == readClasses+exactEnd || class < readClasses && class%spliceClasses >= minorEnd {
		prior = supportOdds
	} else if n == all {
		return 0 // this kind of evidence is absent
	}
	return model.Log((float64(n[1]) + float64(prior*pseudoSites)) / (float64(n[0])*float64(all[1]+1)/float64(all[0]+1) + pseudoSites))
}
