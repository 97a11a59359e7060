// Package prodigal does what Prodigal 2.6.3 is asked to do, with annotate's own model.
package prodigal

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
	"github.com/annotate/annotate/internal/file/input"
	"github.com/annotate/annotate/internal/file/output"
	"github.com/annotate/annotate/internal/file/prodigalfile"
	"github.com/annotate/annotate/internal/job/genome"
)

const (
	// defaultCode is Prodigal's. Callers that name no code translate by it, so no other is detected for one genome.
	defaultCode = 11
	// For a metagenome Prodigal itself chooses between that and mycoplasmaCode, whichever it is told, and callers rely on it.
	mycoplasmaCode = 4
)

// Job is one call of Prodigal.
type Job struct {
	Input string
	// Output is standard output if empty. The other three files are then not written.
	Output, Proteins, CDS, Starts string
	// Training, unless empty, is a model to use. If there is no such file, one is trained and saved, and no genes are written.
	Training   string
	Format     prodigalfile.Format
	ClosedEnds bool
	// Options give the threads, the back end, Meta, and the Code if one was named.
	Options gene.Options
	// Memory is how many bytes the process may use, and BatchBases how much is decoded at a time.
	Memory, BatchBases int
	// Version is annotate's.
	Version string
	// Warn is told what the user should know.
	Warn func(sentence string)
}

// Run writes the job's files among outputs.
func (j *Job) Run(ctx context.Context, outputs *output.Set) error {
	m, err := j.savedModel()
	if err != nil {
		return err
	}
	w := &prodigalfile.Writer{Format: j.Format, Version: j.Version}
	var training *bufio.Writer
	create := func(path string) *bufio.Writer {
		if path == "" || err != nil {
			return nil
		}
		var file *output.File
		if file, err = outputs.Create(path); err != nil {
			return nil
		}
		return file.Writer
	}
	w.Genes, w.Proteins, w.CDS, w.Starts = create(cmp.Or(j.Output, "-")), create(j.Proteins), create(j.CDS), create(j.Starts)
	if m == nil {
		training = create(j.Training)
	}
	if err != nil {
		return err
	}
	var sample gene.Sample
	g, err := genome.Read([]string{j.Input}, genome.Options{Memory: j.Memory, Visit: func(record fasta.Record) {
		if m == nil {
			sample.Add(record)
		}
	}})
	if err != nil {
		return err
	}
	defer g.Close()
	if g.All().Bases == 0 {
		return fmt.Errorf("%s: there are headers, but no bases", input.Name(j.Input))
	}
	if m == nil {
		if m, err = j.train(ctx, &sample); err != nil {
			return err
		}
	}
	if training != nil {
		return m.Save(training)
	}
	return j.predict(ctx, m, g, w)
}

// savedModel reads the training file, or returns nil if there is none yet.
func (j *Job) savedModel() (*gene.Model, error) {
	info, err := os.Stat(j.Training)
	if j.Training == "" || errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	}
	m, err := input.Parse(j.Training, func(text *input.Reader) (*gene.Model, error) { return gene.Load(text) })
	switch {
	case err != nil && info != nil && info.Size() == prodigalfile.TrainingFileBytes:
		return nil, fmt.Errorf("%s is a training file of Prodigal's own, which annotate cannot use; give -t a new name, and annotate will train and save its own", j.Training)
	case err != nil:
		return nil, err
	case m.Domain() != gene.Prokaryote:
		return nil, fmt.Errorf("%s holds a %s model, and Prodigal's formats are for prokaryotes; use it with 'annotate --model'", j.Training, m.Domain())
	case j.Options.Code != 0 && j.Options.Code != m.Code() && !m.Meta():
		j.Warn(fmt.Sprintf("-g is %d, but %s was trained with code %d, which is used.", j.Options.Code, j.Training, m.Code()))
	}
	return m, nil
}

func (j *Job) train(ctx context.Context, sample *gene.Sample) (*gene.Model, error) {
	options := j.Options
	options.Domain, options.Code = gene.Prokaryote, cmp.Or(options.Code, defaultCode)
	if options.Meta && (options.Code == defaultCode || options.Code == mycoplasmaCode) {
		options.Code = 0
	}
	m, err := gene.Train(ctx, sample, options)
	if err != nil {
		return nil, err
	}
	inProdigalsFlags := strings.NewReplacer("--meta", "-p meta", "--code", "-g", "--model", "-t", "pass --domain", "run annotate --domain")
	for _, sentence := range m.Warnings() {
		j.Warn(inProdigalsFlags.Replace(sentence))
	}
	return m, nil
}

func (j *Job) predict(ctx context.Context, m *gene.Model, g *genome.Genome, w *prodigalfile.Writer) error {
	request, number := prodigalfile.Request{ClosedEnds: j.ClosedEnds, AllStarts: w.Starts != nil}, 0
	for batch, err := range g.Batches(g.All(), j.BatchBases) {
		if err != nil {
			return err
		}
		sequences, err := m.Explain(ctx, batch, request, j.Options)
		if err != nil {
			return err
		}
		for i := range sequences {
			number++
			sequences[i].Number = number
			if err := w.Write(&sequences[i]); err != nil {
				return err
			}
		}
	}
	return nil
}
