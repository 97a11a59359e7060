package learn

import (
	"slices"

	"github.com/annotate/annotate/gene/internal/euk/param"
)

// zoneCounts holds the counts of one zone's chains, by column and word.
type zoneCounts struct {
	coding, intron, intergenic [][]float64
	flanks                     [param.FlankKinds][][]float64
	start, stop                [][]float64
	donors                     [3][][]float64
	acceptor                   *acceptorCounts
}

func newZoneCounts() *zoneCounts {
	z := &zoneCounts{
		coding: param.NewCounts(3, param.ContentOrder), intron: param.NewCounts(1, param.ContentOrder), intergenic: param.NewCounts(1, param.ContentOrder),
		start: param.NewCounts(param.StartWindow.Width(), param.SiteOrder), stop: param.NewCounts(param.StopWindow.Width(), param.SiteOrder),
		acceptor: newAcceptorCounts(),
	}
	for kind := range z.flanks {
		z.flanks[kind] = param.NewCounts(1, param.ContentOrder)
	}
	z.flanks[param.ProteinHeadFlank] = param.NewCounts(3, param.ContentOrder)
	for phase := range z.donors {
		z.donors[phase] = param.NewCounts(param.DonorWindow.Width(), param.SiteOrder)
	}
	return z
}

// rows lists every row of counts.
func (z *zoneCounts) rows() [][]float64 {
	return slices.Concat(z.coding, z.intron, z.intergenic, slices.Concat(z.flanks[:]...), z.start, z.stop,
		slices.Concat(z.donors[:]...), z.acceptor.branch, z.acceptor.tract, [][]float64{z.acceptor.distances})
}

func sumOfZones(zones []*zoneCounts) *zoneCounts {
	sum := newZoneCounts()
	rows := sum.rows()
	for _, zone := range zones {
		for i, row := range zone.rows() {
			addRow(rows[i], row)
		}
	}
	return sum
}

func addRow(to, from []float64) {
	for word, n := range from {
		to[word] += n
	}
}

// countColumns counts one word in each column.
func countColumns(counts [][]float64, words []uint16, weight float64) {
	for column, row := range counts {
		if word := words[column]; word&param.UnclearWord != param.UnclearWord {
			row[int(word)&(len(row)-1)] += weight
		}
	}
}

// countContent counts words in the columns in turn, from a first one. Masked ones are left out.
func countContent(counts [][]float64, words []uint16, column int) {
	if len(counts) == 1 { // as for most of a genome
		row := (*[param.ContentWords]float64)(counts[0])
		for _, word := range words {
			if isCounted(word) {
				row[word&param.WordMask]++
			}
		}
		return
	}
	for _, word := range words {
		if isCounted(word) {
			counts[column][word&param.WordMask]++
		}
		if column++; column == len(counts) {
			column = 0
		}
	}
}

func isCounted(word uint16) bool {
	return word&param.UnclearWord != param.UnclearWord && word < param.MaskedWord
}

// addFlank counts as much of a site's flank as the words hold.
func (z *zoneCounts) addFlank(kind int, words []uint16, site int) {
	if from, to := site+param.Flanks[kind].From, min(len(words), site+param.Flanks[kind].To); from < to {
		countContent(z.flanks[kind], words[from:to], param.Mod3(from-site)%len(z.flanks[kind]))
	}
}

func (z *zoneCounts) anyDonor() [][]float64 {
	pooled := param.NewCounts(param.DonorWindow.Width(), param.SiteOrder)
	for _, donor := range z.donors {
		for column := range donor {
			addRow(pooled[column], donor[column])
		}
	}
	return pooled
}

func total(counts []float64) (sum float64) {
	for _, n := range counts {
		sum += n
	}
	return sum
}
