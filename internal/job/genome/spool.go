package genome

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"os"
)

// spool keeps a copy of a pipe: its start in memory, and any more in a temporary file.
type spool struct {
	memory int // bytes
	head   [][]byte
	file   *os.File
	named  bool // the file is still to be removed
}

func (s *spool) Write(p []byte) (int, error) {
	if s.file == nil && len(p) <= s.memory {
		s.head, s.memory = append(s.head, bytes.Clone(p)), s.memory-len(p)
		return len(p), nil
	}
	if err := s.spill(p); err != nil {
		return 0, fmt.Errorf("cannot keep a copy of a large piped genome (%s); set TMPDIR to a folder with room, or name a file", err.Error())
	}
	return len(p), nil
}

func (s *spool) spill(p []byte) (err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "annotate-*"); err != nil {
			return err
		}
		// With no name, the file goes however the process ends. Windows refuses this.
		s.named = os.Remove(s.file.Name()) != nil
	}
	_, err = s.file.Write(p)
	return err
}

func (s *spool) reader() io.Reader {
	var parts []io.Reader
	for _, part := range s.head {
		parts = append(parts, bytes.NewReader(part))
	}
	if s.file != nil {
		parts = append(parts, io.NewSectionReader(s.file, 0, math.MaxInt64))
	}
	return io.MultiReader(parts...)
}

func (s *spool) close() {
	if s.file != nil {
		_ = s.file.Close()
	}
	if s.named {
		_ = os.Remove(s.file.Name())
	}
}
