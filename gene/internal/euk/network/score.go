package network

import (
	"context"
	"sync"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/euk/parse"
	"github.com/annotate/annotate/internal/system/matrix"
	"github.com/annotate/annotate/internal/system/parallel"
)

const (
	// scoredAtOnce examples make one piece of work.
	scoredAtOnce = 128
	// largestBonus bounds what the network says of one site, in nats.
	largestBonus = 30
)

// blend says how the heads' outputs and the plain model's scores are put together. Each knows much that the others
// have already counted.
type blend struct {
	shipped, own float32
	// offsets, in nats, make up for the best parse leaving out an exon whose chance is spread over several choices.
	offsets        [kinds]float32
	coding, intron float64
}

// The plain model is the weaker in a sparse genome, so there the network has more say.
var (
	compactBlend = blend{0.4, 0.7, [kinds]float32{startKind: -0.5, donorKind: 0.35, acceptorKind: 0.35}, 0.85, 1}
	sparseBlend  = blend{0.8, 1.1, [kinds]float32{startKind: 0.7, donorKind: 0.7, acceptorKind: 0.7}, 0.85, 0.3}
)

var batches = sync.Pool{New: func() any { return new(batch) }}

// examplesOf lists every choice of a lattice.
func examplesOf(ctx context.Context, l *parse.Lattice, threads int) ([]example, error) {
	sources := make([]*source, len(l.Lists))
	if err := parallel.Each(ctx, threads, len(sources), func(i int) { sources[i] = newSource(l, i) }); err != nil {
		return nil, err
	}
	count := 0
	for _, list := range l.Lists {
		count += len(list.Choices)
	}
	examples := make([]example, 0, count)
	for _, s := range sources {
		for choice := range s.list.Choices {
			examples = append(examples, example{s, choice})
		}
	}
	return examples, nil
}

// describeAll passes the examples to use in batches, each with the index of its first example.
func (n *Network) describeAll(ctx context.Context, examples []example, options decode.Options, use func(b *batch, first int)) error {
	return parallel.Each(ctx, options.Threads, (len(examples)+scoredAtOnce-1)/scoredAtOnce, func(i int) {
		b, _ := batches.Get().(*batch)
		b.Kernels, b.examples = matrix.For(options.Backend.String()), examples[i*scoredAtOnce:min(len(examples), (i+1)*scoredAtOnce)]
		b.describe(n, false, nil)
		use(b, i*scoredAtOnce)
		b.examples = nil
		batches.Put(b)
	})
}

// Score sets the bonus of each choice of a lattice.
func (n *Network) Score(ctx context.Context, l *parse.Lattice, options decode.Options) error {
	examples, err := examplesOf(ctx, l, options.Threads)
	if err != nil {
		return err
	}
	return n.score(ctx, l, examples, options)
}

func (n *Network) score(ctx context.Context, l *parse.Lattice, examples []example, options decode.Options) error {
	mix := compactBlend
	if l.Sparse() {
		mix = sparseBlend
	}
	l.Discount(mix.coding, mix.intron)
	return n.describeAll(ctx, examples, options, func(b *batch, _ int) {
		b.runHeads(n)
		for i, e := range b.examples {
			shipped, own := b.outputs(i)
			bonus := float32(mix.shipped**shipped) + float32(mix.own*(*own-n.centre[e.kind(e.choice)])) + mix.offsets[e.kind(e.choice)]
			e.list.Choices[e.choice].Bonus = min(max(bonus, -largestBonus), largestBonus)
		}
	})
}
