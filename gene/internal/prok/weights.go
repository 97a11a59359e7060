package prok

// revision is that of the rules by which newly trained models find genes. A saved model keeps its own, and so
// its genes. Revision 0 has other weights, keeps genes in tandem repeats, calls a gene partial that begins at a
// contig's first base, and knows only ATG as a start under code 15.
const revision = 1

// weights say how far each part of a model is trusted. A part's log-odds are multiplied by its weight.
// They were tuned together on annotated genomes, and all lie on a wide plateau.
type weights struct {
	// words is for codons, and startWords for the triplets round a start: Markov chains overcount their evidence.
	// The lack of stop codons is no such guess, and keeps its full weight.
	words, startWords float64
	// signal is for the motifs, which self-training makes too sure of themselves, and startCodon for the codon, which it cannot.
	signal, startCodon float64
	// length is added to the weight of a whole gene's length, which is 1: Viterbi training counts too many short genes.
	length float64
	// geneBonus is added to each whole gene, in nats. Much of it, ln 3, is because lengths come in threes,
	// while their law is spread over all.
	geneBonus float64
	// passOver is charged for the start codons that lie before a gene's own in its reading frame, in
	// nats for each e-fold in their number. A ribosome could take them, so leaders tend to have lost them.
	passOver float64
}

var revisionWeights = [revision + 1]weights{
	{words: 0.45, startWords: 0.45, signal: 1, startCodon: 1, geneBonus: 1.4, passOver: 0.4},
	{words: 0.48, startWords: 0.35, signal: 0.9, startCodon: 1.1, length: 0.3, geneBonus: 1.7, passOver: 0.6},
}

func (m *Model) weights() *weights { return &revisionWeights[m.Revision] }
