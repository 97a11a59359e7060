package network

import "github.com/annotate/annotate/internal/system/matrix"

// The trunk is two convolutions, each followed by ReLU and a sum over neighbouring positions. The first sums over a
// codon, with a bias for each of its positions, so a filter can learn to fire in one reading frame only.
//
// The windows of a batch lie end to end, which makes a convolution one product of matrices whose rows overlap.
// The last pooled row of each window runs into the next, and is not used.
const (
	channels    = 48
	firstWidth  = 7 // bases
	codon       = 3
	secondWidth = 3 // codons
	secondPool  = 6 // codons
	pooledRows  = 16

	windowCodons  = (pooledRows + 1) * secondPool
	windowBases   = windowCodons * codon
	trunkFeatures = pooledRows * channels
	trunkWeights  = (4*firstWidth + codon + secondWidth*channels + 1) * channels

	// trunkBatch windows are taken at a time, so that their activations stay in the cache.
	trunkBatch = 8
)

type trunk struct{ first, firstBias, second, secondBias []float32 }

func newTrunk(a *allotter) trunk {
	return trunk{a.take(4 * firstWidth * channels), a.take(codon * channels), a.take(secondWidth * channels * channels), a.take(channels)}
}

// trunkPass holds the activations of a batch.
type trunkPass struct {
	bases  [(trunkBatch*windowBases + firstWidth) * 4]float32 // one-hot
	first  [codon][trunkBatch * windowCodons * channels]float32
	codons [(trunkBatch*windowCodons + secondWidth) * channels]float32
	second [secondPool][trunkBatch * (pooledRows + 1) * channels]float32
	pooled [trunkBatch * (pooledRows + 1) * channels]float32
}

// window is where the bases of one window go.
func (p *trunkPass) window(i int) []float32 { return p.bases[i*windowBases*4:][:windowBases*4] }

// features is where one window's features come out, and where their gradient goes in.
func (p *trunkPass) features(i int) []float32 {
	return p.pooled[i*(pooledRows+1)*channels:][:trunkFeatures]
}

func firstShape(windows int) matrix.Shape {
	return matrix.Shape{M: windows * windowCodons, N: channels, K: 4 * firstWidth, ARow: 4 * codon, ACol: 1, BRow: channels, CRow: channels}
}

func secondShape(windows int) matrix.Shape {
	return matrix.Shape{M: windows * (pooledRows + 1), N: channels, K: secondWidth * channels, ARow: secondPool * channels, ACol: 1, BRow: channels, CRow: channels}
}

// transposed is the shape that gives the gradient of a product's weights.
func transposed(s matrix.Shape) matrix.Shape {
	return matrix.Shape{M: s.K, N: s.N, K: s.M, ARow: s.ACol, ACol: s.ARow, BRow: s.CRow, CRow: s.BRow}
}

// forward fills in the features. Unless kept for backward, each layer's sums share one buffer.
func (t *trunk) forward(k matrix.Kernels, p *trunkPass, windows int, keep bool) {
	slot := func(offset int) int {
		if keep {
			return offset
		}
		return 0
	}
	first, second := firstShape(windows), secondShape(windows)
	clear(p.codons[:])
	for offset := range codon {
		sums := p.first[slot(offset)][:first.M*channels]
		k.MulBias(sums, p.bases[4*offset:], t.first, t.firstBias[offset*channels:], first)
		k.AddRectified(p.codons[:len(sums)], sums)
	}
	clear(p.pooled[:])
	for offset := range secondPool {
		sums := p.second[slot(offset)][:second.M*channels]
		k.MulBias(sums, p.codons[offset*channels:], t.second, t.secondBias, second)
		k.AddRectified(p.pooled[:len(sums)], sums)
	}
}

// backward adds to the gradient. p.pooled holds that of the features, and zero between them. turned is t.second, transposed.
func (t *trunk) backward(k matrix.Kernels, p *trunkPass, windows int, turned []float32, gradient *trunk) {
	first, second := firstShape(windows), secondShape(windows)
	for offset := range secondPool {
		sums := p.second[offset][:second.M*channels]
		k.Gate(sums, p.pooled[:len(sums)])
		k.MulAdd(gradient.second, p.codons[offset*channels:], sums, transposed(second))
		addRows(k, gradient.secondBias, sums)
	}
	clear(p.codons[:])
	for offset := range secondPool {
		k.MulAdd(p.codons[offset*channels:], p.second[offset][:], turned,
			matrix.Shape{M: second.M, N: second.K, K: channels, ARow: channels, ACol: 1, BRow: second.K, CRow: second.ARow})
	}
	for offset := range codon {
		sums := p.first[offset][:first.M*channels]
		k.Gate(sums, p.codons[:len(sums)])
		k.MulAdd(gradient.first, p.bases[4*offset:], sums, transposed(first))
		addRows(k, gradient.firstBias[offset*channels:][:channels], sums)
	}
}

var one = []float32{1}

// addRows adds each row of a matrix to sum.
func addRows(k matrix.Kernels, sum, rows []float32) {
	k.MulAdd(sum, one, rows, matrix.Shape{M: 1, N: len(sum), K: len(rows) / len(sum), BRow: len(sum), CRow: len(sum)})
}

// transpose returns the first rows of a matrix, transposed.
func transpose(m []float32, rows, columns int) []float32 {
	turned := make([]float32, rows*columns)
	for row := range rows {
		for column, value := range m[row*columns:][:columns] {
			turned[column*rows+row] = value
		}
	}
	return turned
}
