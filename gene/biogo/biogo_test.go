package biogo_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/biogo/alphabet"
	"github.com/biogo/biogo/feat"
	biogene "github.com/biogo/biogo/feat/gene"
	"github.com/biogo/biogo/seq"
	"github.com/biogo/biogo/seq/linear"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/gene/biogo"
	"github.com/annotate/annotate/gff"
)

func TestRecordKeepsWhatTheSequenceSays(t *testing.T) {
	const letters = "ACGUacguRYnXx"
	plain, read := linear.NewSeq("p", []alphabet.Letter(letters), alphabet.RNA), linear.NewQSeq("p", nil, nil, alphabet.Sanger)
	if err := read.AppendLetters([]alphabet.Letter(letters)...); err != nil {
		t.Fatal(err)
	}
	for _, a := range []*seq.Annotation{&plain.Annotation, &read.Annotation} {
		a.Desc, a.Conform, a.Offset = "a plasmid", feat.Circular, 100
	}
	want := fasta.Record{ID: "p", Description: "a plasmid", Bases: []byte("ACGTacgtRYnNn"), Circular: true}
	for _, sequence := range []seq.Sequence{plain, read} {
		if got, err := biogo.Record(sequence); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%T gives %+v, error %v", sequence, got, err)
		}
	}
}

func TestWhatIsNotDNAIsRefused(t *testing.T) {
	spoilt := linear.NewSeq("s", []alphabet.Letter("AR"), alphabet.DNA)
	spoilt.RevComp() // alphabet.DNA has no partner for R
	for words, sequence := range map[string]seq.Sequence{
		"is protein":           linear.NewSeq("s", []alphabet.Letter("MAGAT"), alphabet.Protein),
		`"-" at position 2`:    linear.NewSeq("s", []alphabet.Letter("AC-GT"), alphabet.DNAgapped),
		`"E" at position 1`:    linear.NewSeq("s", []alphabet.Letter("ME"), alphabet.DNA),
		`"\xd2" at position 0`: spoilt,
	} {
		if _, _, err := biogo.Annotate(t.Context(), []seq.Sequence{sequence}, gene.Options{}); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("got error %v, want %s", err, words)
		}
	}
}

func transcript(id string, reverse bool, edges ...int) gff.Gene {
	g := gff.Gene{ID: id, Reverse: reverse}
	for pair := range slices.Chunk(edges, 2) {
		g.Exons = append(g.Exons, gff.Exon{Start: pair[0], End: pair[1]})
	}
	return g
}

func TestFeaturesLieWhereBiogoLooksForThem(t *testing.T) {
	contig := linear.NewSeq("c", make([]alphabet.Letter, 500), alphabet.DNA)
	contig.Offset = 1000
	features, err := biogo.Features(contig, []gff.Gene{
		transcript("a", false, 3, 12), transcript("b", true, 120, 130, 200, 220), transcript("b", true, 100, 130, 210, 240),
	})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, f := range features {
		got = append(got, fmt.Sprint(f.Name(), " ", f.Start(), f.End()))
		for _, part := range biogene.TranscriptsOf(f.(feat.Set)) {
			line := fmt.Sprint(part.Name(), " ", feat.OrientationWithin(part, contig), part.(*biogene.CodingTranscript).CDS().Len())
			for _, exon := range part.Exons() {
				start, _ := feat.BasePositionOf(exon, 0)
				line += fmt.Sprintf(" %d+%d", start, exon.Len())
			}
			got = append(got, line)
		}
	}
	want := []string{"a 3 12", "a.t1 forward 9 1003+9", "b 100 240", "b.t1 reverse 100 1120+10 1200+20", "b.t2 reverse 140 1100+30 1210+30"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	for _, faulty := range []gff.Gene{transcript("none", false), transcript("overlapping", false, 0, 10, 5, 20)} {
		if _, err := biogo.Features(contig, []gff.Gene{faulty}); err == nil {
			t.Errorf("%s was accepted", faulty.ID)
		}
	}
}
