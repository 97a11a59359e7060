package binarize

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/bgzf"
)

func words(numbers ...uint32) (data []byte) {
	for _, n := range numbers {
		data = binary.LittleEndian.AppendUint32(data, n)
	}
	return data
}

func sized(data []byte) []byte { return append(words(uint32(len(data))), data...) }

// references lists chrU, which the sizes lack, and chr1.
var references = slices.Concat(words(2), sized([]byte("chrU\x00")), words(50), sized([]byte("chr1\x00")), words(1000))

// forwardRead is the record of a read on chr1 with one CIGAR operation, without its size.
func forwardRead(start, operation uint32) []byte {
	const nameBytes, operations, none = 2, 1, 1<<32 - 1
	return slices.Concat(words(1, start, nameBytes, operations, 0, none, none, 0), []byte("r\x00"), words(36<<4|operation))
}

// countBAM packs a header and records into BGZF, with no break between them, and returns the counts of chr1.
func countBAM(t *testing.T, text string, references []byte, records ...[]byte) ([]uint32, error) {
	data := slices.Concat([]byte(bamMagic), sized([]byte(text)), references)
	for _, record := range records {
		data = append(data, sized(record)...)
	}
	var file bytes.Buffer
	zip := bgzf.NewWriter(&file, 1)
	_, writeErr := zip.Write(data)
	l, err := newLayout([]Chromosome{{"chr1", 1000}}, Options{Kind: Reads, BinSize: 200, Shift: 100})
	if err := errors.Join(writeErr, zip.Close(), err); err != nil {
		t.Fatal(err)
	}
	tally := l.newTally([]string{"in"})
	err = tally.readBAM(bufio.NewReader(&file))
	return tally.counts["chr1"], err
}

func TestAnyBAMHeaderTextWillDo(t *testing.T) {
	const sequences = "@SQ\tSN:chrU\tLN:50\n@SQ\tSN:chr1\tLN:1000\n"
	records := append(slices.Repeat([][]byte{forwardRead(350, 0)}, 5000), forwardRead(0, 0)) // several blocks
	for name, text := range map[string]string{
		"none":              "",
		"tabs in a command": sequences + "@PG\tID:bwa\tCL:bwa mem -R @RG\tID:a\tSM:b ref.fa\n",
		"repeated ids":      sequences + "@PG\tID:a\n@PG\tID:a\n@RG\tID:b\n@RG\tID:b\n",
		"a local date":      sequences + "@RG\tID:a\tDT:3/14/2019\n",
		"a fraction":        sequences + "@RG\tID:a\tPI:200.5\n",
		"padding":           sequences + "\x00\x00\x00\x00",
		"a trailing tab":    sequences + "@PG\tID:a\t\n",
		"several blocks":    sequences + strings.Repeat("@CO\tremark\n", 20_000),
	} {
		if got, err := countBAM(t, text, references, records...); err != nil || !slices.Equal(got, []uint32{1, 0, 5000, 0, 0}) {
			t.Errorf("%s: got %v, error %v", name, got, err)
		}
	}
}

func TestDamagedBAMs(t *testing.T) {
	for want, c := range map[string]struct{ references, record []byte }{
		"unknown CIGAR operation": {references, forwardRead(0, 15)},
		"id out of range":         {words(0), forwardRead(0, 0)},
		"cut off":                 {words(1, 1<<31), forwardRead(0, 0)},
	} {
		if _, err := countBAM(t, "", c.references, c.record); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

// Whatever a BAM file holds, it is counted on the listed bins or refused. The data is
// mutated before it is packed, or the checksums would turn nearly all of it away.
func FuzzBAM(f *testing.F) {
	f.Add("@HD\tVN:1.6\n", references, forwardRead(350, 0))
	f.Fuzz(func(t *testing.T, text string, references, record []byte) {
		header := bytes.NewReader(slices.Concat([]byte(bamMagic), sized(nil), references))
		if _, err := readReferences(header); err != nil || header.Len() > 0 {
			return // any four bytes would be a record's size, and biogo/hts would allocate gigabytes
		}
		if counts, _ := countBAM(t, text, references, record, record); counts != nil && len(counts) != 5 {
			t.Fatalf("chr1 has %d bins", len(counts))
		}
	})
}
