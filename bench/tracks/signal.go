package main

import (
	"context"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/annotate/annotate/chromatin"
	"github.com/annotate/annotate/internal/hsmm"
	"github.com/annotate/annotate/internal/hsmm/hsmmtest"
)

const (
	// A mark has backgroundReads in a bin, and up to peakReads more. Both vary together by sharedVariance.
	backgroundReads, peakReads, sharedVariance = 1, 15, 0.3
	// smallShare makes the small input: 300,000 bins.
	smallShare = 50
	runs       = 3
)

// raceSignal times training and writing results, reading aside: on counts, on their binarized form, and on a small input.
func raceSignal(ctx context.Context) error {
	var inputs []*chromatin.Tracks
	for _, share := range []int{1, smallShare} {
		counts, binarized, err := simulateCounts(ctx, share)
		if err != nil {
			return err
		}
		inputs = append(inputs, counts, binarized)
	}
	seconds := make([][]float64, 3)
	for range runs {
		for i := range seconds {
			runtime.GC()
			start := time.Now()
			m, err := chromatin.Train(ctx, inputs[i], states, chromatin.Options{})
			if err == nil {
				_, err = m.WriteResults(ctx, inputs[i], chromatin.Results{Write: func(_ string, fill func(io.Writer) error) error { return fill(io.Discard) }})
			}
			if err != nil {
				return err
			}
			seconds[i] = append(seconds[i], time.Since(start).Seconds())
		}
	}
	median := func(i int) float64 { return slices.Sorted(slices.Values(seconds[i]))[runs/2] }
	fmt.Printf("counts, %d bins: %.1f s\n%.1f times as long as binarized (%.1f s)\n%.1f times as long as %d bins (%.1f s)\n",
		inputs[0].Bins(), median(0), median(0)/median(1), median(1), median(0)/median(2), inputs[2].Bins(), median(2))
	return nil
}

// simulateCounts draws one part in share of the genome, and binarizes it at the Poisson tail of 1e-4.
func simulateCounts(ctx context.Context, share int) (counts, binarized *chromatin.Tracks, err error) {
	random := rand.New(rand.NewPCG(1, 1))
	chain, means := randomModel(random)
	for _, row := range means {
		for mark, p := range row {
			row[mark] = backgroundReads + peakReads*p
		}
	}
	var names []string
	reads, totals := make([][][]uint8, chromosomes), make([]float64, marks) // [chromosome][mark][bin]
	bins := 0
	for i := range reads {
		length := (longestBins - i*stepBins) / share
		names, bins = append(names, fmt.Sprintf("chr%d", i+1)), bins+length
		for mark, column := range hsmmtest.Counts(random, means, sharedVariance, hsmmtest.Path(random, &chain, length)) {
			reads[i], totals[mark] = append(reads[i], make([]uint8, length)), totals[mark]+hsmm.Sum(column)
			for bin, count := range column {
				reads[i][mark][bin] = uint8(min(count, 255))
			}
		}
	}
	var signals []*chromatin.Signal
	thresholds := make([]uint8, marks)
	for mark := range marks {
		for (distuv.Poisson{Lambda: totals[mark] / float64(bins)}).Survival(float64(thresholds[mark])) >= 1e-4 {
			thresholds[mark]++
		}
		signal, err := chromatin.Measurement{
			Cell: "cell", Mark: fmt.Sprintf("m%02d", mark+1), Kind: chromatin.Counts, Chromosomes: names,
			Read: func(name string) (values, _ []float64) {
				for _, count := range reads[slices.Index(names, name)][mark] {
					values = append(values, float64(count))
				}
				return values, nil
			},
		}.Pack()
		if err != nil {
			return nil, nil, err
		}
		signals = append(signals, signal)
	}
	if binarized, err = binarize(ctx, names, reads, thresholds); err != nil {
		return nil, nil, err
	}
	counts, err = chromatin.Join(signals)
	return counts, binarized, err
}

func binarize(ctx context.Context, names []string, reads [][][]uint8, thresholds []uint8) (*chromatin.Tracks, error) {
	folder, err := os.MkdirTemp("", "tracks")
	if err != nil {
		return nil, err
	}
	defer func() { _ = os.RemoveAll(folder) }()
	var paths []string
	for i, name := range names {
		text := hsmmtest.Binarized(nil, "cell", name, hsmm.NewMatrix(1, marks), nil) // the header
		for bin := range reads[i][0] {
			for mark, threshold := range thresholds {
				text = append(text, "01"[min(reads[i][mark][bin]/threshold, 1)], '\t')
			}
			text[len(text)-1] = '\n'
		}
		paths = append(paths, filepath.Join(folder, name))
		if err := os.WriteFile(paths[i], text, 0o666); err != nil {
			return nil, err
		}
	}
	return chromatin.Read(ctx, paths, 0)
}
