package evidence

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/biogo/hts/sam"

	"github.com/annotate/annotate/internal/file/bam"
	"github.com/annotate/annotate/internal/file/bam/bamtest"
)

// table turns bars into tabs, so that the files below can be read.
func table(rows ...string) string {
	return strings.ReplaceAll(strings.Join(rows, "\n")+"\n", "|", "\t")
}

// read reads files named 0, 1 and so on.
func read(t *testing.T, contents ...string) (*Set, error) {
	t.Helper()
	var paths []string
	for i, content := range contents {
		paths = append(paths, filepath.Join(t.TempDir(), fmt.Sprint(i)))
		if err := os.WriteFile(paths[i], []byte(content), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return Read(t.Context(), paths, Options{})
}

func expectHints(t *testing.T, want Hints, contents ...string) {
	t.Helper()
	set, err := read(t, contents...)
	if got := set.Of("c"); err != nil || !slices.Equal(got.Introns, want.Introns) || !slices.Equal(got.Coding, want.Coding) {
		t.Errorf("error %v\n got %+v\nwant %+v", err, got, want)
	}
}

func samRow(flags sam.Flags, quality int, cigar, tags string) string {
	return fmt.Sprintf("r|%d|c|91|%d|%s|*|0|0|*|*|%s", flags, quality, cigar, tags)
}

func bamRecord(flags sam.Flags, quality int, cigar, tags string) []byte {
	return bamtest.Record(bam.Record{Start: 90, Flags: flags, Quality: quality, Cigar: bamtest.Cigar(cigar)}, tags)
}

func bamFile(t testing.TB, records ...[]byte) string {
	return string(bamtest.Pack(t, bamtest.Header("", bam.Reference{Name: "c a chromosome", Length: 1000}), slices.Concat(records...)))
}

// junctionFiles all say that two reads skip bases 101 to 150 on the reverse strand.
var junctionFiles = map[string]string{
	"SAM":            table("@HD|VN:1.6", "@SQ|SN:c|LN:1000", samRow(0, 60, "10M50N5M", "XS:A:-"), "#"+samRow(16, 255, "10M50N5M", "NH:i:1|XS:A:-")),
	"headless SAM":   table(samRow(0, 60, "10M50N5M", "ts:A:-"), samRow(16, 60, "10M50N5M", "ts:A:+")),
	"STAR":           table("c|101|150|2|2|0|2|7|38", "c|301|350|1|1|1|0|7|38"),
	"TopHat":         table(`track name=junctions description="TopHat junctions"`, "c|90|155|JUNC1|2|-|90|155|255,0,0|2|10,5|0,60"),
	"regtools":       table("c|90|155|JUNC1|1|-|90|155|255,0,0|2|10,5,|0,60,", "c|80|155|JUNC2|1|?|80|155|255,0,0|2|20,5|0,70"),
	"hints":          table("c|b2h|intron|101|150|9|-|.|mult=2;pri=4;src=E", "c|b2h|exonpart|1|50|9|.|.|mult=7;src=E"),
	"lone hints":     table("c|b2h|intron|101|150|0|-|.|pri=4;src=E", "c|b2h|intron|101|150|.|-|.|grp=r2"),
	"GeneMark hints": table("c|TopHat2|intron|101|150|2|-|.|."),
	"StringTie": table("# stringtie reads.bam",
		`c|StringTie|transcript|51|200|1000|-|.|gene_id "S.1"; transcript_id "S.1.1"; cov "4.0";`,
		`c|StringTie|exon|151|200|1000|-|.|gene_id "S.1"; transcript_id "S.1.1"; exon_number "2"; cov "1.6";`,
		`c|StringTie|exon|51|100|1000|-|.|gene_id "S.1"; transcript_id "S.1.1"; exon_number "1"; cov "6.4";`,
		`c|guide|exon|301|320|.|+|.|gene_id "g"; transcript_id "unexpressed"; cov "0.0";`,
		`c|guide|exon|401|420|.|+|.|gene_id "g"; transcript_id "unexpressed"; cov "0.0";`),
	"joined transcripts": strings.Repeat(table("c|x|mRNA|51|200|.|-|.|ID=a", "c|x|exon|51|100|.|-|.|Parent=a", "c|x|exon|151|200|.|-|.|Parent=a"), 2),
	"listed introns": table("c|x|exon|51|100|.|-|.|Parent=a", "c|x|intron|101|150|2|-|.|Parent=a", "c|x|exon|151|200|.|-|.|Parent=a",
		"##FASTA", ">c", "ACGT"),
}

func TestEveryFormatGivesTheSameJunction(t *testing.T) {
	want := Hints{Introns: []Intron{{100, 150, Reverse, 2, 0}}}
	for name, text := range junctionFiles {
		t.Run(name, func(t *testing.T) {
			var packed bytes.Buffer
			zip := gzip.NewWriter(&packed)
			if _, err := zip.Write([]byte("\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"))); errors.Join(err, zip.Close()) != nil {
				t.Fatal(err)
			}
			expectHints(t, want, text)
			expectHints(t, want, packed.String())
		})
	}
}

func TestAlignmentsCountAlikeInBAMAndSAM(t *testing.T) {
	one := func(strand Strand) []Intron { return []Intron{{100, 150, strand, 1, 0}} }
	for _, c := range []struct {
		flags            sam.Flags
		quality          int
		cigar            string
		samTags, bamTags string
		want             []Intron
	}{
		{0, 60, "10M50N5M", "XS:i:43", "XSC+", one(Unknown)},
		{sam.Reverse, 60, "10M50N5M", "XS:A:+", "XSA+", one(Forward)},
		{sam.Reverse, 60, "10M50N5M", "ts:A:-", "tsA-", one(Forward)},
		{sam.Reverse, 60, "10M50N5M", "ts:A:+", "tsA+", one(Reverse)},
		{sam.Supplementary, 60, "3H2S4=1X2I2D3M50N5M", "ts:A:+", "tsA+", one(Forward)},
		{0, 60, "10M50N5M20N1M", "", "", []Intron{{100, 150, Unknown, 1, 0}, {155, 175, Unknown, 1, 0}}},
		{0, 60, "5S50N10M50N5S", "", "", nil},
		{0, 60, "10M50N5M", "NH:i:2", "NHC\x02", nil},
		{0, 3, "10M50N5M", "", "", nil},
		{sam.Secondary, 60, "10M50N5M", "", "", nil},
		{sam.Duplicate, 60, "10M50N5M", "", "", nil},
		{sam.QCFail, 60, "10M50N5M", "", "", nil},
		{sam.Unmapped, 60, "10M50N5M", "", "", nil},
	} {
		t.Run(fmt.Sprint(c.flags, c.quality, c.cigar, c.samTags), func(t *testing.T) {
			elsewhere := table("d|101|150|2|2|0|2|7|38")
			expectHints(t, Hints{Introns: c.want}, table(samRow(c.flags, c.quality, c.cigar, c.samTags)), elsewhere)
			expectHints(t, Hints{Introns: c.want}, bamFile(t, bamRecord(c.flags, c.quality, c.cigar, c.bamTags)), elsewhere)
		})
	}
}

func TestScoresOfTranscriptsInBEDCountNothing(t *testing.T) {
	expectHints(t, Hints{Introns: []Intron{{100, 150, Unknown, 2, 0}, {155, 175, Unknown, 1, 0}}},
		table("c|90|155|a|60|-|90|155|0|2|10,5|0,60", "c|90|180|b|60|+|90|180|0|3|10,5,5|0,60,85"))
}

// proteinFiles all hold a whole protein on the reverse strand, whose stop codon is bases 48 to 50.
var proteinFiles = map[string]string{
	"miniprot": table("##gff-version 3", "##PAF|p|33|0|33|-|c|1000|50|199|"+strings.Repeat("x", 2<<20),
		"c|miniprot|mRNA|48|199|90|-|.|ID=MP1;Rank=1;Target=p 1 33",
		"c|miniprot|CDS|151|199|40|-|0|Parent=MP1;Rank=1;Target=p 1 16",
		"c|miniprot|CDS|48|100|50|-|2|Parent=MP1;Rank=1;Target=p 17 33",
		"c|miniprot|stop_codon|48|50|0|-|0|Parent=MP1;Rank=1"),
	"early miniprot": table("c|miniprot|stop_codon|48|50|0|-|0|Parent=MP1",
		"c|miniprot|CDS|51|100|0|-|2|Parent=MP1;Target=p 17 33", "c|miniprot|CDS|151|199|0|-|0|Parent=MP1;Target=p 1 16"),
	"spaln": table("##gff-version|3", "##sequence-region|c 1 500", "c|ALN|gene|48|199|90|-|.|ID=gene1", "c|ALN|mRNA|48|199|90|-|.|ID=mRNA1;Parent=gene1",
		"c|ALN|cds|151|199|40|-|0|ID=cds1;Parent=mRNA1;Target=p 1 16 +", "c|ALN|cds|48|100|50|-|2|ID=cds2;Parent=mRNA1;Target=p 17 33 +"),
}

func TestProteins(t *testing.T) {
	for name, text := range proteinFiles {
		t.Run(name, func(t *testing.T) {
			expectHints(t, Hints{[]Intron{{100, 150, Reverse, 0, 1}}, []Coding{{50, 100, Reverse, 2, false, true, 1}, {150, 199, Reverse, 0, true, false, 1}}}, text)
		})
	}
}

func TestBrokenPiecesOfProteinsAreLeftOut(t *testing.T) {
	expectHints(t, Hints{[]Intron{{31, 100, Forward, 0, 1}, {130, 200, Forward, 0, 1}}, []Coding{{200, 230, Forward, 0, false, false, 1}, {231, 258, Forward, 0, false, true, 1}}},
		table("c|ALN|cds|1|31|1|+|0|Parent=a;Target=p 1 10 +", "c|ALN|cds|101|130|1|+|0|Parent=a;StopCodon=1;Target=p 11 20 +",
			"c|ALN|cds|201|230|1|+|0|Parent=a;Target=p 21 30 +", "c|ALN|cds|232|261|1|+|0|Parent=a;Target=p 31 39 +"))
}

func TestSpalnsEmptyExonsAreNoFault(t *testing.T) {
	expectHints(t, Hints{[]Intron{{30, 100, Forward, 0, 1}}, []Coding{{0, 30, Forward, 0, true, false, 1}}},
		table("c|ALN|cds|1|30|9|+|0|Parent=a;Target=p 1 10 +", "c|ALN|cds|101|99|4|+|0|Parent=a;Target=p 11 10 +"))
}

func TestFilesAreSummed(t *testing.T) {
	expectHints(t, Hints{[]Intron{{100, 150, Reverse, 5, 6}}, []Coding{{50, 100, Reverse, 2, false, true, 2}, {150, 199, Reverse, 0, true, false, 2}}},
		junctionFiles["STAR"], proteinFiles["spaln"], proteinFiles["early miniprot"], table("c|101|150|0|0|0|3|0|9"),
		table("c|ProtHint|intron|101|150|0|-|.|src=P;mult=4"))
}

func TestFaultsAreNamed(t *testing.T) {
	spliced := bamFile(t, bamRecord(0, 60, "10M50N5M", ""))
	for want, content := range map[string]string{
		"0: line 2: a row of SAM has 11 columns, and this one has 4": table("@HD|VN:1.6", "r|0|c|91"),
		`line 1: the CIGAR "10M5" is malformed`:                      table(samRow(0, 60, "10M5", "")),
		`line 2: the count of reads "many"`:                          table("c|101|150|2|2|0|2|7|38", "c|101|150|2|2|0|many|7|38"),
		"line 1: the strand 3":                                       table("c|101|150|3|2|0|2|7|38"),
		"line 1: the start must be from 1 to the end":                table("c|x|intron|150|101|0|-|."),
		`line 1: the count (mult) "-1"`:                              table("c|x|intron|101|150|0|-|.|mult=-1"),
		"line 1: the blocks end at 154":                              table("c|90|155|J|2|-|90|155|0|2|10,4|0,60"),
		"line 1: the row has 3 blocks":                               table("c|90|155|J|2|-|90|155|0|3|10,5|0,60"),
		"line 2: this row and line 1 belong to one transcript":       table("c|x|exon|1|50|.|+|.|Parent=a", "c|x|exon|40|90|.|+|.|Parent=a"),
		"line 1: a row of 6 columns":                                 table("c|100|150|J|2|-"),
		"these are sequences":                                        table("@read", "ACGT", "+", "IIII"),
		"is not a row of BAM, SAM":                                   table("hello"),
		"this is a CRAM file":                                        "CRAM\x03\x00",
		"known genes go to --genes":                                  table("c|x|CDS|1|90|.|+|0|ID=a"),
		"it is empty":                                                "",
		"no spliced reads among its 1 alignments":                    bamFile(t, bamRecord(0, 60, "15M", "")),
		"its 1 spliced reads are all secondary":                      table(samRow(0, 0, "10M50N5M", "")),
		"0: the BAM file is damaged or cut off at alignment 2":       spliced[:len(spliced)-10],
		"alignment 1: its optional fields":                           bamFile(t, bamRecord(0, 60, "10M50N5M", "MDZ15")),
	} {
		if _, err := read(t, content); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got error %v, want %q", err, want)
		}
	}
}

