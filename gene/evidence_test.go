package gene_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/annotate/annotate/fasta"
	"github.com/annotate/annotate/gene"
)

func TestEvidenceIsCheckedAgainstAGenome(t *testing.T) {
	path := filepath.Join(t.TempDir(), "SJ.out.tab")
	if err := os.WriteFile(path, []byte("chr1\t3\t10\t1\t1\t0\t5\t0\t30\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	evidence, err := gene.ReadEvidence(t.Context(), path)
	if err != nil {
		t.Fatal(err)
	}
	bases := []byte("CCGTCCCCAGCC")
	if warnings, err := evidence.Check([]fasta.Record{{ID: "chr1", Bases: bases}}); err != nil || warnings != nil {
		t.Errorf("its own genome gave %q and error %v", warnings, err)
	}
	if _, err := evidence.Check([]fasta.Record{{ID: "1", Bases: bases}}); err == nil || !strings.Contains(err.Error(), "sequence names") {
		t.Errorf("other names gave error %v", err)
	}
}
