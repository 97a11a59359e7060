package output

import (
	"errors"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"syscall"
	"testing"

	"github.com/annotate/annotate/internal/system/testtool"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, set *Set, path, text string) {
	t.Helper()
	f, err := set.Create(path)
	must(t, err)
	_, err = f.WriteString(text)
	must(t, err)
}

// expectFolder takes name=content pairs, in the order of their names.
func expectFolder(t *testing.T, want string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	must(t, err)
	var got []string
	for _, entry := range entries {
		content, err := os.ReadFile(entry.Name())
		must(t, err)
		got = append(got, entry.Name()+"="+string(content))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("the folder holds %q; want %s", got, want)
	}
}

func inFolderWithOldFile(t *testing.T) *Set {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("a", []byte("old"), 0o600))
	set := &Set{}
	t.Cleanup(set.Discard)
	return set
}

func TestCommitKeepsLinksAndPermissions(t *testing.T) {
	set := inFolderWithOldFile(t)
	must(t, os.Symlink("a", "link"))
	must(t, os.Symlink("b", "link2"))
	write(t, set, "link", "new")
	write(t, set, "link2", "more")
	must(t, set.Commit())
	expectFolder(t, "a=new b=more link=new link2=more")
	if info, err := os.Stat("a"); err != nil || info.Mode().Perm() != 0o600 {
		t.Errorf("got %v, %v; want the old file's permissions", info, err)
	}
}

func TestDiscardLeavesNoTrace(t *testing.T) {
	set := inFolderWithOldFile(t)
	write(t, set, "a", strings.Repeat("new", bufferSize))
	write(t, set, "b", "new")
	set.Discard()
	if set.Commit() == nil {
		t.Error("committed after a discard")
	}
	expectFolder(t, "a=old")
}

func TestOneFullDiskKeepsAllOldFiles(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip(err)
	}
	set := inFolderWithOldFile(t)
	write(t, set, "a", "new")
	write(t, set, "/dev/full", "new")
	if err := set.Commit(); !errors.Is(err, syscall.ENOSPC) || !strings.HasPrefix(err.Error(), "cannot write /dev/full: no space") {
		t.Errorf("got %v", err)
	}
	set.Discard()
	expectFolder(t, "a=old")
}

func TestRefusals(t *testing.T) {
	set := inFolderWithOldFile(t)
	must(t, os.Symlink("a", "soft"))
	must(t, os.Link("a", "hard"))
	must(t, os.Symlink("loop", "loop"))
	must(t, os.WriteFile("locked", nil, 0o444))
	set.Protect("a", "missing")
	write(t, set, "b", "")
	write(t, set, "", "")
	for path, want := range map[string]string{
		"./a": "also an input", "soft": "also an input", "hard": "also an input", "./b": "two outputs", "-": "two outputs",
		".": "is a folder", "none/c": "folder does not exist", "locked": "write-protected", "loop": "symbolic links", "c.xz": "only gzip",
	} {
		if _, err := set.Create(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", path, err, want)
		}
	}
}

func TestGzipByName(t *testing.T) {
	var set Set
	path := filepath.Join(t.TempDir(), "genes.gff.gz")
	write(t, &set, path, "text")
	must(t, set.Commit())
	if got := testtool.Run(t, nil, "gzip", "-dc", path); string(got) != "text" {
		t.Errorf("got %q", got)
	}
}

func TestOneStreamUnderTwoNames(t *testing.T) {
	set := inFolderWithOldFile(t)
	read, pipe, err := os.Pipe()
	must(t, err)
	file, err := os.OpenFile("a", os.O_WRONLY, 0)
	must(t, err)
	defer func() { must(t, errors.Join(read.Close(), pipe.Close(), file.Close())) }()
	nameOf := func(f *os.File) string { return "/dev/fd/" + strconv.Itoa(int(f.Fd())) }
	for first, second := range map[string]string{nameOf(pipe): nameOf(pipe), "a": nameOf(file)} {
		write(t, set, first, "")
		if _, err := set.Create(second); err == nil || !strings.Contains(err.Error(), "two outputs") {
			t.Errorf("%s after %s: got %v", second, first, err)
		}
	}
	write(t, set, os.DevNull, "")
	write(t, set, os.DevNull, "")
}

func TestFinishedFilesHoldNoBuffers(t *testing.T) {
	const files = 50
	set := inFolderWithOldFile(t)
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	for i := range files {
		f, err := set.Create(strconv.Itoa(i) + ".gz")
		must(t, err)
		must(t, f.Finish())
	}
	runtime.GC()
	runtime.ReadMemStats(&after)
	if each := (int(after.HeapAlloc) - int(before.HeapAlloc)) / files; each > bufferSize/4 {
		t.Errorf("each holds %d bytes", each)
	}
	must(t, set.Commit())
}
