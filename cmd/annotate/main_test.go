package main

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// samples is the folder of the sample genomes.
var samples, _ = filepath.Abs("../../testdata")

// quickRuns spares every run under the race detector a second of sleep at its end,
// and half a second of clearing the huge pages at its start.
var quickRuns = map[string]string{"GORACE": "atexit_sleep_ms=0", "GOMEMLIMIT": "off"}

// TestMain puts this binary on the PATH as "annotate", so that tests run it as users do.
func TestMain(m *testing.M) {
	for name, value := range quickRuns {
		_ = os.Setenv(name, value)
	}
	if filepath.Base(os.Args[0]) == prodigalName { // testscript would put this name on the PATH, over the real Prodigal
		main()
	}
	testscript.Main(m, map[string]func(){"annotate": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("TESTDATA", samples)
			for name, value := range quickRuns {
				env.Setenv(name, value)
			}
			return nil
		},
	})
}

// outcome is what a run of the program left.
type outcome struct {
	stdout, stderr string
	code           int
}

// attempt runs a command that may fail.
func attempt(t *testing.T, command *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	command.Stdout, command.Stderr = &stdout, &stderr
	if err := command.Run(); command.ProcessState == nil {
		t.Fatal(err)
	}
	return outcome{stdout.String(), stderr.String(), command.ProcessState.ExitCode()}
}

// annotate runs the program, which must succeed.
func annotate(t *testing.T, args ...string) outcome {
	t.Helper()
	result := attempt(t, exec.Command("annotate", args...))
	if result.code != 0 {
		t.Fatalf("annotate %q exited with %d:\n%s", args, result.code, result.stderr)
	}
	return result
}

// expectFailure checks the exit code and the message, and that no result was written.
func (o outcome) expectFailure(t *testing.T, code int, message string) {
	t.Helper()
	if o.code != code || o.stdout != "" || !strings.Contains(o.stderr, message) {
		t.Errorf("got exit %d, output %.60q and\n%swant exit %d, no output and %q", o.code, o.stdout, o.stderr, code, message)
	}
}

// tempFile returns the path of a new file, alone in its folder.
func tempFile(t *testing.T, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	if err := os.WriteFile(path, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

func fileText(t *testing.T, path string) string {
	t.Helper()
	content, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}
