package output

import (
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
	"testing"
)

func writeTo(t *testing.T, path, text string) {
	t.Helper()
	var set Set
	f, err := set.Create(path)
	must(t, err)
	f.WriteString(text)
	must(t, set.Commit())
}

func TestADescriptorIsAppendedToUnderAnyName(t *testing.T) {
	t.Chdir(t.TempDir())
	held, err := os.Create("all.gff")
	must(t, err)
	t.Cleanup(func() { must(t, held.Close()) })
	number := fmt.Sprint(held.Fd())
	must(t, os.Symlink("/dev/fd/"+number, "link"))
	must(t, os.Symlink("link", "link2"))
	must(t, os.Symlink("/dev/fd", "folder"))
	want := ""
	for _, path := range []string{"link", "link2", "folder/" + number, "//dev/./fd/" + number, fmt.Sprintf("/proc/%d/fd/%s", os.Getpid(), number)} {
		writeTo(t, path, path+"\n")
		want += path + "\n"
	}
	if got, _ := os.ReadFile("all.gff"); string(got) != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestALinkToStandardOutputIsStandardOutput(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Symlink("/dev/stdout", "link"))
	var set Set
	if f, err := set.Create("link"); err != nil || f.file != os.Stdout {
		t.Errorf("it is not: %v", err)
	}
}

func TestDotsAfterALinkLeadWhereTheSystemSays(t *testing.T) {
	root := t.TempDir()
	must(t, os.MkdirAll(filepath.Join(root, "a", "b"), 0o755))
	must(t, os.Symlink("a/b", filepath.Join(root, "short")))
	must(t, os.Symlink("short/../one", filepath.Join(root, "link")))
	writeTo(t, filepath.Join(root, "link"), "1")
	t.Chdir(filepath.Join(root, "short"))
	writeTo(t, "../two", "2")
	for _, name := range []string{"one", "two"} {
		_, err := os.Stat(filepath.Join(root, "a", name))
		must(t, err)
	}
}

func TestAFileThatOnlyOthersMayWriteIsRefused(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("theirs", []byte("old"), 0o600))
	must(t, os.Chmod("theirs", 0o644))
	if os.Geteuid() != 0 {
		must(t, os.Chmod("theirs", 0o464))
	}
	for _, folder := range []string{".", ".."} {
		must(t, os.Chmod(folder, 0o777))
	}
	if os.Geteuid() == 0 {
		const nobody = 65534
		runtime.LockOSThread()
		defer runtime.UnlockOSThread()
		_, _, _ = syscall.RawSyscall(syscall.SYS_SETFSUID, nobody, 0, 0) // for this thread alone
		defer syscall.RawSyscall(syscall.SYS_SETFSUID, 0, 0, 0)          //nolint:errcheck // it reports none
		must(t, os.WriteFile("mine", nil, 0o600))
		if info, _ := os.Stat("mine"); info.Sys().(*syscall.Stat_t).Uid != nobody {
			t.Skip("this system cannot change the user of one thread")
		}
	}
	var set Set
	defer set.Discard()
	if _, err := set.Create("theirs"); err == nil || !strings.Contains(err.Error(), "cannot write theirs: permission denied") {
		t.Errorf("got %v", err)
	}
}
