// Package genome reads the files of one genome, as often as the work needs. The first pass
// checks everything, so a fault is found before any result is written. A small genome then stays
// in memory; a large one is read again, and standard input from a copy.
package genome

import (
	"errors"
	"fmt"
	"io"
	"os"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/internal/file/input"
)

// defaultHeld is the largest genome that stays in memory, in bytes: every prokaryote and most fungi.
const defaultHeld = 48 << 20

// recordCost is what a record takes beyond its bases, in bytes: its name and the slices that hold its genes.
const recordCost = 128

// bytesPerBase is the memory that a sequence needs at the least: as read, as encoded for decoding,
// and twice more for the next one, which is being read meanwhile.
const bytesPerBase = 4

// Options say how to read a genome.
type Options struct {
	// Circular makes every sequence circular, whatever its header says.
	Circular bool
	// Mask, unless nil, gives regions to put in lower case.
	Mask *Mask
	// Memory, unless 0, is how many bytes the process may use. A sequence that cannot fit is refused.
	Memory int
	// Visit, unless nil, is shown each record during the first pass.
	Visit func(fasta.Record)
	// Progress, unless nil, is told of each stretch of bytes that the first pass reads.
	Progress func(bytes int)

	held int // overrides defaultHeld
}

// Genome is a set of sequences with distinct ids.
type Genome struct {
	options Options
	files   []*file
	opening opening
	lengths []int
	held    []fasta.Record // all the records, or nil if they are too large
	size    int            // in bytes, were all held
}

type file struct {
	path    string
	copy    *spool // nil if the file can be opened again
	records int
}

// place is where an id was first seen.
type place struct{ file, line int }

// Read makes the first pass over some files, of which "-" is standard input. Close the result.
func Read(paths []string, options Options) (*Genome, error) {
	if options.held == 0 {
		options.held = defaultHeld
	}
	g := &Genome{options: options}
	seen := map[string]place{}
	for _, path := range paths {
		if err := g.survey(path, seen); err != nil {
			g.Close()
			return nil, err
		}
	}
	if err := g.judgeCase(); err != nil {
		g.Close()
		return nil, err
	}
	return g, nil
}

func (g *Genome) survey(path string, seen map[string]place) error {
	raw, err := input.OpenRaw(path)
	if err != nil {
		return err
	}
	defer raw.Close() //nolint:errcheck // It was only read.
	f := &file{path: path}
	g.files = append(g.files, f)
	var source io.Reader = raw
	if info, err := os.Stat(path); path == input.Stdin || err != nil || !info.Mode().IsRegular() {
		f.copy = &spool{memory: g.options.held}
		source = io.TeeReader(source, f.copy)
	}
	if g.options.Progress != nil {
		source = io.TeeReader(source, counter(g.options.Progress))
	}
	reader := fasta.NewReader(source, input.Name(path))
	longest := g.options.Memory / bytesPerBase
	if longest > 0 {
		reader.Limit(longest)
	}
	for ; ; f.records++ {
		record, err := reader.Read()
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case errors.Is(err, fasta.ErrTooLong) && longest > 0 && longest < fasta.MaxLength:
			return fmt.Errorf("%w in the %d MB of memory that this process may use; allow it more", err, g.options.Memory>>20)
		case err != nil:
			return err
		}
		if first, ok := seen[record.ID]; ok {
			return &input.Error{Name: input.Name(path), Line: reader.Line(), Err: fmt.Errorf(
				"duplicate id %s, first seen on line %d of %s; the first word of each header must be unique",
				input.Excerpt(record.ID), first.line, input.Name(g.files[first.file].path))}
		}
		seen[record.ID] = place{len(g.files) - 1, reader.Line()}
		if err := g.admit(record); err != nil {
			return err
		}
	}
}

func (g *Genome) keep(record fasta.Record) error {
	if err := g.prepare(&record); err != nil {
		return err
	}
	g.lengths = append(g.lengths, len(record.Bases))
	if g.size += len(record.Bases) + recordCost; g.size <= g.options.held {
		g.held = append(g.held, record)
	} else {
		g.held = nil
	}
	if g.options.Visit != nil {
		g.options.Visit(record)
	}
	return nil
}

// Close frees the copies of pipes.
func (g *Genome) Close() {
	for _, f := range g.files {
		if f.copy != nil {
			f.copy.close()
		}
	}
}

// Span is the sequences From to To of a genome, counted from 0, To excluded.
type Span struct {
	From, To int
	Bases    int
}

// All is the whole genome.
func (g *Genome) All() Span { return g.Shard(0, 1) }

// Shard is one, counted from 0, of count spans that follow each other and have about equal
// numbers of bases. No sequence is cut, so a shard may be empty.
func (g *Genome) Shard(index, count int) Span {
	total := 1 // so that even an empty last sequence lies before the end
	for _, length := range g.lengths {
		total += length
	}
	var span Span
	before := 0
	for i, length := range g.lengths {
		switch shard := (before + length/2) * count / total; {
		case shard < index:
			span.From, span.To = i+1, i+1
		case shard == index:
			span.To, span.Bases = i+1, span.Bases+length
		}
		before += length
	}
	return span
}

type counter func(bytes int)

func (c counter) Write(p []byte) (int, error) {
	c(len(p))
	return len(p), nil
}
