package gff

import (
	"bytes"
	"cmp"
	"io"
	"slices"
	"strconv"
	"strings"

	"github.com/annotate/annotate/internal/file/input"
)

// ReadFile returns the coding transcripts of a GFF3 or GTF file. See [Read].
func ReadFile(path string) ([]Gene, error) {
	text, err := input.Open(path)
	if err != nil {
		return nil, err
	}
	defer text.Close()
	return read(text)
}

// Read returns the coding transcripts of GFF3 or GTF, compressed or not, in the order of their
// first rows. Errors call the source name. A transcript is made of its CDS rows, in any order,
// and of its stop_codon rows where those lie outside the CDS.
func Read(source io.Reader, name string) ([]Gene, error) {
	return read(input.NewReader(source, name))
}

func read(text *input.Reader) ([]Gene, error) {
	a := assembler{byKey: map[transcriptKey]*transcript{}, parents: map[featureKey]parentRow{}}
	var fields [][]byte
	empty := true
	for text.Scan() {
		if fields = splitRow(fields, text.Bytes()); len(fields) == 0 {
			continue
		}
		isFASTA := bytes.HasPrefix(fields[0], []byte(">"))
		if isFASTA && empty {
			return nil, text.Errorf("this is FASTA; give genes as GFF3 or GTF")
		}
		empty = false
		if isFASTA || string(fields[0]) == "##FASTA" {
			break
		}
		if line := string(fields[0]); strings.HasPrefix(line, "#") || strings.HasPrefix(line, "track ") ||
			len(fields) <= attributesColumn && (line == "track" || line == "browser") {
			continue
		}
		if err := a.addRow(text, fields); err != nil {
			return nil, err
		}
	}
	if err := text.Err(); err != nil {
		return nil, err
	}
	if empty {
		return nil, text.Errorf("the file is empty")
	}
	return a.genes(), nil
}

type featureKey struct{ seqID, id string }

type transcriptKey struct {
	featureKey
	gene    string // in GTF, where some files give all transcripts one id
	reverse bool
}

// transcript collects the rows of one transcript.
type transcript struct {
	transcriptKey
	attributes // of all its rows together
	cds, stops []piece
	hasStart   bool
}

// parentRow is a row that CDS rows may hang from.
type parentRow struct {
	gene       string // its own parent, if it is a transcript
	confidence float64
}

// assembler groups rows into transcripts.
type assembler struct {
	transcripts []*transcript
	byKey       map[transcriptKey]*transcript
	parents     map[featureKey]parentRow
}

func (a *assembler) addRow(text *input.Reader, fields [][]byte) error {
	if len(fields) <= attributesColumn {
		return text.Errorf("expected the 9 tab-separated columns of GFF3 or GTF, but found %d in %s", len(fields), input.Excerpt(text.Bytes()))
	}
	kind := strings.ToLower(string(fields[typeColumn]))
	coding := kind == "cds" || kind == "start_codon" || kind == "stop_codon"
	if !coding && kind != "gene" && kind != "mrna" && kind != "transcript" {
		return nil
	}
	// Some tools copy the whole FASTA header into the first column.
	seqID, _, _ := strings.Cut(string(fields[seqIDColumn]), " ")
	tags := parseAttributes(fields[attributesColumn])
	if !coding {
		row := parentRow{confidence: parseConfidence(fields[scoreColumn])}
		if kind != "gene" {
			row.gene = tags.parent
		}
		a.parents[featureKey{seqID, cmp.Or(tags.id, tags.transcriptID)}] = row
		return nil
	}
	p, err := parsePiece(text, fields)
	if err != nil {
		return err
	}
	names := cmp.Or(tags.parent, tags.transcriptID, tags.id, tags.geneID, "line"+strconv.Itoa(text.Line()))
	key := transcriptKey{reverse: p.reverse}
	if tags.parent == "" && tags.transcriptID != "" {
		key.gene = tags.geneID
	}
	for name := range strings.SplitSeq(names, ",") {
		key.featureKey = featureKey{seqID, name}
		a.transcript(key).add(kind, p, tags)
	}
	return nil
}

func (a *assembler) transcript(key transcriptKey) *transcript {
	t := a.byKey[key]
	if t == nil {
		t = &transcript{transcriptKey: key}
		a.byKey[key] = t
		a.transcripts = append(a.transcripts, t)
	}
	return t
}

func (t *transcript) add(kind string, p piece, tags attributes) {
	switch kind {
	case "start_codon":
		t.hasStart = true
	case "stop_codon":
		t.stops = append(t.stops, p)
	default:
		t.cds = append(t.cds, p)
	}
	t.geneID, t.geneName = cmp.Or(t.geneID, tags.geneID), cmp.Or(t.geneName, tags.geneName)
	t.code = cmp.Or(t.code, tags.code)
	t.openLeft, t.openRight, t.partial = t.openLeft || tags.openLeft, t.openRight || tags.openRight, t.partial || tags.partial
}

func (a *assembler) genes() []Gene {
	genes := make([]Gene, 0, len(a.transcripts))
	for _, t := range a.transcripts {
		if len(t.cds) == 0 {
			continue
		}
		parent, hasParent := a.parents[t.featureKey]
		if hasParent {
			t.geneName = "" // two genes may share a name, so it is the last resort
		}
		g := t.gene()
		g.ID = unescape(cmp.Or(parent.gene, t.geneID, t.geneName, t.featureKey.id))
		g.Confidence = parent.confidence
		genes = append(genes, g)
	}
	return genes
}

func (t *transcript) gene() Gene {
	byStart := func(a, b Exon) int { return cmp.Or(cmp.Compare(a.Start, b.Start), cmp.Compare(a.End, b.End)) }
	slices.SortFunc(t.cds, func(a, b piece) int { return byStart(a.Exon, b.Exon) })
	g := Gene{SeqID: unescape(t.seqID), Reverse: t.reverse, Phase: t.cds[0].phase, Code: t.code}
	if t.reverse {
		g.Phase = t.cds[len(t.cds)-1].phase
	}
	for _, p := range t.cds {
		g.Exons = append(g.Exons, p.Exon)
	}
	g.Exons = slices.CompactFunc(g.Exons, func(a, b Exon) bool { return byStart(a, b) == 0 })
	for _, stop := range t.stops {
		g.Exons = withStop(g.Exons, stop.Exon)
	}
	slices.SortFunc(g.Exons, byStart)

	g.PartialLeft, g.PartialRight = t.openLeft, t.openRight
	if t.partial && !t.openLeft && !t.openRight { // GTF shows an open end by leaving out its codon
		g.PartialLeft, g.PartialRight = !t.hasStart, len(t.stops) == 0
		if t.reverse {
			g.PartialLeft, g.PartialRight = g.PartialRight, g.PartialLeft
		}
	}
	return g
}

// withStop adds a stop codon, or part of one, to the exon that it touches, or else as a new exon.
func withStop(exons []Exon, stop Exon) []Exon {
	for i, exon := range exons {
		if stop.Start <= exon.End && stop.End >= exon.Start {
			exons[i].Start, exons[i].End = min(exon.Start, stop.Start), max(exon.End, stop.End)
			return exons
		}
	}
	return append(exons, stop)
}
