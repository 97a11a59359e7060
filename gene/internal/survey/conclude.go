package survey

const (
	// eukaryoteBar is the score that a eukaryote must reach, in nats. Short DNA that is given alone is mostly a plasmid or a phage.
	eukaryoteBar = 15
	// Eukaryotic DNA of hostBases that is hostShare of the input is its host, though prokaryotes be the greater part.
	hostBases = 1 << 20
	hostShare = 0.2
	// notableShare is the share of eukaryotic DNA from which a prokaryote is in doubt.
	notableShare = 0.1
	// Contigs are like transcripts if they average transcriptBases, and of transcriptStarts genes under lonelyShare have a neighbour.
	transcriptBases, transcriptStarts = 800, 20
	lonelyShare                       = 0.12
)

// part is some records, with the evidence of those that were judged.
type part struct {
	evidence
	size, records int
}

func (p part) likeTranscripts() bool {
	return p.size >= transcriptBases*p.records && p.starts >= transcriptStarts && p.pairs < lonelyShare*p.starts
}

// conclude weighs the bases on each side. Those that are unclear count as eukaryotic if they lean
// that way together, or if most of the others are.
func (s *survey) conclude(sides, sizes []int, nuclearCode bool) Findings {
	var eukaryotic, unclear, prokaryotic part
	for record, side := range sides {
		p := [...]*part{&eukaryotic, &unclear, &prokaryotic}[side+1]
		if p.size, p.records = p.size+sizes[record], p.records+1; s.placeOf[record] >= 0 {
			p.evidence = p.plus(s.evidence[s.placeOf[record]], 1)
		}
	}
	total := float64(eukaryotic.size + unclear.size + prokaryotic.size)
	host, rest := eukaryotic.plus(unclear.evidence, 1), part{prokaryotic.plus(unclear.evidence, 1), prokaryotic.size + unclear.size, prokaryotic.records + unclear.records}
	hostSize, bar := eukaryotic.size, float64(eukaryoteBar)
	if unclear.score() < 0 || eukaryotic.size > prokaryotic.size {
		hostSize += unclear.size
	}
	if nuclearCode {
		bar = 0
	}
	// In scraps, such as reads, even a prokaryote shows few whole genes and no operons.
	scraps, doubtful := total < float64(transcriptBases*len(sizes)), host.beyond(bar) >= 0
	share := float64(eukaryotic.size) / total
	if float64(2*hostSize) > total && host.score() < -bar && (!scraps || !doubtful) || eukaryotic.size >= hostBases && share >= hostShare {
		found := Findings{Eukaryote: true, Doubtful: doubtful, Foreign: make([]bool, len(sides))}
		for record, side := range sides {
			// A transcript has only its protein to show, and some of any eukaryote's are like a prokaryote's.
			found.Foreign[record] = side > 0 && !prokaryotic.likeTranscripts()
		}
		return found
	}
	return Findings{Doubtful: rest.beyond(0) <= 0 || share >= notableShare || rest.likeTranscripts()}
}
