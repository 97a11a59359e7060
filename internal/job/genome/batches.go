package genome

import (
	"errors"
	"io"
	"iter"
	"sync"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/internal/file/input"
)

var errChanged = errors.New("the file changed while it was being read")

// Batches yields the records of a span in order, in groups of about so many bases; a longer
// record ends its group. The next group is read while the caller works on this one.
func (g *Genome) Batches(span Span, bases int) iter.Seq2[[]fasta.Record, error] {
	return func(yield func([]fasta.Record, error) bool) {
		batches, done := make(chan []fasta.Record), make(chan struct{})
		var err error
		var reading sync.WaitGroup
		defer reading.Wait()
		defer close(done)
		reading.Go(func() {
			defer close(batches)
			err = g.gather(span, bases, func(batch []fasta.Record) bool {
				select {
				case batches <- batch:
					return true
				case <-done:
					return false
				}
			})
		})
		for batch := range batches {
			if !yield(batch, nil) {
				return
			}
		}
		if err != nil {
			yield(nil, err)
		}
	}
}

// gather groups records, and sends the groups until send returns false.
func (g *Genome) gather(span Span, bases int, send func([]fasta.Record) bool) error {
	var batch []fasta.Record
	size, index := 0, span.From
	return g.each(span, func(record fasta.Record) bool {
		batch, size, index = append(batch, record), size+len(record.Bases)+recordCost, index+1
		if size < bases && index < span.To {
			return true
		}
		full := batch
		batch, size = nil, 0
		return send(full)
	})
}

// each shows visit the records of a span, until it returns false.
func (g *Genome) each(span Span, visit func(fasta.Record) bool) error {
	if g.held != nil {
		for _, record := range g.held[span.From:span.To] {
			if !visit(record) {
				break
			}
		}
		return nil
	}
	first := 0 // the index of the file's first record
	for _, f := range g.files {
		if from, to := max(first, span.From), min(first+f.records, span.To); from < to {
			if more, err := g.reread(f, first, from, to, visit); !more {
				return err
			}
		}
		first += f.records
	}
	return nil
}

func (g *Genome) reread(f *file, first, from, to int, visit func(fasta.Record) bool) (more bool, err error) {
	raw, err := f.reopen()
	if err != nil {
		return false, err
	}
	defer raw.Close() //nolint:errcheck // It was only read.
	reader := fasta.NewReader(raw, input.Name(f.path))
	for index := first; index < to; index++ {
		record, err := reader.Read()
		if err == nil && index >= from {
			err = g.prepare(&record)
		}
		if errors.Is(err, io.EOF) || err == nil && len(record.Bases) != g.lengths[index] {
			err = &input.Error{Name: input.Name(f.path), Err: errChanged}
		}
		if err != nil || index >= from && !visit(record) {
			return false, err
		}
	}
	return true, nil
}

func (f *file) reopen() (io.ReadCloser, error) {
	if f.copy != nil {
		return io.NopCloser(f.copy.reader()), nil
	}
	return input.OpenRaw(f.path)
}
