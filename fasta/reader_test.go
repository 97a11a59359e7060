package fasta

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"testing"
)

func readAll(r *Reader) (records []Record, err error) {
	for {
		record, err := r.Read()
		if errors.Is(err, io.EOF) {
			return records, nil
		} else if err != nil {
			return nil, err
		}
		records = append(records, record)
	}
}

func parse(text string) ([]Record, error) { return readAll(NewReader(strings.NewReader(text), "x.fa")) }

// brief shows records as id=bases, with "(circle)" after the id of a circular one.
func brief(records []Record) string {
	var parts []string
	for _, r := range records {
		parts = append(parts, r.ID+map[bool]string{true: "(circle)"}[r.Circular]+"="+string(r.Bases))
	}
	return strings.Join(parts, " ")
}

const genBankEntry = `LOCUS       pTEST                     14 bp    DNA     circular SYN 01-JAN-2020
DEFINITION  A made-up plasmid.
VERSION     XX000001.2
FEATURES             Location/Qualifiers
     misc_feature    1..14
                     /note="the word
                     ORIGIN in a note"
ORIGIN
        1 acgtacgtac gtrn
//
`

const emblEntry = `ID   XX000002; SV 3; linear; genomic DNA; STD; PRO; 12 BP.
XX
DE   A made-up contig
SQ   Sequence 12 BP; 3 A; 3 C; 3 G; 3 T; 0 other;
     acgtacgtac gt                                                        12
//
`

var accepted = []struct{ name, text, want string }{
	{"no final newline", ">a\nACGT\nAC\n>b\nGG", "a=ACGTAC b=GG"},
	{"Windows", "\ufeff>a\r\nACGT\r\n\x1a", "a=ACGT"},
	{"CR", ">a\rACGT\r>b\rGG\r", "a=ACGT b=GG"},
	{"blank lines and comments", "\n \n;note\n>a\n;more\nAC\n\n  ; again\nGT\n\n", "a=ACGT"},
	{"spaces and positions", " >a \n  1 ACGT AC\tGT\u00a0A 10 \n\t>b\nG", "a=ACGTACGTA b=G"},
	{"U, X and case", ">a\nACGUacguXx", "a=ACGTacgtNn"},
	{"IUPAC", ">a\nRYSWKMBDHVNryswkmbdhvn", "a=RYSWKMBDHVNryswkmbdhvn"},
	{"ids", ">a b c\nA\n> d\nC\n>e\tf\nG\n>gi|1|x>y\nT", "a=A d=C e=G gi|1|x>y=T"},
	{"accents", ">r\xe9gion\xa0x y\nA\n>voilà z\nC", "r\xe9gion\xa0x=A voilà=C"},
	{"empty records", ">a\n>b\nACG\n>c", "a= b=ACG c="},
	{"topology", ">a [topology=circular]\nA\n>b len=1 Circular=TRUE\nC\n>c circular=false\nG", "a(circle)=A b(circle)=C c=G"},
	{"GenBank and EMBL", genBankEntry + "\n" + emblEntry, "XX000001.2(circle)=ACGTACGTACGTRN XX000002.3=ACGTACGTACGT"},
	{"GenBank with no version", strings.Replace(genBankEntry, "     XX000001.2", "", 1), "pTEST(circle)=ACGTACGTACGTRN"},
}

var refused = []struct{ text, want string }{
	{"", "line 1: the file is empty"},
	{"\n\n", "line 2: the file is empty"},
	{"\nMy genome\n>a\nACGT", `line 2: expected a FASTA header ('>name') or a GenBank or EMBL entry, but found "My genome"`},
	{"ACGTACGT\n", "line 1: the sequence has no header"},
	{">a\nAC\n> \nGT", "line 3: the sequence has no id"},
	{">" + strings.Repeat("x", maxIDLength+1) + "\nA", "longer than the limit of 1000 bytes"},
	{">a\nMKVLAT", `line 2: sequence "a": 'L' is not a base, so this looks like protein`},
	{">a\nAC\nAC--GT", "line 3: sequence \"a\": '-' is a gap, so this looks like an alignment"},
	{">a\nACGT>b\nAC", "line 2: sequence \"a\": a '>' stands among the bases"},
	{">a\nAC\x00\x00", "the file is damaged"},
	{"> \x000\x00", "line 1: a zero byte stands in the header"},
	{">a\nACé", `"é" is not a base`},
	{">a\nAC\n" + genBankEntry, "line 3: sequence \"a\": a GenBank or EMBL entry follows FASTA"},
	{"@read\nACGT\n+\nIIII\n", "line 1: this is FASTQ"},
	{"##gff-version 3\n", "line 1: this is a GFF"},
	{"a\tx\tCDS\t1\t9\t.\t+\t0\tID=c\n", "line 1: this is a GFF"},
	{"\">a, b\"\nACGT", "the header is in quotes"},
	{strings.TrimSuffix(genBankEntry, "//\n"), "line 9: the file is cut off"},
	{strings.Replace(genBankEntry, "gtrn", "gt", 1), "has 12 bases, but line 1 says 14"},
	{strings.Replace(genBankEntry, " bp ", " aa ", 1), "line 1: this entry is a protein"},
	{"LOCUS       a 5 bp\nCONTIG      join(b:1..5)\n//\n", `line 3: entry "a" has no bases`},
}

func TestAccepted(t *testing.T) {
	for _, test := range accepted {
		if records, err := parse(test.text); err != nil || brief(records) != test.want {
			t.Errorf("%s: got %q, %v; want %q", test.name, brief(records), err, test.want)
		}
	}
}

