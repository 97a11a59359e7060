package genome

import (
	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/internal/file/softmask"
)

// caseBit is set in a lower-case letter.
const caseBit = 'a' - 'A'

const (
	// openingBases is how much of a genome's start shows whether its lower case is only a style.
	openingBases = 1 << 20
	// longestRepeat is the length from which a sequence all in lower case is not believed to be all repeat.
	longestRepeat = 200_000
)

// opening holds a genome's first records, until their case can be judged.
type opening struct {
	records []fasta.Record
	bases   int
	judged  bool
	isStyle bool
}

// admit keeps a record of the first pass, or holds it back for the judgement.
func (g *Genome) admit(record fasta.Record) error {
	o := &g.opening
	if o.judged {
		return g.keep(record)
	}
	if o.records, o.bases = append(o.records, record), o.bases+len(record.Bases); o.bases < openingBases {
		return nil
	}
	return g.judgeCase()
}

// judgeCase ends the opening, unless that is done, and keeps its records.
func (g *Genome) judgeCase() error {
	if g.opening.judged {
		return nil
	}
	records := g.opening.records
	sequences := make([][]byte, len(records))
	for i, record := range records {
		sequences[i] = record.Bases
	}
	g.opening = opening{judged: true, isStyle: softmask.IsStyle(sequences...)}
	for _, record := range records {
		if err := g.keep(record); err != nil {
			return err
		}
	}
	return nil
}

// prepare applies the options to a record as read, and leaves only its repeats in lower case.
func (g *Genome) prepare(record *fasta.Record) error {
	if (g.opening.isStyle || len(record.Bases) >= longestRepeat) && softmask.IsStyle(record.Bases) {
		for i := range record.Bases {
			record.Bases[i] &^= caseBit
		}
	}
	record.SoftMasked, record.Circular = true, record.Circular || g.options.Circular
	if g.options.Mask == nil {
		return nil
	}
	return g.options.Mask.apply(*record)
}
