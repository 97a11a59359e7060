package gene

import (
	"reflect"
	"strings"
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gff"
)

func TestAStopCodonThatIsLeftOutIsAdded(t *testing.T) {
	// A gene on each strand, each followed by a second stop codon.
	const unit, repeats = "ATGGCCAAATAATGA" + "TCATTATTTGGCCAT", 10
	var given []gff.Gene
	var want []gff.Exon
	for i := range repeats {
		at, less := i*len(unit), 3*(i%2)
		given = append(given,
			gff.Gene{SeqID: "c", Exons: []gff.Exon{{Start: at, End: at + 12 - less}}},
			gff.Gene{SeqID: "c", Reverse: true, Exons: []gff.Exon{{Start: at + 18 + less, End: at + 30}}})
		want = append(want, gff.Exon{Start: at, End: at + 12}, gff.Exon{Start: at + 18, End: at + 30})
	}
	sample := NewSampleWithGenes(given)
	sample.Add(fasta.Record{ID: "c", Bases: []byte(strings.Repeat(unit, repeats))})
	code, _ := dna.NewCode(11)
	kept, note, err := sample.known.usable(sample.pieces, code, Prokaryote)
	if err != nil || note != "" {
		t.Fatal(note, err)
	}
	var got []gff.Exon
	for _, g := range kept[0] {
		got = append(got, g.Exons...)
	}
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