func TestReadingReportsProgressAndCanBeCalledOff(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	text, total := strings.Repeat(junctionFiles["STAR"], 10_000), 0
	err := newTally("in").read(watched{ctx, strings.NewReader(text), func(n int) { total += n; cancel() }}, 1)
	if !errors.Is(err, context.Canceled) || total == 0 || total >= len(text) {
		t.Errorf("read %d of %d bytes, error %v", total, len(text), err)
	}
}

// expectSound holds whatever is read to the promises of Hints.
func expectSound(t *testing.T, content string) {
	file := newTally("in")
	if err := file.read(strings.NewReader(content), 1); err != nil {
		if !strings.HasPrefix(err.Error(), "in: ") {
			t.Fatalf("the error has no place: %v", err)
		}
		return
	}
	set := &Set{hints: map[string]Hints{}}
	set.add(file)
	check := set.NewCheck()
	for id, h := range set.hints {
		check.Add(id, make([]byte, 1000), false)
		for k, i := range h.Introns {
			if i.Start < 0 || i.End <= i.Start || i.Reads+i.Proteins < 1 || k > 0 && compareIntrons(h.Introns[k-1], i) >= 0 {
				t.Fatalf("intron %d is %+v", k, i)
			}
		}
		for k, c := range h.Coding {
			if c.Start < 0 || c.End <= c.Start || c.Strand == Unknown || c.Phase < 0 || c.Phase > 2 || k > 0 && compareCoding(h.Coding[k-1], c) >= 0 {
				t.Fatalf("piece %d is %+v", k, c)
			}
		}
	}
}

func FuzzText(f *testing.F) {
	for _, text := range junctionFiles {
		f.Add(text)
	}
	f.Add(proteinFiles["spaln"])
	f.Add(proteinFiles["early miniprot"])
	f.Fuzz(expectSound)
}

func FuzzBAM(f *testing.F) {
	f.Add(bamRecord(sam.Reverse, 60, "10M50N5M", "NHC\x01tsA+"))
	f.Fuzz(func(t *testing.T, records []byte) { expectSound(t, bamFile(t, records)) })
}
