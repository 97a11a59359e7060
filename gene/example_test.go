package gene_test

import (
	"context"
	"fmt"
	"log"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
)

func Example() {
	genome, err := fasta.ReadFile("../testdata/archaeon.fa.gz")
	if err != nil {
		log.Fatal(err)
	}
	var sample gene.Sample
	for _, record := range genome {
		sample.Add(record)
	}
	model, err := gene.Train(context.Background(), &sample, gene.Options{})
	if err != nil {
		log.Fatal(err)
	}
	genes, err := model.Predict(context.Background(), genome, gene.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("a %s with code %d and about %d00 genes\n", model.Domain(), model.Code(), (len(genes[0])+50)/100)
	// Output: a prokaryote with code 11 and about 1800 genes
}
