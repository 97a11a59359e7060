package modelfile

import (
	"fmt"
	"math"
)

// sumTolerance is how far from one a distribution may sum. It lets people write 1/3 as 0.333.
const sumTolerance = 2e-3

// Index names an entry of a list, for messages: Index("states", 2) is "states[2]".
func Index(field string, i int) string {
	return fmt.Sprintf("%s[%d]", field, i)
}

// CheckProbability refuses a number that is not from 0 to 1.
func CheckProbability(field string, p float64) error {
	if !(p >= 0 && p <= 1) {
		return fmt.Errorf("%s: %v is not a probability", field, p)
	}
	return nil
}

// CheckProbabilities refuses a row that is not size numbers from 0 to 1. Their sum is free.
func CheckProbabilities(field string, row []float64, size int) error {
	if len(row) != size {
		return fmt.Errorf("%s: has %d entries, and needs %d", field, len(row), size)
	}
	for i, p := range row {
		if !(p >= 0 && p <= 1) {
			return CheckProbability(Index(field, i), p)
		}
	}
	return nil
}

// CheckDistribution refuses a row that is not size probabilities that sum to one.
func CheckDistribution(field string, row []float64, size int) error {
	if err := CheckProbabilities(field, row, size); err != nil {
		return err
	}
	sum := 0.0
	for _, p := range row {
		sum += p
	}
	return CheckSum(field, sum)
}

// CheckSum refuses a total probability that is not one.
func CheckSum(field string, sum float64) error {
	if !(math.Abs(sum-1) <= sumTolerance) {
		return fmt.Errorf("%s: the probabilities sum to %.6g, not to 1", field, sum)
	}
	return nil
}
