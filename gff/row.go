package gff

import (
	"bytes"
	"strconv"
	"unique"

	"github.com/annotate/annotate/internal/file/input"
)

// The columns of a row.
const (
	seqIDColumn = iota
	_           // source
	typeColumn
	startColumn
	endColumn
	scoreColumn
	strandColumn
	phaseColumn
	attributesColumn
)

type rowKind uint8

const (
	cdsRow rowKind = iota + 1
	startRow
	stopRow
)

var rowKinds = map[string]rowKind{"cds": cdsRow, "start_codon": startRow, "stop_codon": stopRow}

const (
	unknownStrand = '?'
	maxPosition   = 1 << 53 // far above any sequence, and safe to add to
)

// piece is a CDS row, or the row of a start or stop codon.
type piece struct {
	Exon
	marks
	labels      unique.Handle[labels]
	line, phase int
	kind        rowKind
	strand      byte
}

func (p piece) isWholeCodons() bool { return p.phase == 0 && (p.End-p.Start)%3 == 0 }

func parsePiece(text *input.Reader, fields [][]byte, kind rowKind, tags attributes) (piece, error) {
	start, startErr := strconv.Atoi(string(fields[startColumn]))
	end, endErr := strconv.Atoi(string(fields[endColumn]))
	if startErr != nil || endErr != nil || start < 1 || end > maxPosition {
		return piece{}, text.Errorf("the start %s and end %s must be whole numbers of 1 or more", input.Excerpt(fields[startColumn]), input.Excerpt(fields[endColumn]))
	}
	if end < start {
		return piece{}, text.Errorf("the end %d lies before the start %d", end, start)
	}
	p := piece{marks: tags.marks, labels: unique.Make(tags.labels), line: text.Line(), kind: kind}
	p.Exon = Exon{Start: start - 1, End: end, Confidence: parseConfidence(fields[scoreColumn])}
	switch strand := string(fields[strandColumn]); strand {
	case "+", "-":
		p.strand = strand[0]
	case "?", ".":
		p.strand = unknownStrand
	default:
		return piece{}, text.Errorf("the strand of a coding row must be +, -, ? or a dot, not %s", input.Excerpt(strand))
	}
	switch phase := string(fields[phaseColumn]); phase {
	case "0", "1", "2":
		p.phase = int(phase[0] - '0')
	case ".":
	default:
		return piece{}, text.Errorf("the phase must be 0, 1 or 2, not %s", input.Excerpt(phase))
	}
	return p, nil
}

// parseConfidence gives 0 for a score that is not a probability.
func parseConfidence(field []byte) float64 {
	if score, err := strconv.ParseFloat(string(field), 64); err == nil && score >= 0 && score <= 1 {
		return score
	}
	return 0
}

// splitRow returns the columns of a row, of which the last may hold spaces whatever parts them.
func splitRow(fields [][]byte, line []byte) [][]byte {
	fields = input.Fields(fields[:0], line)
	if len(fields) > attributesColumn+1 && bytes.IndexByte(bytes.TrimSpace(line), '\t') < 0 {
		fields = append(fields[:attributesColumn], bytes.Join(fields[attributesColumn:], []byte(" ")))
	}
	if len(fields) == attributesColumn {
		fields = append(fields, nil)
	}
	return fields
}
