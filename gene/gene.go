// Package gene finds protein-coding genes from DNA alone. It trains a hidden semi-Markov model on
// the genome itself, and predicts with it:
//
//	var sample gene.Sample
//	for _, record := range genome {
//		sample.Add(record)
//	}
//	model, err := gene.Train(ctx, &sample, gene.Options{})
//	...
//	genes, err := model.Predict(ctx, genome, gene.Options{})
package gene

import (
	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/train"
)

// Domain chooses the gene grammar.
type Domain string

// The domains. Bacteria, archaea, their viruses and organelles take the prokaryote grammar.
const (
	Prokaryote Domain = "prokaryote"
	Eukaryote  Domain = "eukaryote"
)

// Options steer training and prediction. The zero value detects what it can and uses all cores.
// Prediction ignores Domain, Code, Meta and Progress. Threads and Backend never change a result.
type Options struct {
	// Domain is detected if empty.
	Domain Domain
	// Code is an NCBI genetic code. Zero means 1 for eukaryotes, and 11, 4, 15 or 25, as detected, for prokaryotes.
	Code int
	// Meta says that the input is a mixture of prokaryotes.
	Meta bool
	// Threads is the most cores to use. Zero means all that the process may use.
	Threads int
	// Backend supplies the decoder's kernels.
	Backend accel.Backend
	// Progress, unless nil, is called after each round of training.
	Progress func(train.Round)
	// NoNetwork leaves out the site network, so that a eukaryote gets the plain hidden semi-Markov model.
	NoNetwork bool
	// Evidence, unless nil, guides a eukaryote's training and genes. Prokaryotes do not use it.
	Evidence *Evidence
	// Isoforms adds further coding transcripts to a gene where the Evidence supports them.
	Isoforms bool
}

func (o Options) decoding() decode.Options {
	return decode.Options{Threads: o.Threads, Backend: o.Backend}
}

// CheckCode refuses a number that is not an NCBI genetic code with unambiguous stops.
func CheckCode(code int) error {
	_, err := dna.NewCode(code)
	return err
}
