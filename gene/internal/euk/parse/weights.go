package parse

// These constants weigh one kind of evidence against another. They are the same for all species.
const (
	// Markov chains overcount evidence, so the log-odds of coding DNA and of the flanks are scaled down.
	contentWeight = 0.5
	// Introns differ little from spacers, and a chain fitted to false introns would merge genes.
	intronWeight = 0.2
	// The starting model draws codons independently, and overcounts less.
	untrainedWeight = 0.8

	// codingBonus, in nats a base, and geneBonus, in nats, make up for training on clear genes only,
	// which leaves weakly biased and short ones scoring too low.
	codingBonus = 0.005
	geneBonus   = 1
	// maskedCoding is the score of a masked base as coding, in nats. A short repeat can still lie in an exon.
	maskedCoding = -0.03
	// untrainedSplice is charged at each splice site of the starting model, in nats. A first round that
	// is generous with introns learns false ones for good, above all in AT-rich genomes.
	untrainedSplice = 2
	// laterStart is charged to an ATG that has another before it in its open frame, in nats:
	// a scanning ribosome takes the first.
	laterStart = 4
)
