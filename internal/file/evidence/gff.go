package evidence

import (
	"bytes"
	"cmp"
	"maps"
	"slices"
	"strings"

	"github.com/annotate/annotate/internal/file/input"
)

// gffColumns leaves out the attributes, which a hint needs none of.
const gffColumns = 8

// gffFormat reads GFF and GTF: intron hints, transcripts and protein alignments, in any mixture and order.
type gffFormat struct {
	*tally
	chains map[chainKey]*chain
}

type chainKey struct{ sequence, id string }

func newGFFFormat(t *tally) format {
	t.emptiness = "it has no introns, spliced transcripts or protein alignments (known genes go to --genes)"
	return &gffFormat{t, map[chainKey]*chain{}}
}

func (f *gffFormat) add(r *row) error {
	if !r.has(gffColumns, "GFF") {
		return r.err
	}
	start, end := r.interval(3, string(r.fields[1]) == spalnSource) // spaln writes a few exons that end before they start
	g := feature{r, span{start, end, r.strand(6)}, bytes.Join(r.fields[gffColumns:], []byte(" "))}
	if r.err != nil {
		return r.err
	}
	switch kind := strings.ToLower(string(r.fields[2])); kind {
	case "intron":
		f.addHint(g)
	case "mrna", "transcript":
		return f.open(g)
	case "exon", "cdna_match", "est_match":
		f.addExon(g, g.owners(kind != "exon"))
	case "nucleotide_to_protein_match":
		f.addAligned(g, g.owners(true))
	case "cds":
		if g.attribute("Target") != nil || string(r.fields[1]) == "miniprot" {
			f.addAligned(g, g.owners(false))
		}
	case "stop_codon":
		for _, id := range g.owners(false) {
			f.chain(g, id).stop = g.span
		}
	}
	return r.err
}

// addHint takes an intron as AUGUSTUS, GeneMark or ProtHint write it. bam2hints leaves a lone read without a count.
func (f *gffFormat) addHint(g feature) {
	var count int
	if mult := g.attribute("mult"); mult != nil {
		count = g.amount(mult, "count (mult)")
	} else {
		count = max(1, g.amount(g.fields[5], "score"))
	}
	by := support{reads: count}
	if string(g.attribute("src")) == "P" || string(g.attribute("source")) == "P" || string(g.fields[1]) == "ProtHint" {
		by = support{proteins: count}
	}
	f.addIntron(string(g.fields[0]), g.span, by)
	for _, id := range g.owners(false) {
		f.chain(g, id).listsIntrons = true
	}
}

func (f *gffFormat) addExon(g feature, owners []string) {
	exon := piece{span: g.span, line: g.text.Line(), reads: 1}
	if coverage := g.attribute("cov"); coverage != nil {
		exon.reads = g.amount(coverage, "coverage (cov)")
	}
	for _, id := range owners {
		c := f.chain(g, id)
		c.exons = append(c.exons, exon)
	}
}

func (f *gffFormat) addAligned(g feature, owners []string) {
	aligned := piece{span: g.span, line: g.text.Line(), phase: noPhase}
	aligned.broken = g.attribute("Frameshift") != nil || g.attribute("StopCodon") != nil
	if target := bytes.Fields(g.attribute("Target")); len(target) >= 3 {
		aligned.first = string(target[1]) == "1"
	}
	switch phase := g.fields[7]; string(phase) {
	case "0", "1", "2":
		aligned.phase = int(phase[0] - '0')
	case ".":
	default:
		g.fail("the phase %s is none of 0, 1, 2 and .", input.Excerpt(phase))
	}
	if g.span.strand == Unknown {
		g.fail("a protein's alignment needs a strand")
	}
	if len(owners) == 0 {
		g.fail("the row has no Parent, so it belongs to no alignment")
	}
	for _, id := range owners {
		c := f.chain(g, id)
		c.aligned, c.holdsStop = append(c.aligned, aligned), string(g.fields[1]) == spalnSource
	}
}

// open begins a transcript. In files joined by cat an id comes again, and then names another transcript.
func (f *gffFormat) open(g feature) error {
	id := g.attribute("ID")
	if id == nil {
		id = g.attribute("transcript_id")
	}
	c := f.chain(g, string(id))
	if c.opened {
		if err := f.addChain(string(g.fields[0]), c); err != nil {
			return err
		}
		*c = chain{}
	}
	c.opened = true
	return nil
}

func (f *gffFormat) chain(g feature, id string) *chain {
	key := chainKey{string(g.fields[0]), id}
	if f.chains[key] == nil {
		f.chains[key] = &chain{}
	}
	return f.chains[key]
}

func (f *gffFormat) finish() error {
	byName := func(a, b chainKey) int { return cmp.Or(cmp.Compare(a.sequence, b.sequence), cmp.Compare(a.id, b.id)) }
	for _, key := range slices.SortedFunc(maps.Keys(f.chains), byName) { // so that the same fault is always the first
		if err := f.addChain(key.sequence, f.chains[key]); err != nil {
			return err
		}
	}
	return nil
}

// feature is a row of GFF or GTF.
type feature struct {
	*row
	span       span
	attributes []byte
}

// attribute is the value of key=value or key "value", or nil.
func (g feature) attribute(key string) []byte {
	for pair := range bytes.SplitSeq(g.attributes, []byte(";")) {
		if rest, ok := bytes.CutPrefix(bytes.TrimSpace(pair), []byte(key)); ok && len(rest) > 1 && (rest[0] == '=' || rest[0] == ' ') {
			return bytes.Trim(rest[1:], ` "`)
		}
	}
	return nil
}

// owners names the transcripts or alignments that the row is part of. The rows of a match share an ID instead of a parent.
func (g feature) owners(isMatch bool) []string {
	if id := g.attribute("ID"); isMatch && id != nil {
		return []string{string(id)}
	}
	if parents := g.attribute("Parent"); parents != nil {
		return strings.Split(string(parents), ",")
	}
	if id := g.attribute("transcript_id"); id != nil {
		return []string{string(id)}
	}
	return nil
}
