package gff

import (
	"cmp"
	"slices"
	"strings"
)

// assembler turns a file's rows into transcripts.
type assembler struct {
	groups   []*group
	byKey    map[groupKey]*group
	features map[featureKey]feature
	// places holds where each shared name has been seen, and the gene that it stood for there.
	places map[featureKey][]place
	doubts
}

func newAssembler() *assembler {
	return &assembler{byKey: map[groupKey]*group{}, features: map[featureKey]feature{}, places: map[featureKey][]place{}}
}

type featureKey struct{ seqID, id string }

// feature is a row that CDS rows may hang from.
type feature struct {
	kind       featureKind
	parent     string // or, of a protein, what it derives from
	confidence float64
	pseudo     bool
}

type featureKind uint8

const (
	absent featureKind = iota
	geneFeature
	transcriptFeature
	proteinFeature
	containerFeature // holds many genes
)

var featureKinds = map[string]featureKind{
	"gene": geneFeature, "protein_coding_gene": geneFeature, "transposable_element_gene": geneFeature, "pseudogene": geneFeature,
	"mrna": transcriptFeature, "transcript": transcriptFeature, "pseudogenic_transcript": transcriptFeature,
	"v_gene_segment": transcriptFeature, "d_gene_segment": transcriptFeature, "j_gene_segment": transcriptFeature, "c_gene_segment": transcriptFeature,
	"protein": proteinFeature, "polypeptide": proteinFeature,
	"operon": containerFeature, "region": containerFeature, "contig": containerFeature, "chromosome": containerFeature,
}

func (a *assembler) addFeature(seqID, kind string, tags attributes, confidence float64) {
	f := feature{kind: featureKinds[kind], confidence: confidence, pseudo: tags.pseudo || strings.HasPrefix(kind, "pseudo")}
	key := featureKey{seqID, strings.Clone(cmp.Or(tags.id, tags.transcriptID))}
	if f.kind == geneFeature {
		key.id = strings.Clone(cmp.Or(tags.id, tags.geneID, tags.transcriptID))
	} else {
		f.parent = strings.Clone(cmp.Or(tags.parent, tags.derivesFrom))
	}
	// Where rows share an ID, the one nearest to the CDS counts.
	if old := a.features[key]; key.id != "" && (old.kind == absent || f.kind == transcriptFeature || old.kind >= proteinFeature) {
		a.features[key] = f
	}
}

// parents returns those of a row's parents that stand for a transcript. TAIR also lists the
// transcript's protein, and some tools its gene.
func (a *assembler) parents(seqID, list string) []string {
	all := strings.Split(list, ",")
	if len(all) == 1 {
		return all
	}
	listed, above := map[string]bool{}, map[string]bool{}
	for _, name := range all {
		listed[name] = true
		if f := a.features[featureKey{seqID, name}]; f.kind == transcriptFeature {
			above[f.parent] = true
		}
	}
	kept := slices.DeleteFunc(slices.Clone(all), func(name string) bool {
		transcript, isProtein := strings.CutSuffix(name, "-Protein")
		return above[name] || a.features[featureKey{seqID, name}].kind == proteinFeature || isProtein && listed[transcript]
	})
	if len(kept) == 0 {
		return all
	}
	return kept
}

// genes returns the transcripts. All rows must have been added.
func (a *assembler) genes() []Gene {
	namesJoin := a.namesJoinExons()
	genes := make([]Gene, 0, len(a.groups))
	for _, g := range a.groups {
		parts := a.split(g, namesJoin)
		for _, t := range parts {
			if a.isLeftOut(g, t) {
				continue
			}
			gene := t.gene()
			gene.SeqID, gene.Confidence = unescape(g.seqID), a.features[g.featureKey].confidence
			gene.ID = unescape(a.geneOf(g, t, &gene, len(parts) > 1))
			a.review(g, t, &gene)
			genes = append(genes, gene)
		}
	}
	return genes
}

// ancestors returns the ID of a group's gene, if rows above it name one, and whether one of them is a pseudogene.
func (a *assembler) ancestors(g *group) (gene string, pseudo bool) {
	const deepest = 3 // a protein, its transcript, its gene; a file may also have a cycle
	key := g.featureKey
	for range deepest {
		f := a.features[key]
		if pseudo = pseudo || f.pseudo; f.parent == "" || a.features[featureKey{g.seqID, f.parent}].kind == containerFeature {
			break
		}
		key.id, gene = f.parent, f.parent
	}
	return gene, pseudo || g.gene != "" && a.features[featureKey{g.seqID, g.gene}].pseudo
}

func (a *assembler) isLeftOut(g *group, t transcript) bool {
	_, pseudo := a.ancestors(g)
	switch {
	case pseudo || t.has(func(p piece) bool { return p.pseudo }):
		a.pseudogenes.add(t.line())
	case t.has(func(p piece) bool { return p.strand != t[0].strand || p.strand == unknownStrand }):
		a.strandless.add(t.line())
	default:
		return false
	}
	return true
}

// geneOf returns the ID of a transcript's gene. The transcript is one of several in its group, or the only one.
func (a *assembler) geneOf(g *group, t transcript, gene *Gene, several bool) string {
	own := t[0].labels.Value()
	above, _ := a.ancestors(g)
	if own.derivesFrom != "" && slices.Contains(strings.Split(above, ","), own.derivesFrom) {
		return own.derivesFrom // one of the genes of an operon's transcript
	}
	name, certain := cmp.Or(above, g.geneID), true
	switch {
	case name != "":
	case a.features[g.featureKey].kind != absent:
		name = g.id
	case own.locusTag != "":
		return own.locusTag
	default:
		// Paralogues share a name. Beside a Parent, it is the only word on the gene, and is trusted.
		name, certain = cmp.Or(g.geneName, g.id), g.link == byParent
	}
	if certain && !several {
		return name
	}
	return a.geneAt(featureKey{g.seqID, name}, gene, t.line())
}

// place is the extent of a gene.
type place struct {
	Exon
	reverse bool
	gene    string
}

// geneAt makes one gene of the transcripts that share a name and overlap. Later ones get the line in their ID.
func (a *assembler) geneAt(name featureKey, g *Gene, line int) string {
	const mostPlaces = 1000 // that are compared, since a name such as "hypothetical protein" may be everywhere
	places := a.places[name]
	for _, p := range places[max(0, len(places)-mostPlaces):] {
		if p.reverse == g.Reverse && p.Start < g.End() && g.Start() < p.End {
			return p.gene
		}
	}
	id := name.id
	if len(places) > 0 {
		id += "." + lineName(line)
	}
	a.places[name] = append(places, place{Exon{Start: g.Start(), End: g.End()}, g.Reverse, id})
	return id
}
