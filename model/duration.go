package model

// Duration is the law P of a state's length: a table for short lengths, then geometric tails.
// Probs and the tails' masses sum to one.
type Duration struct {
	// Min is the length that Probs[0] stands for. It is negative where segments may overlap.
	Min int `json:"min"`
	// Probs[k] is the probability of length Min+k.
	Probs []float64 `json:"probs"`
	// Tails cover the lengths from Min+len(Probs) up. With none, those lengths are impossible.
	Tails []Tail `json:"tails,omitempty"`
}

// Tail is a geometric tail: its k-th length, from 0, has probability Mass·(1-Stay)·Stay^k.
// Which tail a segment takes is part of the hidden path.
type Tail struct {
	Mass float64 `json:"mass"`
	Stay float64 `json:"stay"`
}
