// Package testtool lets tests run other people's programs, as independent judges, and says when to skip one.
package testtool

import (
	"bytes"
	"os"
	"os/exec"
	"testing"
)

// Need skips the test if a program is not installed. Under CI it fails instead,
// so that no check is lost in silence.
func Need(t *testing.T, program string) {
	t.Helper()
	if _, err := exec.LookPath(program); err != nil {
		if os.Getenv("CI") != "" {
			t.Fatal(err)
		}
		t.Skip(err)
	}
}

// Run feeds a program its standard input, and returns its standard output. It must succeed.
func Run(t *testing.T, stdin []byte, program string, args ...string) []byte {
	t.Helper()
	Need(t, program)
	var stderr bytes.Buffer
	command := exec.CommandContext(t.Context(), program, args...)
	command.Stdin, command.Stderr = bytes.NewReader(stdin), &stderr
	stdout, err := command.Output()
	if err != nil {
		t.Fatalf("%s %q: %v\n%s", program, args, err, &stderr)
	}
	return stdout
}

// Slow leaves a test out of a run with -short.
func Slow(t *testing.T) {
	t.Helper()
	if testing.Short() {
		t.Skip("too slow for -short")
	}
}
