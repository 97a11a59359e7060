package dna

import (
	"math"
	"strings"
	"testing"
)

func TestLettersAndComplements(t *testing.T) {
	s := Encode([]byte("ACGTUacgtRYKMSWBDHVNn?"))
	if got := string(s.Letters()); got != "ACGTTACGTRYKMSWBDHVNNN" {
		t.Errorf("letters are %s", got)
	}
	other := s.AppendReverseComplement(nil)
	if got := string(other.Letters()); got != "NNNBDHVWSKMRYACGTAACGT" {
		t.Errorf("the other strand is %s", got)
	}
	if other[len(other)-6]&Masked == 0 || other[len(other)-5]&Masked != 0 {
		t.Error("masking did not follow its bases")
	}
	if got := string(s[:2].AppendWindow(nil, -2, 3).Letters()); got != "NNACN" {
		t.Errorf("the window is %s", got)
	}
}

func TestTranslation(t *testing.T) {
	for _, c := range []struct {
		code          int
		codons, acids string
	}{
		{1, "ATG TGG TGA TAA TAG AAA GGC CTG AGA", "MW***KGLR"},
		{1, "TRA TAR TRG CTN YTR MGR ATH ATN NNN", "**XLLRIXX"},
		{2, "TGA AGA AGR ATA", "W**M"},
		{4, "TGA TRA TGR", "WXW"},
		{6, "TAA TAG TGA YAR", "QQ*Q"},
		{12, "CTG", "S"},
		{22, "TCA TAG", "*L"},
		{25, "TGA", "G"},
	} {
		code, err := NewCode(c.code)
		if err != nil {
			t.Fatal(err)
		}
		got := ""
		for codon := range strings.FieldsSeq(c.codons) {
			s := Encode([]byte(codon))
			got += string(code.Translate(s[0], s[1], s[2]))
		}
		if got != c.acids {
			t.Errorf("code %d reads %s as %s, want %s", c.code, c.codons, got, c.acids)
		}
	}
	for _, number := range []int{0, 7, 27, 28, 31, 34} {
		if _, err := NewCode(number); err == nil {
			t.Errorf("code %d was accepted", number)
		}
	}
}

func TestPhagesOfCodeFifteenStartAsTheirHostsDo(t *testing.T) {
	code, _ := NewCode(15)
	for codon, want := range map[string]bool{"ATG": true, "GTG": true, "TTG": true, "CTG": false} {
		if code.Start[CodonOf(codon)] != want {
			t.Errorf("%s as a start: want %v", codon, want)
		}
	}
}

func TestExpectedCodonsAreSenseAndFollowGC(t *testing.T) {
	for number := range ncbiCodes {
		code, _ := NewCode(number)
		low, high, sum := code.ExpectedCodons(0.2), code.ExpectedCodons(0.7), 0.0
		for codon, p := range low {
			if sum += p; (p == 0) != (code.AminoAcid[codon] == Stop) {
				t.Errorf("code %d gives codon %d probability %v", number, codon, p)
			}
		}
		if gcc := CodonOf("GCC"); math.Abs(sum-1) > 1e-9 || high[gcc] < 3*low[gcc] {
			t.Errorf("code %d: the sum is %v, and GCC goes from %v to %v", number, sum, low[gcc], high[gcc])
		}
	}
}
