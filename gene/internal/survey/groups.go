package survey

import (
	"math"

	"github.com/annotate/annotate/gene/internal/dna"
)

const (
	// words is the number of words of four bases, when a word and its reverse complement are one.
	words = 136
	// groupingPasses is how often records move to the nearest group.
	groupingPasses = 5
	// A composition fits a group within a distance of genomeSpread, and of chanceSpread times what chance gives so few words.
	genomeSpread, chanceSpread = 0.03, 3
	// alone is the group of a composition that fits none.
	alone = -1
)

// wordIndex numbers the words.
var wordIndex = func() (index [256]uint8) {
	next := uint8(0)
	for word := range index {
		if mirror := 255 - (word&3<<6 | word&12<<2 | word>>2&12 | word>>6); mirror < word {
			index[word] = index[mirror]
		} else {
			index[word], next = next, next+1
		}
	}
	return index
}()

// composition counts words. It is alike all over a genome, and differs between genomes.
type composition struct {
	counts [words]int32
	total  int
}

func (c *composition) count(window dna.Seq) {
	word, known := byte(0), 0
	for _, base := range window {
		if word, known = word<<2|base&3, known+1; base&dna.Ambiguous != 0 {
			known = 0
		} else if known >= 4 {
			c.counts[wordIndex[word]]++
			c.total++
		}
	}
}

func (c *composition) add(other *composition) {
	for word, count := range other.counts {
		c.counts[word] += count
	}
	c.total += other.total
}

// grouping is a k-means clustering of compositions, by chi-squared distance.
type grouping struct {
	scale  [words]float64 // of each word's frequency
	means  [][words]float64
	totals []int // each group's words
}

// regroup moves each composition from its first group to the nearest, pass by pass, and last to none if it fits none.
func regroup(compositions []composition, groupOf []int, groups int) *grouping {
	g := &grouping{means: make([][words]float64, groups), totals: make([]int, groups)}
	var all composition
	for i := range compositions {
		all.add(&compositions[i])
	}
	for word, count := range all.counts {
		g.scale[word] = math.Sqrt(float64(all.total+words) / float64(count+1))
	}
	for pass := 1; pass <= groupingPasses; pass++ {
		sums := make([]composition, groups)
		for i := range compositions {
			sums[groupOf[i]].add(&compositions[i])
		}
		for k := range sums {
			g.means[k], g.totals[k] = g.point(&sums[k]), sums[k].total
		}
		for i := range compositions {
			switch nearest, fits := g.nearest(&compositions[i], groupOf[i]); {
			case !fits && pass == groupingPasses:
				groupOf[i] = alone
			case fits || g.totals[groupOf[i]] > compositions[i].total: // one of a kind keeps its group to itself
				groupOf[i] = nearest
			}
		}
	}
	return g
}

func (g *grouping) point(c *composition) (point [words]float64) {
	share := 1 / float64(max(c.total, 1))
	for word, count := range c.counts {
		point[word] = float64(count) * share * g.scale[word]
	}
	return point
}

// nearest returns the group for a composition. Its own group is measured without it: or
// a few records that happened to start together would stay together.
func (g *grouping) nearest(c *composition, own int) (best int, fits bool) {
	point, best, least := g.point(c), max(own, 0), math.Inf(1)
	for k := range g.means {
		others := g.totals[k]
		if k == own {
			others -= c.total
		}
		if others == 0 {
			continue
		}
		distance := 0.0
		for word := range point {
			difference := point[word] - g.means[k][word]
			distance += float64(difference * difference)
		}
		stretch := float64(g.totals[k]) / float64(others)
		if distance *= stretch * stretch; distance < least {
			best, least = k, distance
		}
	}
	return best, least < genomeSpread+chanceSpread*words/float64(c.total+1)
}
