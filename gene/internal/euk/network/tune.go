package network

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/internal/system/matrix"
	"github.com/annotate/annotate/internal/system/parallel"
)

const (
	// A predicted site is an example of a true one from sureChance, and any other of a false one under falseChance.
	sureChance, falseChance = 0.85, 0.07
	// mostExamples of each kind are tuned on, which takes 50 MB.
	mostExamples = 16_000
	tuningPasses = 2
	tuningBatch  = 64
	tuningRate   = 0.0007
	tuningDecay  = 0.1
)

// lesson is an example with its answer: 1 for a true site, and 0 for a false one.
type lesson struct {
	example
	answer float32
}

// Tune fits the own heads to a genome, over the trunk's features as they are. The lessons come from known genes,
// where given, and elsewhere from the genes that the lattice is sure of with the shipped heads' help.
// adjust may add to the bonuses before those genes are found.
func (n *Network) Tune(ctx context.Context, l *parse.Lattice, known [][]grammar.Gene, adjust func() error, options decode.Options) error {
	examples, err := examplesOf(ctx, l, options.Threads)
	if err != nil {
		return err
	}
	if err := n.withoutOwnHeads().score(ctx, l, examples, options); err != nil {
		return err
	}
	if err := adjust(); err != nil {
		return err
	}
	lessons, doubtful, err := gatherLessons(ctx, l, examples, known, options)
	if err != nil {
		return err
	}
	var rows [kinds][]float32
	for kind := range kinds {
		chosen := make([]example, len(lessons[kind]))
		for i, lesson := range lessons[kind] {
			chosen[i] = lesson.example
		}
		if rows[kind], err = n.rowsOf(ctx, append(chosen, doubtful[kind]...), options); err != nil {
			return err
		}
	}
	return parallel.Each(ctx, options.Threads, kinds, func(kind int) {
		k, split := matrix.For(options.Backend.String()), len(lessons[kind])*featureCount
		n.own[kind].fit(k, rows[kind][:split], lessons[kind])
		// Centred on the sites in doubt, the head chooses among them, and does not add or remove genes wholesale.
		outputs, sum := n.own[kind].forward(k, &headPass{}, rows[kind][split:], ownFeatures), float32(0)
		for _, output := range outputs {
			sum += output
		}
		n.centre[kind] = sum / float32(max(len(outputs), 1))
	})
}

func (n *Network) withoutOwnHeads() *Network {
	plain := newNetwork()
	copy(plain.all, n.all)
	for kind := range kinds {
		clear(plain.own[kind].all)
	}
	clear(plain.centre)
	return plain
}

// rowsOf returns the features of examples of one kind.
func (n *Network) rowsOf(ctx context.Context, examples []example, options decode.Options) ([]float32, error) {
	rows := make([]float32, len(examples)*featureCount)
	return rows, n.describeAll(ctx, examples, options, func(b *batch, first int) { copy(rows[first*featureCount:], b.rows) })
}

// gatherLessons returns a shuffled choice of lessons of each kind, and of the sites that are in doubt.
func gatherLessons(ctx context.Context, l *parse.Lattice, examples []example, known [][]grammar.Gene, options decode.Options) (lessons [kinds][]lesson, doubtful [kinds][]example, err error) {
	chances := make([][]float32, len(l.Lists))
	if err := parallel.Each(ctx, options.Threads, len(l.Lists), func(i int) { chances[i] = l.Chances(i) }); err != nil {
		return lessons, doubtful, err
	}
	for sequence := range l.Lists {
		list := &l.Lists[sequence]
		var listed, covered []bool
		if known != nil {
			listed, covered = list.Taken(known[sequence]), list.Inside(known[sequence])
		}
		for i, chance := range chances[sequence] {
			e := examples[i]
			kind := e.kind(i)
			switch {
			case known != nil && listed[i], (known == nil || !covered[i]) && chance >= sureChance:
				lessons[kind] = append(lessons[kind], lesson{e, 1})
			case known != nil && covered[i], chance < falseChance:
				lessons[kind] = append(lessons[kind], lesson{e, 0})
			}
			if chance >= 0.15 && chance < 0.85 {
				doubtful[kind] = append(doubtful[kind], e)
			}
		}
		examples = examples[len(list.Choices):]
	}
	rng := rand.New(rand.NewPCG(1, 1))
	for kind := range kinds {
		lessons[kind], doubtful[kind] = someOf(rng, lessons[kind], mostExamples), someOf(rng, doubtful[kind], mostExamples/8)
	}
	return lessons, doubtful, nil
}

func someOf[Item lesson | example](rng *rand.Rand, items []Item, most int) []Item {
	rng.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return slices.Clone(items[:min(len(items), most)])
}

// fit is logistic regression of the lessons' answers, through the hidden layer.
func (h *head) fit(k matrix.Kernels, rows []float32, lessons []lesson) {
	gradient, optimiser := newHead(&allotter{all: make([]float32, headWeights)}), newAdam(headWeights)
	var pass headPass
	for done, all := 0, tuningPasses*len(lessons); done < all; {
		from := done % len(lessons)
		to := min(len(lessons), from+tuningBatch)
		batch := rows[from*featureCount : to*featureCount]
		for i, output := range h.forward(k, &pass, batch, ownFeatures) {
			pass.outputs[i] = logistic(output) - lessons[from+i].answer
		}
		h.backward(k, &pass, batch, ownFeatures, &gradient)
		optimiser.step(h.all, gradient.all, tuningRate*float32(all-done)/float32(all), tuningDecay)
		done += to - from
	}
}
