package opencl

import (
	_ "embed"
	"math"
)

//go:embed score.cl
var scoreSource string

// Score is a score on a device: a whole number of 2^-24 nats, since many devices have no float64.
type Score int64

const (
	scoresPerNat = 1 << 24
	infinity     = 1 << 59 // so that sixteen of them can be added
)

// ToScore converts a multiple of 2^-24, or an infinity.
func ToScore(x float64) Score {
	return Score(max(-infinity, min(x*scoresPerNat, infinity)))
}

// Float converts a score back. One that an impossible term has dragged down is -Inf.
func (s Score) Float() float64 {
	if s < -infinity/2 {
		return math.Inf(-1)
	}
	return float64(s) / scoresPerNat
}
