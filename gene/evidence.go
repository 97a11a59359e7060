package gene

import (
	"context"
	"runtime"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/internal/file/evidence"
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
