package biogo_test

import (
	"compress/gzip"
	"context"
	"fmt"
	"log"
	"os"

	"github.com/biogo/biogo/alphabet"
	"github.com/biogo/biogo/feat"
	"github.com/biogo/biogo/io/seqio/fasta"
	"github.com/biogo/biogo/seq"
	"github.com/biogo/biogo/seq/linear"

	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/gene/biogo"
)

func ExampleAnnotate() {
	file, err := os.Open("../../testdata/archaeon.fa.gz")
	check(err)
	text, err := gzip.NewReader(file)
	check(err)
	chromosome, err := fasta.NewReader(text, linear.NewSeq("", nil, alphabet.DNAredundant)).Read()
	check(err)
	check(file.Close())

	genes, model, err := biogo.Annotate(context.Background(), []seq.Sequence{chromosome}, gene.Options{})
	check(err)

	longest := genes[0]
	for _, g := range genes {
		if g.Len() > longest.Len() {
			longest = g
		}
	}
	strand, _ := feat.BaseOrientationOf(longest)
	fmt.Println(model.Domain())
	fmt.Printf("the longest gene has %d kb, from %s:%d, on the %v strand\n", longest.Len()/1000, longest.Location().Name(), longest.Start(), strand)
	// Output:
	// prokaryote
	// the longest gene has 5 kb, from NC_000916.1:635704, on the reverse strand
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
