package survey

const (
	// A prokaryote's operons pack a fifth or more of the neighbours on a strand, and eukaryotes pack a tenth at most.
	// The share counts for packingWeight nats a base for each unit above neutralPacking, up to mostPackingScore,
	// and is drawn toward neutral by packingPseudoPairs.
	neutralPacking     = 0.15
	packingWeight      = 0.004
	mostPackingScore   = 0.0006
	packingPseudoPairs = 15
	// packedClasses is how many classes of tandem spacers count as packed.
	packedClasses = 3
)

// evidence is what some windows say of their domain. It adds up.
type evidence struct {
	bases, nats           float64
	starts, pairs, packed float64 // genes with a start, neighbours on a strand, and those that touch or nearly
}

func evidenceOf(t *Traits) evidence {
	e := evidence{bases: t[sequencedBases], starts: t[wholeGenes], pairs: t[sharedStops], packed: t[sharedStops]}
	for k, count := range t {
		e.nats += float64(weights[k] * count)
	}
	for class, count := range t[tandemSpacers:opposedSpacers] {
		e.pairs += count
		if class > 0 && class < packedClasses {
			e.packed += count
		}
	}
	return e
}

// plus returns e with a multiple of other.
func (e evidence) plus(other evidence, times float64) evidence {
	return evidence{
		e.bases + float64(times*other.bases), e.nats + float64(times*other.nats),
		e.starts + float64(times*other.starts), e.pairs + float64(times*other.pairs), e.packed + float64(times*other.packed),
	}
}

// score is in nats, and positive for a prokaryote. The share of packed genes is added to the weighed
// traits, since it holds in genomes that are unlike all that the weights were fitted to.
func (e evidence) score() float64 {
	surplus := (e.packed - float64(neutralPacking*e.pairs)) / (e.pairs + packingPseudoPairs)
	return e.nats + float64(e.bases*min(packingWeight*surplus, mostPackingScore))
}

// beyond returns 1 or -1 if the score passes a bar on that side, and otherwise 0. The bar rises with the
// bases, because whole genomes differ from their domain, which no amount of DNA evens out.
func (e evidence) beyond(bar float64) int {
	switch score, bar := e.score(), bar+float64(clearRate*e.bases); {
	case score > bar:
		return 1
	case score < -bar:
		return -1
	}
	return 0
}
