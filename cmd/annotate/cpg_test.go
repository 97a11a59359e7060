package main

import (
	"strings"
	"testing"
)

func TestIslandsAsBED(t *testing.T) {
	flank, island := strings.Repeat("ATTAAT", 200), strings.Repeat("CGGCACGCTG", 30)
	result := annotate(t, "cpg", tempFile(t, "genome.fa", asFASTA("empty", flank, "#chr<1>", flank+"NN"+island+"NN"+flank)))
	if want := "%23chr<1>\t1202\t1502\tisland1\t0\t.\t60\t80.0\t1.25\n"; result.stdout != want || !strings.Contains(result.stderr, "cannot start with #") {
		t.Errorf("got %q, want %q", result.stdout, want)
	}
}
