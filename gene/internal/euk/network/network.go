// Package network scores the sites of a shortlist again, with a small convolutional network. A trunk turns the
// DNA round a site into features. The shipped head says from them what the hidden semi-Markov model has missed,
// and the genome's own head what its confident genes look like.
//
// Every sum is taken in a fixed order, so results are the same on every back end and thread count.
package network

import (
	_ "embed"
	"encoding/binary"
	"fmt"
	"math"
	"math/rand/v2"
)

// The kinds of site, each with heads of its own.
const (
	startKind = iota
	stopKind
	donorKind
	acceptorKind
	kinds
)

// Network holds the weights, which may also be a gradient.
type Network struct {
	all          []float32 // everything below is a part of it
	trunk        trunk
	shipped, own [kinds]head
	// usual is the mean of each of the trunk's channels. The heads learn far sooner from what departs from it.
	usual []float32
	// centre is subtracted from the own heads' outputs. It is set by tuning.
	centre []float32
	// calibration holds a [Calibration] for compact genomes, and then one for sparse ones.
	calibration []float32
}

// allotter hands out the parts of one slice.
type allotter struct {
	all  []float32
	used int
}

func (a *allotter) take(n int) []float32 {
	a.used += n
	return a.all[a.used-n : a.used : a.used]
}

// A network has weightCount numbers, of which the first learnedWeights follow a gradient.
const (
	learnedWeights = trunkWeights + 2*kinds*headWeights
	weightCount    = learnedWeights + channels + kinds + 8
)

func newNetwork() *Network {
	n := &Network{all: make([]float32, weightCount)}
	a := &allotter{all: n.all}
	n.trunk = newTrunk(a)
	for kind := range kinds {
		n.shipped[kind], n.own[kind] = newHead(a), newHead(a)
	}
	n.usual, n.centre, n.calibration = a.take(channels), a.take(kinds), a.take(8)
	return n
}

// randomNetwork returns the weights that fitting starts from.
func randomNetwork(rng *rand.Rand) *Network {
	n := newNetwork()
	fill := func(weights []float32, reach float32) {
		for i := range weights {
			weights[i] = reach * (rng.Float32() - 0.5)
		}
	}
	fill(n.trunk.first, 1.2)
	fill(n.trunk.second, 0.4)
	for kind := range kinds {
		for _, h := range []head{n.shipped[kind], n.own[kind]} {
			fill(h.hidden, 0.1)
			fill(h.output, 0.3)
		}
	}
	copy(n.calibration, []float32{1, 0, 1, 0, 1, 0, 1, 0})
	return n
}

// Weights is a network as it is saved: little-endian float32.
type Weights []byte

// shipped is made by ../fitnetwork. As a string it stays in the executable's pages until it is used.
//
//go:embed weights.bin
var shipped string

// Shipped returns the weights that were fitted to the training sets.
func Shipped() Weights { return Weights(shipped) }

// Weights encodes the network.
func (n *Network) Weights() Weights {
	w := make(Weights, 0, 4*len(n.all))
	for _, weight := range n.all {
		w = binary.LittleEndian.AppendUint32(w, math.Float32bits(weight))
	}
	return w
}

// largestWeight is far above any that training gives, and keeps every sum finite.
const largestWeight = 1000

// Network decodes the weights. An error names the field.
func (w Weights) Network(field string) (*Network, error) {
	if len(w) != 4*weightCount {
		return nil, fmt.Errorf("%s: has %d bytes, and must have %d", field, len(w), 4*weightCount)
	}
	n := newNetwork()
	for i := range n.all {
		n.all[i] = math.Float32frombits(binary.LittleEndian.Uint32(w[4*i:]))
		if !(n.all[i] >= -largestWeight && n.all[i] <= largestWeight) {
			return nil, fmt.Errorf("%s: weight %d is %v, and must lie between -%d and %[4]d", field, i, n.all[i], largestWeight)
		}
	}
	return n, nil
}
