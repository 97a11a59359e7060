package learn

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/euk/param"
	"github.com/annotate/annotate/gene/internal/grammar"
	"github.com/annotate/annotate/model"
)

// stage says which parameters are free. They are released one group at a time, since those that are
// learned from a poor parse would keep its faults.
type stage int

const (
	contentStage stage = iota // coding and spacer chains, and sites
	lengthStage               // also exon and intron lengths, and the intron chain
	fullStage                 // everything
)

// estimate returns the model that the counts give, with the prior's values for what is not yet free.
// whole is the prior for the genome as one zone.
func (c *counts) estimate(prior *param.Model, whole *param.Zone, free stage, layout bool) *param.Model {
	m := *prior
	m.Untrained = false
	pooled := sumOfZones(c.zones).estimate(whole, free, c.splicePrior)
	m.Zones = []param.Zone{pooled}
	if len(c.zones) > 1 {
		m.Zones = nil
		home := c.homeOfGenes(pooled.PlainIntergenic)
		for i, zone := range c.zones {
			m.Zones = append(m.Zones, zone.estimateAround(&pooled, home, prior.Zones[i].GC, free))
		}
	}
	if free >= lengthStage {
		for kind, lengths := range c.exonLengths {
			m.ExonLengths[kind] = grammar.SmoothLengths(lengths, prior.ExonLengths[kind])
		}
		m.IntronLengths = grammar.SmoothLengths(c.intronLengths, prior.IntronLengths)
	}
	if free >= fullStage && layout {
		c.estimateLayout(&m)
	}
	return &m
}

func (c *zoneCounts) estimate(prior *param.Zone, free stage, splicePrior float64) param.Zone {
	spacers := bothStrands(c.intergenic[0])
	z := param.Zone{
		GC: prior.GC, Coding: fitContent(c.coding, prior.Coding),
		Intergenic: fitContent(spacers, prior.Intergenic), PlainIntergenic: fitSite(plain(spacers), prior.Intergenic),
		Start: fitSite(c.start, prior.Start), Stop: fitSite(c.stop, prior.Stop), Acceptor: c.acceptor.fit(prior.Acceptor, splicePrior),
	}
	z.Intron, z.PlainIntron = z.Intergenic, z.PlainIntergenic
	if free >= lengthStage {
		z.Intron = fitAround(c.intron, z.Intergenic, intronPseudo)
		z.PlainIntron = fitAround(plain(c.intron), z.PlainIntergenic, intronPseudo)
	}
	anyDonor := fitSignal(c.anyDonor(), prior.Donors[0], splicePrior)
	for phase, donor := range c.donors {
		// Only the exon's side depends on the phase.
		z.Donors[phase] = fitAround(donor, anyDonor, donorPseudo)
		copy(z.Donors[phase].Probs[-param.DonorWindow.From:], anyDonor.Probs[-param.DonorWindow.From:])
	}
	for kind := range z.Flanks {
		if z.Flanks[kind] = z.Under(kind); free >= fullStage {
			z.Flanks[kind] = fitAround(c.flanks[kind], z.Under(kind), flankPseudo)
		}
	}
	return z
}

// homeOfGenes returns the spacer DNA of the zones, mixed as the counted genes are. Genes crowd in GC-rich zones,
// so this, and not the genome at large, is what the pooled chains of genes have lain in.
func (c *counts) homeOfGenes(genome model.Chain) model.Chain {
	mixed := param.NewCounts(1, param.SiteOrder)
	for _, zone := range c.zones {
		words := plain(bothStrands(zone.intergenic[0]))[0]
		weight := total(zone.coding[0]) / (total(words) + 1)
		for word, n := range words {
			mixed[0][word] += float64(weight * n)
		}
	}
	return fitSite(mixed, genome)
}

// estimateAround fits one of several zones. Each chain is first moved from the whole genome's as
// the DNA round it has moved, and then toward its own counts.
func (c *zoneCounts) estimateAround(whole *param.Zone, home model.Chain, gc float64, free stage) param.Zone {
	spacers := bothStrands(c.intergenic[0])
	z := param.Zone{GC: gc, Intergenic: fitAround(spacers, whole.Intergenic, zonePseudo)}
	z.PlainIntergenic = fitAround(plain(spacers), whole.PlainIntergenic, zonePseudo)
	like := func(counts [][]float64, chain, from, to model.Chain, pseudo float64) model.Chain {
		return fitAround(counts, shifted(chain, from, to), pseudo)
	}
	content := func(counts [][]float64, chain model.Chain) model.Chain {
		return like(counts, chain, whole.Intergenic, z.Intergenic, zonePseudo)
	}
	site := func(counts [][]float64, chain model.Chain) model.Chain {
		return like(counts, chain, home, z.PlainIntergenic, zoneSitePseudo)
	}
	z.Coding = like(c.coding, whole.Coding, home, z.PlainIntergenic, zonePseudo)
	z.Intron, z.PlainIntron = z.Intergenic, z.PlainIntergenic
	if free >= lengthStage {
		z.Intron, z.PlainIntron = content(c.intron, whole.Intron), like(plain(c.intron), whole.PlainIntron, whole.PlainIntergenic, z.PlainIntergenic, zoneSitePseudo)
	}
	for kind := range z.Flanks {
		if z.Flanks[kind] = z.Under(kind); free >= fullStage {
			z.Flanks[kind] = like(c.flanks[kind], whole.Flanks[kind], whole.Under(kind), z.Under(kind), zonePseudo)
		}
	}
	z.Start, z.Stop = site(c.start, whole.Start), site(c.stop, whole.Stop)
	for phase, donor := range c.donors {
		z.Donors[phase] = site(donor, whole.Donors[phase])
	}
	z.Acceptor = param.Acceptor{
		Branch: site(c.acceptor.branch, whole.Acceptor.Branch), Distances: whole.Acceptor.Distances,
		Tract: site(c.acceptor.pooledTract(), whole.Acceptor.Tract),
	}
	return z
}

// estimateLayout sets the transitions and the spacers' lengths. The values in m serve as priors.
func (c *counts) estimateLayout(m *param.Model) {
	share := func(part, whole int, prior float64) float64 {
		const priorWeight = 5
		return (float64(part) + float64(priorWeight*prior)) / float64(whole+priorWeight)
	}
	singles := c.exons[param.SingleExon]
	m.SingleExon = share(singles, singles+c.exons[param.InitialExon], m.SingleExon)
	m.LastIntron = share(c.exons[param.TerminalExon], len(c.intronLengths), m.LastIntron)
	for phase, n := range c.phases {
		m.Phases[phase] = share(n, c.phases[0]+c.phases[1]+c.phases[2], m.Phases[phase])
	}
	m.SameStrand = share(len(c.spacerLengths[param.TandemSpacer]), len(slices.Concat(c.spacerLengths[:]...)), m.SameStrand)
	for kind, lengths := range c.spacerLengths {
		m.SpacerLengths[kind] = grammar.SmoothLengths(lengths, m.SpacerLengths[kind])
	}
}

// divide makes the chains' counts those of one haplotype. Copies say nothing new, and must not outweigh the smoothing.
func (c *counts) divide(haplotypes int) {
	for _, zone := range c.zones {
		for _, row := range zone.rows() {
			for word := range row {
				row[word] /= float64(haplotypes)
			}
		}
	}
}
