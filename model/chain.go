package model

import (
	"fmt"
	"math"

	"github.com/annotate/annotate/internal/file/modelfile"
)

const (
	maxChainOrder = 7
	// chainDigits scales the rounding of fitted probabilities, which keeps model files short.
	chainDigits = 1e6
)

// Chain is a Markov chain over DNA whose law changes from column to column. With one column it is
// homogeneous, with three it follows codons, and with one for each base of a window it is a motif.
type Chain struct {
	Order int `json:"order"`
	// Probs[column][word] is the probability of a word's last base, given the Order bases before it.
	// A word is a number in base 4, with A, C, G and T as 0 to 3 and the last base lowest.
	Probs [][]float64 `json:"probs"`
}

// FitChain estimates a chain from counts[column][word], for words of order+1 bases. Each order is
// smoothed toward the one below with some pseudo-counts, so thin data gives a simpler chain.
func FitChain(counts [][]float64, order int, pseudoCounts float64) Chain {
	chain := Chain{Order: order, Probs: make([][]float64, len(counts))}
	for column, words := range counts {
		probs := interpolate(words, pseudoCounts)
		for word, p := range probs {
			probs[word] = max(1, math.Round(p*chainDigits)) / chainDigits
		}
		chain.Probs[column] = probs
	}
	return chain
}

func interpolate(counts []float64, pseudoCounts float64) []float64 {
	lower, weight := []float64{0.25, 0.25, 0.25, 0.25}, 1.0
	if len(counts) > 4 {
		shorter := make([]float64, len(counts)/4)
		for word, n := range counts {
			shorter[word%len(shorter)] += n
		}
		lower, weight = interpolate(shorter, pseudoCounts), pseudoCounts
	}
	probs := make([]float64, len(counts))
	for context := 0; context < len(counts); context += 4 {
		total := counts[context] + counts[context+1] + counts[context+2] + counts[context+3] + weight
		for word := context; word < context+4; word++ {
			probs[word] = (counts[word] + float64(weight*lower[word%len(lower)])) / total
		}
	}
	return probs
}

// Check refuses a chain that has another number of columns or is not made of positive probabilities.
// The message names the faulty part, starting from field.
func (c Chain) Check(field string, columns int) error {
	if c.Order < 0 || c.Order > maxChainOrder {
		return fmt.Errorf("%s.order: is %d, and must be from 0 to %d", field, c.Order, maxChainOrder)
	}
	if len(c.Probs) != columns {
		return fmt.Errorf("%s.probs: has %d columns, and must have %d", field, len(c.Probs), columns)
	}
	for column, probs := range c.Probs {
		name := modelfile.Index(field+".probs", column)
		if err := modelfile.CheckProbabilities(name, probs, 4<<(2*c.Order)); err != nil {
			return err
		}
		for word := 0; word < len(probs); word += 4 {
			row := probs[word : word+4]
			if min(row[0], row[1], row[2], row[3]) == 0 || modelfile.CheckSum(name, row[0]+row[1]+row[2]+row[3]) != nil {
				return fmt.Errorf("%s: entries %d to %d are not positive probabilities that sum to 1", name, word, word+3)
			}
		}
	}
	return nil
}
