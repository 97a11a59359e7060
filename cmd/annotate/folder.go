package main

import (
	"fmt"
	"io"
	"os"
	"path/filepath"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/internal/file/output"
)

// folder is where a command with many results puts them.
type folder struct {
	path    string
	outputs *output.Set
}

func outFolderFlag() cli.Flag {
	return &cli.StringFlag{Name: "out", Aliases: []string{"o"}, TakesFile: true, Usage: "write the results into the folder `DIR` (required)"}
}

// openFolder makes the folder, if it is not there.
func (j *job) openFolder(path string) (folder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return folder{}, fmt.Errorf("cannot make the output folder: %w", err)
	}
	return folder{path, &j.outputs}, nil
}

// write adds a file, which appears together with the job's other outputs.
func (f folder) write(name string, fill func(io.Writer) error) error {
	path := filepath.Join(f.path, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	out, err := f.outputs.Create(path)
	if err != nil {
		return err
	}
	if err := fill(out); err != nil {
		return err
	}
	return out.Finish()
}
