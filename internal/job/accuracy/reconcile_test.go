package accuracy

import (
	"reflect"
	"strings"
	"testing"

	"github.com/annotate/annotate/gff"
)

// spaced returns a file with 20 genes on each sequence, on alternate strands, less some bases at their 3' ends.
func spaced(name string, less int, sequences ...string) File {
	f := File{Name: name}
	for _, seqID := range sequences {
		for i := range 20 {
			exon := gff.Exon{Start: 1000 * i, End: 1000*i + 300 - less}
			if i%2 == 1 {
				exon.Start, exon.End = exon.Start+less, exon.End+less
			}
			f.Genes = append(f.Genes, gff.Gene{SeqID: seqID, Reverse: i%2 == 1, Exons: []gff.Exon{exon}})
		}
	}
	return f
}

func TestReconcileSaysWhatDiffers(t *testing.T) {
	for _, test := range []struct {
		reference, predicted File
		want                 string
		same                 bool
	}{
		{spaced("r", 0, "1", "2"), spaced("p", 0, "1", "2"), "", true},
		{spaced("r", 6, "1"), spaced("p", 0, "1"), "", false},
		{spaced("r", 3, "1"), spaced("p", 0, "1"), "r leaves stop codons out: 20 of", true},
		{spaced("r", 0, "1"), spaced("p", 3, "1"), "p leaves stop codons out: 20 of", true},
		{spaced("r", 0, "1", "chr2"), spaced("p", 0, "1", "2"), `20 of the 40 transcripts of r lie on sequences, such as "chr2", where p has none`, false},
		{spaced("r", 0, "chr1"), spaced("p", 0, "1"), "the files have no sequence name in common", false},
	} {
		said := ""
		if err := Reconcile(test.reference, test.predicted, func(warning string) { said += warning }); err != nil {
			said += err.Error()
		}
		same := reflect.DeepEqual(test.reference.Genes, test.predicted.Genes)
		if !strings.HasPrefix(said, test.want) || (said == "") != (test.want == "") || same != test.same {
			t.Errorf("got %q, and the same genes: %v; want %q", said, same, test.want)
		}
	}
}
