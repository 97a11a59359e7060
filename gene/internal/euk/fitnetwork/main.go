// Command fitnetwork makes the site network's shipped weights, from the training sets of a data folder:
//
//	go run ./gene/internal/euk/fitnetwork DATA gene/internal/euk/network/weights.bin
//
// Each set is a folder with genome.fa.gz and ref.gff3.gz. The same data gives the same bytes.
package main

import (
	"context"
	"log"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene/internal/dna"
	"github.com/annotate/annotate/gene/internal/euk"
	"github.com/annotate/annotate/gene/internal/euk/network"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/gff"
)

const (
	steps      = 24_000
	pieceBases = 500_000 // as in a sample
)

type set struct {
	name    string
	curated bool
	network.Teacher
	leastSure float64
}

// trainingSets are the only references that shipped weights may be fitted to. The mammal has the most to learn,
// so it is drawn from most. The references of the alga and the rapeseed are the least sure.
func trainingSets() []set {
	of := func(name string, share int, curated bool) set {
		return set{name: name, curated: curated, Teacher: network.Teacher{Share: share}}
	}
	return []set{
		of("human_hg19_chr20", 7, true), of("human_hg19_chrX_70mb", 5, true), of("c_elegans_X", 4, true), of("b_napus", 3, false),
		of("c_neoformans_chr1_2", 2, true), of("b_bovis", 2, true), of("s_cerevisiae", 1, true), of("o_tauri", 1, false),
	}
}

func main() {
	if len(os.Args) != 3 {
		log.Fatal("usage: fitnetwork DATA WEIGHTS")
	}
	if err := run(context.Background(), os.Args[1], os.Args[2]); err != nil {
		log.Fatal(err)
	}
}

func run(ctx context.Context, data, out string) error {
	sets := trainingSets()
	var teachers []network.Teacher
	for i := range sets {
		if err := sets[i].prepare(ctx, data); err != nil {
			return err
		}
		teachers = append(teachers, sets[i].Teacher)
		log.Printf("listed the sites of %s", sets[i].name)
	}
	n, err := network.Fit(ctx, teachers, steps, decode.Options{}, func(step int, missed float64) {
		log.Printf("step %d of %d: mean error %.4f", step, steps, missed)
	})
	if err == nil {
		err = calibrate(ctx, n, sets)
	}
	if err != nil {
		return err
	}
	return os.WriteFile(out, n.Weights(), 0o644)
}

// prepare self-trains a plain model on a set, as a user's run would, and lists its likely sites.
func (s *set) prepare(ctx context.Context, data string) error {
	sequences, pieces, err := s.read(filepath.Join(data, s.name))
	if err != nil {
		return err
	}
	m, _, err := euk.Train(ctx, grammar.Training{Pieces: pieces}, euk.Extras{NoNetwork: true})
	if err != nil {
		return err
	}
	s.leastSure = m.Weights.LeastSure
	s.Lattice, err = m.Lattice(ctx, sequences, nil, decode.Options{})
	return err
}

// read sets the reference genes, and returns the sequences, and the same in shuffled pieces.
func (s *set) read(folder string) (sequences, pieces []dna.Seq, err error) {
	records, err := fasta.ReadFile(filepath.Join(folder, "genome.fa.gz"))
	if err != nil {
		return nil, nil, err
	}
	genes, err := gff.ReadFile(filepath.Join(folder, "ref.gff3.gz"))
	if err != nil {
		return nil, nil, err
	}
	s.Genes = make([][]grammar.Gene, len(records))
	for i, record := range records {
		sequences = append(sequences, dna.Encode(record.Bases))
		pieces = slices.AppendSeq(pieces, slices.Chunk(sequences[i], pieceBases))
		for _, g := range genes {
			if g.SeqID == record.ID {
				s.Genes[i] = append(s.Genes[i], grammar.Gene{Gene: g})
			}
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(pieces), func(i, j int) { pieces[i], pieces[j] = pieces[j], pieces[i] })
	return sequences, pieces, nil
}
