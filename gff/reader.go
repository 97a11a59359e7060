package gff

import (
	"bytes"
	"io"
	"strings"
	"unique"

	"github.com/annotate/annotate/internal/file/input"
)

// ReadFile returns the coding transcripts of a GFF3 or GTF file. See [Read].
func ReadFile(path string) ([]Gene, error) {
	genes, _, err := ReadFileWithWarnings(path)
	return genes, err
}

// ReadFileWithWarnings is [ReadFile], with a sentence on each kind of row that was left out or
// that could not be grouped with certainty.
func ReadFileWithWarnings(path string) (genes []Gene, warnings []string, err error) {
	text, err := input.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer text.Close()
	return read(text)
}

// Read returns the coding transcripts of GFF3, GTF or GFF2, compressed or not, in the order of their
// first rows. Errors call the source name. A transcript is made of its CDS rows, in any order,
// and of its stop_codon rows where those lie outside the CDS. Pseudogenes are left out, and so
// are transcripts that do not lie on one known strand.
func Read(source io.Reader, name string) ([]Gene, error) {
	genes, _, err := read(input.NewReader(source, name))
	return genes, err
}

func read(text *input.Reader) (genes []Gene, warnings []string, err error) {
	a := newAssembler()
	var coding []codingRow
	err = eachRow(text, func(fields [][]byte) error {
		kind := strings.ToLower(string(fields[typeColumn]))
		if rowKinds[kind] == 0 && featureKinds[kind] == absent {
			return nil
		}
		// Some tools copy the whole FASTA header into the first column.
		word, _, _ := bytes.Cut(fields[seqIDColumn], []byte(" "))
		seqID, tags := unique.Make(string(word)).Value(), parseAttributes(fields[attributesColumn])
		if rowKinds[kind] == 0 {
			a.addFeature(seqID, kind, tags, parseConfidence(fields[scoreColumn]))
			return nil
		}
		p, err := parsePiece(text, fields, rowKinds[kind], tags)
		coding = append(coding, newCodingRow(seqID, p, tags))
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	for _, row := range coding {
		a.addCoding(row)
	}
	genes = a.genes()
	for _, warning := range a.warnings() {
		warnings = append(warnings, text.Name()+": "+warning)
	}
	return genes, warnings, nil
}

// eachRow calls visit with the nine columns of each feature.
func eachRow(text *input.Reader, visit func(fields [][]byte) error) error {
	var fields [][]byte
	empty := true
	for text.Scan() {
		if fields = splitRow(fields, text.Bytes()); len(fields) == 0 {
			continue
		}
		isFASTA := bytes.HasPrefix(fields[0], []byte(">"))
		if isFASTA && empty {
			return text.Errorf("this is FASTA; give genes as GFF3 or GTF")
		}
		empty = false
		if isFASTA || string(fields[0]) == "##FASTA" {
			break
		}
		if line := string(fields[0]); strings.HasPrefix(line, "#") || strings.HasPrefix(line, "track ") ||
			len(fields) <= attributesColumn && (line == "track" || line == "browser") {
			continue
		}
		if len(fields) <= attributesColumn {
			return text.Errorf("expected the 9 tab-separated columns of GFF3 or GTF, but found %d in %s", len(fields), input.Excerpt(text.Bytes()))
		}
		if err := visit(fields); err != nil {
			return err
		}
	}
	if empty && text.Err() == nil {
		return text.Errorf("the file is empty")
	}
	return text.Err()
}
