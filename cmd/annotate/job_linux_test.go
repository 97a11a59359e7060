package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/annotate/annotate/internal/system/testtool"
)

const earlier = "an earlier result\n"

// expectUntouched checks an output file after a failed run, and how many hidden files lie beside it.
func expectUntouched(t *testing.T, path string, leftOver int) {
	t.Helper()
	entries, err := os.ReadDir(filepath.Dir(path))
	if got := fileText(t, path); got != earlier || err != nil || len(entries) != 1+leftOver {
		t.Errorf("the file holds %.40q, and its folder %v, %v", got, entries, err)
	}
}

func TestEarlierOutputSurvivesSignals(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	genome := tempFile(t, "genome.fa", asFASTA("chr", archaeon.dna))
	for signal, leftOver := range map[syscall.Signal]int{syscall.SIGINT: 0, syscall.SIGTERM: 0, syscall.SIGKILL: 1} {
		// The coding sequences overfill the pipe, so the run is caught in the middle of writing.
		out := tempFile(t, "genes.gff", earlier)
		command := exec.Command("env", "--default-signal=INT", "annotate", "--model", archaeon.model(t), genome, "-o", out, "--cds", "-")
		pipe, err := command.StdoutPipe()
		if err != nil {
			t.Fatal(err)
		}
		if err := command.Start(); err != nil {
			t.Fatal(err)
		}
		if _, err := pipe.Read(make([]byte, 1)); err != nil {
			t.Fatal(err)
		}
		if err := command.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if err := command.Wait(); command.ProcessState.Sys().(syscall.WaitStatus).Signal() != signal {
			t.Errorf("%v: got %v", signal, err)
		}
		expectUntouched(t, out, leftOver)
	}
}

func TestFailedWrites(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	genome, out := tempFile(t, "genome.fa", asFASTA("chr", archaeon.dna)), tempFile(t, "genes.gff", earlier)
	for _, test := range []struct {
		line    string
		code    int
		message string
	}{
		{`ulimit -f 8; run -o "$out"`, exitFailure, "cannot write " + out + ": file too large"},
		{`run -o "$out" --proteins /dev/full`, exitFailure, "cannot write /dev/full: no space left"},
		{`run >/dev/full`, exitFailure, "cannot write standard output: no space left"},
		{`run -o "$out" --proteins "$genome"`, exitFailure, "it is also an input"},
		{`run -o "$model"`, exitFailure, "it is also an input"},
		{`run >>"$genome"`, exitFailure, "it is also an input"},
		{`set -o pipefail; run -o "$out" --cds - | head -c 1 >/dev/null`, 141, ""},
	} {
		script := `model=$0 genome=$1 out=$2; run() { annotate -q --model "$model" "$genome" "$@"; }; ` + test.line
		result := attempt(t, exec.Command("bash", "-c", script, archaeon.model(t), genome, out))
		result.expectFailure(t, test.code, test.message)
		if test.message == "" && result.stderr != "" {
			t.Errorf("%s is not quiet: %s", test.line, result.stderr)
		}
		expectUntouched(t, out, 0)
	}
}

func TestTerminalGetsBarsAndASummary(t *testing.T) {
	t.Parallel()
	archaeon.load(t)
	genome := tempFile(t, "genome.fa", asFASTA("chr", archaeon.dna))
	line := "stty cols 80 rows 24; TERM=xterm annotate " + genome + " -o " + genome + ".gff"
	screen := string(testtool.Run(t, nil, "script", "--quiet", "--return", "--command", line, "/dev/null"))
	for _, want := range []string{"training [", " left", "round 1: ", "  domain        prokaryote", "  coding share  ", "  warnings      "} {
		if !strings.Contains(screen, want) {
			t.Errorf("no %q in %q", want, screen)
		}
	}
	if log := annotate(t, "--model", archaeon.model(t), genome).stderr; strings.ContainsAny(log, "\x1b\r") || !strings.Contains(log, "done: domain prokaryote, ") {
		t.Errorf("away from a terminal, got %q", log)
	}
}

func TestSequenceTooLongForTheMemoryIsRefused(t *testing.T) {
	needMemoryCap(t)
	t.Parallel()
	const endless = `unset GOMEMLIMIT; ulimit -d 300000 -t 20; { echo '>chr'; yes ACGTTGCAACGTTGCAACGTTGCAACGTTGCA; } | annotate -`
	attempt(t, exec.Command("bash", "-c", endless)).expectFailure(t, exitFailure, "MB of memory that this process may use")
}
