package gff

import (
	"bytes"
	"strconv"
	"strings"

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

// piece is a CDS row, or the row of a start or stop codon.
type piece struct {
	Exon
	reverse bool
	phase   int
}

func parsePiece(text *input.Reader, fields [][]byte) (piece, error) {
	const most = 1 << 53 // far above any sequence, and safe to add to
	start, startErr := strconv.Atoi(string(fields[startColumn]))
	end, endErr := strconv.Atoi(string(fields[endColumn]))
	if startErr != nil || endErr != nil || start < 1 || end > most {
		return piece{}, text.Errorf("the start %s and end %s must be whole numbers of 1 or more", input.Excerpt(fields[startColumn]), input.Excerpt(fields[endColumn]))
	}
	if end < start {
		return piece{}, text.Errorf("the end %d lies before the start %d", end, start)
	}
	p := piece{Exon: Exon{Start: start - 1, End: end, Confidence: parseConfidence(fields[scoreColumn])}}
	switch strand := string(fields[strandColumn]); strand {
	case "+", "-":
		p.reverse = strand == "-"
	default:
		return piece{}, text.Errorf("the strand of a coding row must be + or -, not %s", input.Excerpt(strand))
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

// attributes are those of the ninth column that say which gene a row belongs to and how it ends.
// Their values are still escaped.
type attributes struct {
	id, parent, transcriptID string
	geneID, geneName         string
	code                     int
	openLeft, openRight      bool
	partial                  bool
}

// parseAttributes reads both GFF3's key=value and GTF's key "value".
func parseAttributes(column []byte) attributes {
	var a attributes
	for rest := string(column); rest != ""; {
		var key, value string
		switch key, value, rest = nextAttribute(rest); key {
		case "ID":
			a.id = value
		case "Parent":
			a.parent = value
		case "transcript_id":
			a.transcriptID = value
		case "gene_id":
			a.geneID = value
		case "gene":
			a.geneName = value
		case "transl_table":
			a.code, _ = strconv.Atoi(value) // 0 is "unknown"
		case "start_range":
			a.openLeft = true
		case "end_range":
			a.openRight = true
		case "partial": // Prodigal writes a digit for each end
			a.partial = value == "true"
			a.openLeft = a.openLeft || value == "10" || value == "11"
			a.openRight = a.openRight || value == "01" || value == "11"
		}
	}
	return a
}

func nextAttribute(text string) (key, value, rest string) {
	text = strings.TrimLeft(text, "; ")
	end := strings.IndexAny(text, "= ;")
	if end < 0 {
		return text, "", ""
	}
	key, rest = text[:end], strings.TrimLeft(strings.TrimPrefix(strings.TrimLeft(text[end:], " "), "="), " ")
	if quoted, ok := strings.CutPrefix(rest, `"`); ok {
		if value, rest, ok := strings.Cut(quoted, `"`); ok {
			return key, value, rest
		}
	}
	value, rest, _ = strings.Cut(rest, ";")
	return key, strings.TrimRight(value, " "), rest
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
