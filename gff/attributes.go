package gff

import (
	"cmp"
	"strconv"
	"strings"
)

// attributes are those of the ninth column that say which gene a row belongs to and how it ends.
// Their values are still escaped.
type attributes struct {
	labels
	marks
	parent, transcriptID string
	geneID, geneName     string
	// group is a transcript's name in GFF2. A mere name may also be shared by unrelated genes.
	group, name string
}

// marks are the attributes that describe a transcript.
type marks struct {
	code                 int
	openLeft, openRight  bool
	partial              bool
	pseudo, transSpliced bool
}

// labels are the attributes that can tell apart the proteins among CDS rows with one parent.
type labels struct {
	id, derivesFrom, proteinID, locusTag string
}

// parseAttributes reads both GFF3's key=value and the key "value" of GTF and GFF2.
func parseAttributes(column []byte) attributes {
	var a attributes
	for rest := string(column); rest != ""; {
		var key, value string
		key, value, rest = nextAttribute(rest)
		a.set(key, value)
		if value == "" && len(key) == len(column) && key != "." && !a.pseudo {
			a.name = key // the whole column, as in GFF1
		}
	}
	return a
}

func (a *attributes) set(key, value string) {
	switch key {
	case "ID":
		a.id = value
	case "Parent", "parent":
		a.parent = value
	case "Derives_from":
		a.derivesFrom = value
	case "transcript_id":
		a.transcriptID = value
	case "gene_id":
		a.geneID = value
	case "gene":
		a.geneName = value
	case "locus_tag":
		a.locusTag = value
	case "protein_id", "proteinId":
		a.proteinID = value
	case "transcriptId":
		a.proteinID = cmp.Or(a.proteinID, value)
	case "Transcript", "mRNA", "CDS", "GenePrediction", "Sequence":
		a.group = value
	case "name", "Name":
		a.name = value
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
	case "pseudo", "pseudogene":
		a.pseudo = a.pseudo || !strings.EqualFold(value, "false") && value != "0"
	case "biotype", "gene_biotype", "gene_type", "transcript_biotype", "transcript_type":
		a.pseudo = a.pseudo || strings.HasSuffix(value, "pseudogene")
	case "exception":
		a.transSpliced = a.transSpliced || strings.Contains(value, "trans-splicing")
	}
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
