// Package output writes files that appear whole or not at all. Each is written beside its
// destination under a hidden name, and takes its own name only when all of it is on the disk.
package output

import (
	"bufio"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/klauspost/compress/gzip"
)

const bufferSize = 1 << 16 // bytes

// Set is the outputs of one run. They take their names together, in [Set.Commit].
type Set struct {
	// BeforeHiddenFile, unless nil, is called before each file that [Set.Discard] would have to remove.
	BeforeHiddenFile func()

	mutex     sync.Mutex // Discard may come from a signal handler
	inputs    []fs.FileInfo
	files     []*File
	targets   map[string]bool
	streams   []*File // the files without a target
	discarded bool
}

// File is one buffered output. A failed write is remembered, and fails the commit too.
type File struct {
	*bufio.Writer
	name   string // as the user gave it
	file   *os.File
	zip    *gzip.Writer // nil unless the name ends in .gz
	target string       // empty for what cannot be replaced: standard output, a pipe, a device
	old    fs.FileInfo  // what had the name before, if anything
}

// Protect names inputs, which no output may replace. "-" is standard input.
func (s *Set) Protect(paths ...string) {
	for _, path := range paths {
		info, err := os.Stat(path)
		if path == "-" {
			info, err = os.Stdin.Stat()
		}
		if err == nil && info.Mode().IsRegular() {
			s.inputs = append(s.inputs, info)
		}
	}
}

// Create starts an output. An empty path or "-" is standard output. A name that ends in .gz
// is compressed. Call it before the work, so that a bad path costs no waiting.
func (s *Set) Create(path string) (*File, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	f := &File{name: path}
	if path == "" || path == "-" {
		f.name, f.file = "standard output", os.Stdout
	}
	if err := s.open(f); err != nil {
		return nil, f.failure(err)
	}
	var sink io.Writer = namedWriter{f}
	if strings.HasSuffix(path, ".gz") {
		f.zip = gzip.NewWriter(sink)
		sink = f.zip
	}
	f.Writer = bufio.NewWriterSize(sink, bufferSize)
	s.add(f)
	return f, nil
}

func (s *Set) add(f *File) {
	s.files = append(s.files, f)
	if f.target == "" {
		s.streams = append(s.streams, f)
		return
	}
	if s.targets == nil {
		s.targets = map[string]bool{}
	}
	s.targets[f.target] = true
}

func (s *Set) open(f *File) error {
	old, err := os.Stat(f.name)
	if f.file != nil {
		old, err = f.file.Stat()
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if f.file == nil {
		path, err := resolve(f.name)
		if err != nil && (old == nil || old.Mode().IsRegular()) {
			return err
		}
		if f.file = standardStream(path); (old == nil || old.Mode().IsRegular()) && !isDescriptor(path) {
			f.target = path
		}
	}
	f.old = old
	if err := s.refusal(f); err != nil {
		return err
	}
	switch {
	case f.file != nil:
		return nil
	case f.target == "":
		f.file, err = os.OpenFile(f.name, os.O_WRONLY|os.O_APPEND, 0)
		return err
	}
	if s.BeforeHiddenFile != nil {
		s.BeforeHiddenFile()
	}
	// The name is short and not the target's, which may be as long as names can be.
	hidden := filepath.Join(filepath.Dir(f.target), ".annotate-"+rand.Text()[:10]+".part")
	if f.file, err = os.OpenFile(hidden, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666); err == nil && old != nil {
		_ = f.file.Chmod(old.Mode().Perm()) // some file systems have no permissions to keep
	}
	return err
}

// refusal says why f may not be written, or is nil.
func (s *Set) refusal(f *File) error {
	old := f.old
	switch {
	case s.discarded:
		return errors.New("the run has ended")
	case slices.Contains([]string{".bz2", ".xz", ".zst", ".zip", ".bgz"}, filepath.Ext(f.name)):
		return errors.New("only gzip is written; end the name in .gz, or pipe the output to a compressor")
	case old != nil && old.IsDir():
		return errors.New("it is a folder")
	case f.target != "" && old != nil && old.Mode().Perm()&0o222 == 0:
		return errors.New("it is write-protected")
	}
	for _, in := range s.inputs {
		if old != nil && os.SameFile(in, old) {
			return errors.New("it is also an input; choose another name")
		}
	}
	if s.isTaken(f) {
		return errors.New("two outputs would go there")
	}
	if f.target != "" && old != nil {
		return mayWrite(f.target)
	}
	return nil
}

// isTaken reports whether another output goes where f would, under any name.
func (s *Set) isTaken(f *File) bool {
	others := s.streams // a run may have very many targets, but few streams
	if f.target == "" {
		others = s.files
	}
	return s.targets[f.target] || slices.ContainsFunc(others, func(other *File) bool {
		return other.file == f.file || os.SameFile(other.old, f.old) && !isNull(f.old)
	})
}

func isNull(info fs.FileInfo) bool {
	null, err := os.Stat(os.DevNull)
	return err == nil && os.SameFile(null, info)
}

// Finish puts all that was written on the disk, and frees the file's descriptor and buffers. The file
// still waits for [Set.Commit], which calls Finish itself: only a run with many outputs needs to.
func (f *File) Finish() error {
	if f.Writer == nil {
		return nil
	}
	if err := f.Flush(); err != nil {
		return err
	}
	if f.zip != nil {
		if err := f.zip.Close(); err != nil {
			return err
		}
	}
	if f.target != "" {
		if err := f.file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return f.failure(err)
		}
	}
	if f.file != os.Stdout && f.file != os.Stderr {
		if err := f.file.Close(); err != nil {
			return f.failure(err)
		}
	}
	f.Writer, f.zip = nil, nil
	return nil
}

// Commit gives the files their names. None is renamed unless all were written whole.
func (s *Set) Commit() error {
	for _, f := range s.files { // without the lock: a full pipe must not hold up Discard
		if err := f.Finish(); err != nil {
			return err
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.discarded {
		return errors.New("the run has ended")
	}
	for _, f := range s.files {
		if f.target == "" {
			continue
		}
		if err := os.Rename(f.file.Name(), f.target); err != nil {
			return f.failure(err)
		}
	}
	s.files = nil
	return nil
}

// Discard removes what has not been committed. It is safe to call twice, and from any goroutine.
func (s *Set) Discard() {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.discarded = true
	for _, f := range s.files {
		if f.target != "" {
			_ = f.file.Close() // Windows cannot remove an open file
			_ = os.Remove(f.file.Name())
		}
	}
}

// failure names the destination in place of the hidden file.
func (f *File) failure(err error) error {
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return fmt.Errorf("cannot write %s: %w", f.name, err)
}

// namedWriter is the unbuffered end of a File.
type namedWriter struct{ of *File }

func (w namedWriter) Write(p []byte) (int, error) {
	n, err := w.of.file.Write(p)
	if err != nil {
		err = w.of.failure(err)
	}
	return n, err
}
