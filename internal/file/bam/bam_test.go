package bam_test

import (
	"bytes"
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/annotate/annotate/internal/file/bam"
	"github.com/annotate/annotate/internal/file/bam/bamtest"
)

var (
	references = []bam.Reference{{Name: "chrU", Length: 50}, {Name: "chr1", Length: 1000}}
	header     = bamtest.Header("", references...)
	spliced    = bam.Record{Reference: 1, Start: 350, Flags: sam.Reverse, Quality: 60, TemplateLength: -200, Cigar: bamtest.Cigar("2S10M50N20M")}
)

// describe reads a file, and returns a line for each record.
func describe(file []byte, threads int) (lines []string, err error) {
	reader, err := bam.NewReader(bytes.NewReader(file), threads)
	if err != nil {
		return nil, err
	}
	for reader.Scan() {
		r := reader.Record()
		line := fmt.Sprint(r.Start, r.End(), int(r.Flags), r.Quality, r.TemplateLength, r.Cigar)
		if r.Reference >= 0 {
			line = reader.References[r.Reference].Name + " " + line
		}
		for tag, err := range r.Tags {
			if err != nil {
				return lines, reader.Damaged(err)
			}
			if number, ok := tag.Integer(); ok {
				line += fmt.Sprintf(" %s=%d", tag.Name(), number)
			} else if letter, ok := tag.Letter(); ok {
				line += fmt.Sprintf(" %s=%c", tag.Name(), letter)
			}
		}
		lines = append(lines, line)
	}
	return lines, reader.Err()
}

func TestRecords(t *testing.T) {
	const tags = "MDZ30\x00" + "ZBBs\x02\x00\x00\x00abcd" + "ASc\xfb" + "NHS\x01\x01" + "XSA-" + "s2i\xff\xff\xff\xff"
	long := bam.Record{Reference: 1, Start: 5, Cigar: bamtest.Cigar("0S9N")}
	file := bamtest.Pack(t, header, bamtest.Record(spliced, tags), bamtest.Record(long, "CGBI"+string(bamtest.Words(1, 9<<4))))
	want := []string{"chr1 350 430 16 60 -200 2S10M50N20M AS=-5 NH=257 XS=- s2=-1", "chr1 5 14 0 0 0 9M"}
	if got, err := describe(file, 1); err != nil || !slices.Equal(got, want) || !bam.Is(file) {
		t.Errorf("got %q, error %v", got, err)
	}
}

func TestRecordsAcrossBlocksAndBatches(t *testing.T) {
	const count = 5000
	content := bamtest.Header(strings.Repeat("@PG\tID:a\tCL:bwa mem -R @RG\tID:a\t\n\x00", 5000), references...)
	for i := range count {
		content = append(content, bamtest.Record(bam.Record{Reference: -1, Start: i}, "ZZZ"+strings.Repeat("x", i%2000)+"\x00")...)
	}
	file := bamtest.Pack(t, content)
	for _, threads := range []int{1, 3} {
		lines, err := describe(file, threads)
		if err != nil || len(lines) != count {
			t.Fatalf("%d threads: %d records, error %v", threads, len(lines), err)
		}
		for i, line := range lines {
			if !strings.HasPrefix(line, fmt.Sprint(i, i)) {
				t.Fatalf("%d threads: record %d is %q", threads, i, line)
			}
		}
	}
}

func TestDamagedFilesAreRefusedBeforeTheyAllocate(t *testing.T) {
	const endBlockBytes = 28
	record := bamtest.Record(spliced, "")
	second := func(record []byte) []byte { return bamtest.Pack(t, header, bamtest.Record(spliced, ""), record) }
	whole := second(record)
	flipped := slices.Clone(whole)
	flipped[len(whole)-endBlockBytes-5]++
	for want, file := range map[string][]byte{
		"alignment 2: it claims a size of 2147483647":    second(bamtest.Words(1<<31 - 1)),
		"alignment 2: unexpected EOF":                    second(bamtest.Words(100<<20, 0)),
		"alignment 2: its parts are longer":              second(slices.Concat(record[:20], bamtest.Words(1<<30), record[24:])),
		"alignment 2: it has an unknown CIGAR":           second(bamtest.Record(bam.Record{Cigar: sam.Cigar{15}}, "")),
		"alignment 2: it lies on sequence 3":             second(bamtest.Record(bam.Record{Reference: 2}, "")),
		"alignment 2: its optional fields are malformed": second(bamtest.Record(spliced, "ZBBI\xff\xff\xff\xff")),
		"alignment 3: it has no end-of-file block":       whole[:len(whole)-endBlockBytes],
		"alignment 3: no BGZF block starts at byte":      append(slices.Clone(whole), "some trailing text"...),
		"header: the block at byte 0 is corrupt":         flipped,
		"header: unexpected EOF":                         whole[:40],
		"header: its list of sequences is too long":      bamtest.Pack(t, []byte("BAM\x01"), bamtest.Words(0, 1, 1<<31)),
	} {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := describe(file, 1)
		runtime.ReadMemStats(&after)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > 8<<20 {
			t.Errorf("%s: %d bytes were allocated", want, allocated)
		}
	}
}

// The content is also mutated before it is packed, or the checksums would turn nearly all of it away.
func FuzzReader(f *testing.F) {
	content := slices.Concat(header, bamtest.Record(spliced, "NHC\x01XSA+"))
	f.Add(content, true)
	f.Add(bamtest.Pack(f, content), false)
	f.Fuzz(func(t *testing.T, data []byte, pack bool) {
		if pack {
			data = bamtest.Pack(t, data)
		}
		if _, err := describe(data, 1); err != nil && !strings.HasPrefix(err.Error(), "the BAM file is damaged") {
			t.Fatalf("the error has no place: %v", err)
		}
	})
}
