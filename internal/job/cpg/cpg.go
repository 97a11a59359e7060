// Package cpg finds CpG islands, with a model whose other states are trained on the genome itself.
package cpg

import (
	"context"
	"fmt"
	"io"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/internal/job/custom"
	"github.com/annotate/annotate/train"
)

// What is reported must also meet the definition of Gardiner-Garden and Frommer (1987).
const (
	minLength = 200 // bases
	minGC     = 0.5
	minRatio  = 0.6
)

// minTraining is the fewest bases from which the states' 4,096 words can be learned.
const minTraining = 1_000_000

var schedule = train.Schedule{MinRounds: 3, MaxRounds: 15, Tolerance: 0.02}

// Island is the bases Start up to End of a sequence, counted from 0.
type Island struct {
	SeqID      string
	Start, End int
	Counts
}

// WriteBED writes the island as a row of BED6, followed by its CpGs, GC content and observed/expected CpG.
func (i Island) WriteBED(out io.Writer, number int) error {
	_, err := fmt.Fprintf(out, "%s\t%d\t%d\tisland%d\t0\t.\t%d\t%.1f\t%.2f\n", i.SeqID, i.Start, i.End, number, i.CpG, 100*i.GC(), i.Ratio())
	return err
}

// Finder finds the islands of one genome.
type Finder struct {
	// Warnings are sentences on why the islands may mislead.
	Warnings []string

	model   *custom.Model
	options decode.Options
}

// Train learns the genome from which the sample was taken.
func Train(ctx context.Context, sample *Sample, options decode.Options, progress func(train.Round)) (*Finder, error) {
	f := &Finder{model: startingModel(), options: options}
	var sequences []custom.Sequence
	var all Counts
	for _, piece := range sample.pieces {
		sequences = append(sequences, f.model.FromDNA("", piece))
		all.add(piece)
	}
	if all.Bases < minTraining {
		f.Warnings = append(f.Warnings, fmt.Sprintf("There are only %d bases, too few to train on, so the starting model is used. "+
			"It suits mammals, but cannot tell young repeats from islands.", all.Bases))
	}
	// A short input may be one island, and says little of the genome.
	if all.Bases >= minTraining/100 && all.Ratio() >= minRatio {
		f.Warnings = append(f.Warnings, fmt.Sprintf("This DNA is not short of CpG (observed/expected %.2f; mammals have about 0.25). "+
			"Islands stand out only in a genome that methylation has depleted, so these are merely GC-rich stretches.", all.Ratio()))
	}
	if all.Bases < minTraining {
		return f, nil
	}
	_, _, err := f.model.Train(ctx, sequences, custom.Training{Options: options, Schedule: schedule, Progress: progress})
	return f, err
}

// Find returns the islands of some records, in order. None holds a base other than A, C, G or T.
func (f *Finder) Find(ctx context.Context, records []fasta.Record) ([]Island, error) {
	type place struct{ record, start int }
	var places []place
	var sequences []custom.Sequence
	for i, record := range records {
		for start, bases := range clearStretches(record.Bases) {
			places, sequences = append(places, place{i, start}), append(sequences, f.model.FromDNA(record.ID, bases))
		}
	}
	paths, err := f.model.Decode(ctx, sequences, f.options)
	if err != nil {
		return nil, err
	}
	var islands []Island
	for i, path := range paths {
		record, offset := records[places[i].record], places[i].start
		for _, s := range path.Segments {
			if s.State != island || s.End-s.Start < minLength {
				continue
			}
			found := Island{SeqID: record.ID, Start: offset + s.Start, End: offset + s.End}
			if found.add(record.Bases[found.Start:found.End]); found.GC() >= minGC && found.Ratio() >= minRatio {
				islands = append(islands, found)
			}
		}
	}
	return islands, nil
}
