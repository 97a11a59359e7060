package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestGenomesCanBeLeftOut(t *testing.T) {
	data := t.TempDir()
	sample, err := os.ReadFile("../../../../testdata/archaeon.fa.gz")
	if err != nil {
		t.Fatal(err)
	}
	for name, content := range map[string][]byte{"first": sample, "second": sample, "tiny": []byte(">p\nACGT\n")} {
		if err := os.Mkdir(filepath.Join(data, name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(filepath.Join(data, name, "genome.fa.gz"), content, 0o644); err != nil {
			t.Fatal(err)
		}
	}
	var log strings.Builder
	bank, err := makeBank(t.Context(), []string{filepath.Join(data, "first"), data}, []string{"first"}, &log)
	if err != nil || len(bank) == 0 || !strings.HasPrefix(log.String(), "second: taken\ntiny: unfit") {
		t.Errorf("%d bytes, the error %v and the log %q", len(bank), err, &log)
	}
	for fault, without := range map[string][]string{"named frist": {"frist"}, "no genome was fit": {"first", "second"}} {
		if _, err := makeBank(t.Context(), []string{data}, without, &log); err == nil || !strings.Contains(err.Error(), fault) {
			t.Errorf("without %v: %v", without, err)
		}
	}
}
