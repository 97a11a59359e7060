package gff

import "fmt"

// doubts counts what a reader left out of a file, or had to guess.
type doubts struct {
	pseudogenes, strandless tally
	overlapping             tally // transcripts whose rows overlap
	sharedNames             tally // groups of rows that nothing but a name ties together
	namesJoined             bool
	unlinked                int   // transcripts with no Parent or the like
	fragments               tally // those of them that look like a lone exon
}

// tally counts things of one kind, and remembers the line of the first.
type tally struct{ count, line int }

func (t *tally) add(line int) {
	if t.count++; t.count == 1 || line < t.line {
		t.line = line
	}
}

func (t tally) String() string { return fmt.Sprintf("%d, the first on line %d", t.count, t.line) }

// review notes what is odd about a transcript.
func (d *doubts) review(g *group, t transcript, gene *Gene) {
	if overlap(gene.Exons) {
		d.overlapping.add(t.line())
	}
	if g.link >= byID {
		d.unlinked++
		if len(gene.Exons) == 1 && !t[0].isWholeCodons() && !gene.PartialLeft && !gene.PartialRight {
			d.fragments.add(t.line())
		}
	}
}

// mostFragments is the share of a prokaryote's CDS rows that may be broken genes. Of exons, most look so.
const mostFragments = 0.1

// warnings returns a sentence for each kind of doubt.
func (d *doubts) warnings() []string {
	const remedy = "Give the rows of each transcript a Parent or a transcript_id."
	var warnings []string
	warn := func(t tally, format string) {
		if t.count > 0 {
			warnings = append(warnings, fmt.Sprintf(format, t))
		}
	}
	warn(d.pseudogenes, "pseudogenes are left out (%v).")
	warn(d.strandless, "transcripts on an unknown strand, or on both, are left out (%v).")
	warn(d.overlapping, "some transcripts have CDS rows that overlap (%v), so each may be several. "+remedy)
	if d.namesJoined {
		warn(d.sharedNames, "CDS rows cannot be grouped with certainty: those that share a name are taken for one transcript (%v). "+remedy)
	} else {
		warn(d.sharedNames, "CDS rows cannot be grouped with certainty: some share a name (%v), but are whole codons and so are taken for separate genes. "+remedy)
	}
	if float64(d.fragments.count) > mostFragments*float64(d.unlinked) {
		warn(d.fragments, "CDS rows cannot be grouped with certainty: many stand alone but are not whole codons (%v), so exons are probably being read as genes. "+remedy)
	}
	return warnings
}
