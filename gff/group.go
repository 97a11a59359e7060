package gff

import (
	"cmp"
	"strconv"
	"strings"
)

// link is what ties a coding row to the others of its transcript, from the surest way down.
type link uint8

const (
	byParent     link = iota
	byTranscript      // an attribute that names one
	byID
	byName // which unrelated genes may share
	byNothing
)

type groupKey struct {
	featureKey
	gene string // in GTF, where some files give all transcripts one id
}

// group is the coding rows that share a link. They are usually one transcript.
type group struct {
	groupKey
	link             link
	geneID, geneName string
	pieces           []piece
}

// codingRow is a CDS or codon row, as it waits for the rows that it hangs from.
type codingRow struct {
	piece
	groupKey         // its id may be a list of parents
	link             link
	geneID, geneName string
}

func newCodingRow(seqID string, p piece, tags attributes) codingRow {
	r := codingRow{piece: p, geneID: tags.geneID, geneName: tags.geneName}
	r.seqID = seqID
	switch {
	case tags.parent != "":
		r.id, r.link = tags.parent, byParent
	case tags.transcriptID != "":
		r.id, r.gene, r.link = tags.transcriptID, tags.geneID, byTranscript
	case tags.id != "":
		r.id, r.link = tags.id, byID
	case cmp.Or(tags.group, tags.geneID) != "":
		r.id, r.link = cmp.Or(tags.group, tags.geneID), byTranscript
	default:
		r.id, r.link = cmp.Or(tags.name, tags.locusTag, tags.proteinID, tags.geneName), byName
		if tags.locusTag != "" || tags.proteinID != "" { // which will part the genes of one name, as in JGI's files
			r.link = byTranscript
		}
	}
	if r.id == "" {
		r.id, r.link = lineName(p.line), byNothing
	}
	// Copies let go of the rest of the line.
	r.id, r.gene, r.geneID, r.geneName = strings.Clone(r.id), strings.Clone(r.gene), strings.Clone(r.geneID), strings.Clone(r.geneName)
	return r
}

func lineName(line int) string { return "line" + strconv.Itoa(line) }

// addCoding puts a row in its groups. All features must have been added.
func (a *assembler) addCoding(r codingRow) {
	if r.link == byParent && a.features[r.featureKey].kind == containerFeature {
		r.id, r.link = cmp.Or(r.labels.Value().id, lineName(r.line)), byID
	}
	names := []string{r.id}
	if r.link == byParent {
		names = a.parents(r.seqID, r.id)
	}
	for _, r.id = range names {
		g := a.byKey[r.groupKey]
		if g == nil {
			g = &group{groupKey: r.groupKey, link: r.link}
			a.byKey[r.groupKey], a.groups = g, append(a.groups, g)
		}
		g.link, g.geneID, g.geneName = min(g.link, r.link), cmp.Or(g.geneID, r.geneID), cmp.Or(g.geneName, r.geneName)
		g.pieces = append(g.pieces, r.piece)
	}
}

// namesJoinExons reports whether the CDS rows that share a mere name are exons, and not whole genes.
// Some two in three exons start or end inside a codon.
func (a *assembler) namesJoinExons() bool {
	const leastBroken = 0.1
	rows, broken := 0, 0
	for _, g := range a.groups {
		if g.link != byName {
			continue
		}
		if cds, _ := transcript(g.pieces).rows(); len(cds) > 1 {
			a.sharedNames.add(cds.line())
			for _, p := range cds {
				if rows++; !p.isWholeCodons() {
					broken++
				}
			}
		}
	}
	a.namesJoined = float64(broken) > leastBroken*float64(rows)
	return a.namesJoined
}
