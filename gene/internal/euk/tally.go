package euk

import (
	"slices"
)

// zoneCounts holds the counts of one zone's chains, by column and word.
type zoneCounts struct {
	coding, intron, intergenic [][]float64
	flanks                     [flankKinds][][]float64
	start, stop                [][]float64
	donors                     [3][][]float64
	acceptor                   *acceptorCounts
}

func newCounts(columns, order int) [][]float64 {
	counts := make([][]float64, columns)
	for column := range counts {
		counts[column] = make([]float64, 4<<(2*order))
	}
	return counts
}

func newZoneCounts() *zoneCounts {
	z := &zoneCounts{
		coding: newCounts(3, contentOrder), intron: newCounts(1, contentOrder), intergenic: newCounts(1, contentOrder),
		start: newCounts(startWindow.width(), siteOrder), stop: newCounts(stopWindow.width(), siteOrder),
		acceptor: newAcceptorCounts(),
	}
	for kind := range z.flanks {
		z.flanks[kind] = newCounts(1, contentOrder)
	}
	z.flanks[proteinHeadFlank] = newCounts(3, contentOrder)
	for phase := range z.donors {
		z.donors[phase] = newCounts(donorWindow.width(), siteOrder)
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
		if word := words[column]; word&unclearWord != unclearWord {
			row[int(word)&(len(row)-1)] += weight
		}
	}
}

// countContent counts words in the columns in turn, from a first one. A masked word counts as repeatWeight.
func countContent(counts [][]float64, words []uint16, column int, repeatWeight float64) {
	for _, word := range words {
		switch {
		case word&unclearWord == unclearWord:
		case word < maskedWord:
			counts[column][word&wordMask]++
		default:
			counts[column][word&wordMask] += repeatWeight
		}
		if column++; column == len(counts) {
			column = 0
		}
	}
}

// addFlank counts as much of a site's flank as the words hold.
func (z *zoneCounts) addFlank(kind int, words []uint16, site int, repeatWeight float64) {
	if from, to := site+flanks[kind].from, min(len(words), site+flanks[kind].to); from < to {
		countContent(z.flanks[kind], words[from:to], mod3(from-site)%len(z.flanks[kind]), repeatWeight)
	}
}

func (z *zoneCounts) anyDonor() [][]float64 {
	pooled := newCounts(donorWindow.width(), siteOrder)
	for _, donor := range z.donors {
		for column := range donor {
			addRow(pooled[column], donor[column])
		}
	}
	return pooled
}
