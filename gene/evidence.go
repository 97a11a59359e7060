package gene

import (
	"context"
	"runtime"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk"
	"github.com/annotate/annotate/gene/internal/euk/hints"
	"github.com/annotate/annotate/internal/file/evidence"
	"github.com/annotate/annotate/internal/system/parallel"
)

// Evidence is what RNA-seq and protein alignments say about a genome's genes. Put it in the [Options]
// of both [Train] and [Model.Predict]. It is safe for concurrent use.
type Evidence evidence.Set

// ReadEvidence reads and sums files, of which "-" is standard input. Each is told by its content: BAM or SAM,
// STAR's SJ.out.tab, junctions in BED12, intron hints in GFF, StringTie's GTF, or miniprot's or spaln's GFF.
func ReadEvidence(ctx context.Context, paths ...string) (*Evidence, error) {
	set, err := evidence.Read(ctx, paths, evidence.Options{Threads: runtime.GOMAXPROCS(0)})
	return (*Evidence)(set), err
}

// Check refuses evidence that was made for another assembly or other sequence names, which would
// otherwise go unused in silence. Lesser doubts come as whole sentences.
func (e *Evidence) Check(genome []fasta.Record) (warnings []string, err error) {
	check := e.set().NewCheck()
	for _, record := range genome {
		check.Add(record.ID, record.Bases, record.Circular)
	}
	return check.Verdict()
}

func (e *Evidence) set() *evidence.Set { return (*evidence.Set)(e) }

// extras places the evidence, if any, on some sequences. place gives each one's record, and where in that it begins.
func (o Options) extras(ctx context.Context, sequences []dna.Seq, place func(i int) (id string, origin int)) (euk.Extras, error) {
	extras := euk.Extras{NoNetwork: o.NoNetwork, Isoforms: o.Isoforms}
	if o.Evidence == nil {
		return extras, nil
	}
	extras.Hints[0], extras.Hints[1] = o.Evidence.set().Size()
	extras.Evidence = make(hints.Tracks, len(sequences))
	err := parallel.Each(ctx, o.Threads, len(sequences), func(i int) {
		id, origin := place(i)
		given := o.Evidence.set().Of(id)
		if origin < 0 { // a circle, unrolled by as much at each end
			given = roundCircle(given, len(sequences[i])+2*origin)
		}
		extras.Evidence[i] = hints.NewTrack(sequences[i], given, origin)
	})
	return extras, err
}

// roundCircle repeats a circle's evidence as its DNA is repeated, so that a gene over the origin has all of its own.
func roundCircle(given evidence.Hints, length int) (all evidence.Hints) {
	const turns = 2 // the most that a margin holds
	for shift := -turns * length; shift <= turns*length; shift += length {
		for _, intron := range given.Introns {
			if intron.Start < length {
				intron.Start, intron.End = intron.Start+shift, intron.End+shift
				all.Introns = append(all.Introns, intron)
			}
		}
		for _, piece := range given.Coding {
			if piece.Start < length {
				piece.Start, piece.End = piece.Start+shift, piece.End+shift
				all.Coding = append(all.Coding, piece)
			}
		}
	}
	return all
}