func TestRefused(t *testing.T) {
	for _, test := range refused {
		if _, err := parse(test.text); err == nil || !strings.HasPrefix(err.Error(), "x.fa: line ") || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%.40q: got %v; want %s", test.text, err, test.want)
		}
	}
}

func TestFlatFilesGiveTheNamesOfTheirSourcesFASTA(t *testing.T) {
	for head, want := range map[string]string{
		"ID   I    standard; DNA; HTG; 4 BP.\nAC   chromosome:asm1:I:1:4:1\nSV   I.asm1\nSQ":                     "I",
		"ID   AB1.2    standard; DNA; HTG; 4 BP.\nAC   scaffold:asm1.0:AB1.2:1:4:1\nSV   AB1.2.asm1.0\nSQ":       "AB1.2",
		"ID   primary_assembly:asm1:2L:1:4:1; SV 1; linear; DNA; 4 BP.\nSQ":                                      "2L",
		"LOCUS       2 4 bp DNA HTG\nACCESSION   chromosome:asm1.1:2:1:4:1\nVERSION     2asm1.1\nORIGIN":         "2",
		"ID   XXX; XXX; linear; genomic DNA; XXX; XXX; 4 BP.\nAC   XXX; \nAC * _contig_1\nSQ":                    "contig_1",
		"ID   XXX; SV 1; linear; XXX; XXX; XXX; XXX.\nAC   XXX;\nAC * __c.1;\nSQ":                                "_c.1",
		"ID   ; SV 1; linear; genomic DNA; ; ; 4 BP.\nAC   ;\nAC * _c\nSQ":                                       "c",
		"ID   XX000002; SV 3; linear; genomic DNA; STD; PRO; 4 BP.\nAC   XX000002;\nAC * _submitted_earlier\nSQ": "XX000002.3",
	} {
		if records, err := parse(head + "\n acgt\n//\n"); err != nil || records[0].ID != want {
			t.Errorf("%q: got %q, %v; want %s", head, brief(records), err, want)
		}
	}
}

func TestLongGenBankNameIsPartedFromTheLength(t *testing.T) {
	entry := "LOCUS       NODE_1_length_12_cov_3.412 bp   DNA linear\nVERSION\nORIGIN\n 1 acgtacgtac gt\n//\n"
	if record, err := NewReader(strings.NewReader(entry), "x").Read(); err != nil || record.ID != "NODE_1_length_12_cov_3.4" {
		t.Errorf("got %q, %v", record.ID, err)
	}
}

func TestSequenceOnOneLine(t *testing.T) {
	for _, length := range []int{4096, 1<<16 - 1, 1 << 16, 1<<16 + 1, blockSize, 5 * blockSize} {
		bases := strings.Repeat("ACGTTGC", length)[:length]
		records, err := parse(">a\n" + bases + "\n>b\n" + bases)
		if err != nil || brief(records) != "a="+bases+" b="+bases {
			t.Errorf("%d bases were misread: %v", length, err)
		}
	}
}

// endless is a sequence that never ends.
type endless struct{}

func (endless) Read(p []byte) (int, error) { return copy(p, bytes.Repeat([]byte("A"), len(p))), nil }

func TestLimitsStopEndlessInput(t *testing.T) {
	for start, want := range map[string]string{">a\n": "the limit is 1000000 bases", ">a b": "line is longer than the limit", "": "no header"} {
		r := NewReader(io.MultiReader(strings.NewReader(start), endless{}), "x.fa")
		r.Limit(1_000_000)
		if _, err := r.Read(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("after %q: got %v; want %s", start, err, want)
		}
	}
}

func TestWriteKeepsNamesOnOneLine(t *testing.T) {
	var out strings.Builder
	bases := strings.Repeat("A", lineWidth)
	err := Write(&out, Record{ID: "a b\n>c", Description: "d e\r>f", Bases: []byte(bases + "C"), Circular: true})
	if want := ">a_b_>c d e_>f [topology=circular]\n" + bases + "\nC\n"; out.String() != want || err != nil {
		t.Errorf("got %q, %v", &out, err)
	}
}

// FuzzReader holds that whatever is accepted is clean, and survives being written and read again.
func FuzzReader(f *testing.F) {
	for _, test := range accepted {
		f.Add(test.text)
	}
	for _, test := range refused {
		f.Add(test.text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		records, err := parse(text)
		if err != nil {
			return
		}
		var out strings.Builder
		for _, record := range records {
			if len(bytes.Trim(bytes.ToUpper(record.Bases), "ACGTRYSWKMBDHVN")) > 0 {
				t.Fatalf("unclean bases %q", record.Bases)
			}
			if err := Write(&out, record); err != nil {
				t.Fatal(err)
			}
		}
		again, err := parse(out.String())
		same := func(a, b Record) bool { return a.ID == b.ID && bytes.Equal(a.Bases, b.Bases) }
		if err != nil || !slices.EqualFunc(again, records, same) {
			t.Fatalf("read %q, then %q, %v", brief(records), brief(again), err)
		}
	})
}

func BenchmarkReadGzip(b *testing.B) {
	for b.Loop() {
		records, err := ReadFile("../testdata/fly.fa.gz")
		if err != nil {
			b.Fatal(err)
		}
		b.SetBytes(int64(len(records[0].Bases)))
	}
}

func ExampleReader() {
	r := NewReader(strings.NewReader(">plasmid circular=true\nACGU\nacgt\n"), "example")
	record, err := r.Read()
	fmt.Println(record.ID, string(record.Bases), record.Circular, err)
	// Output: plasmid ACGTacgt true <nil>
}
