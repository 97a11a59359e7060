package prok

import (
	"github.com/annotate/annotate/gene/internal/dna"
)

const (
	// leaderBases is how much DNA before a start codon is scored.
	leaderBases = 39
	leaderSlots = leaderBases / 3
	// headCodons is how many codons after a start codon have laws of their own.
	headCodons = 24
)

// headBands groups the codons after the start codon, which is 0: band k ends before headBands[k].
var headBands = [...]int{2, 3, 5, 8, 12, 17, headCodons + 1}

// A start's setting is how close it lies to the gene before. Close behind another gene on its
// strand, its leader is that gene's end, and holds no promoter.
const (
	coupled = iota
	apart
	settings
)

// leader holds the triplets that begin in the bases before a start codon.
type leader [leaderBases]byte

// startModel is the law of the DNA round a start codon.
type startModel struct {
	Motifs   [signals]motif             `json:"motifs"`
	Settings [settings]startSetting     `json:"settings"`
	Head     [len(headBands)]codonTable `json:"head"` // the first codons of a gene, by band
}

type startSetting struct {
	Codons codonTable `json:"codons"`
	// Signals holds the share of each signal, and last that of none.
	Signals [signals + 1]float64 `json:"signals"`
	// Leader holds the triplets before the start codon, where no signal lies.
	Leader [leaderSlots]codonTable `json:"leader"`
}

// usualStarts returns the rough shares of the start codons that are looked for. Tables 11 and 4 allow
// several more, which prokaryotes use too rarely to be found; mitochondria use theirs freely.
func usualStarts(code *dna.Code) codonTable {
	var shares codonTable
	for codon, allowed := range code.Start {
		if allowed && code.Number != usualCode && code.Number != rareCode {
			shares[codon] = 0.05
		}
	}
	for letters, share := range map[string]float64{"ATG": 0.8, "GTG": 0.13, "TTG": 0.07} {
		if codon := dna.CodonOf(letters); code.Start[codon] {
			shares[codon] = share
		}
	}
	normalised(shares[:])
	return shares
}

// startCodons returns the usual shares of the start codons that the model looks for.
func (m *Model) startCodons() (shares codonTable) {
	if m.Revision == 0 && m.Code == amberCode {
		shares[dna.CodonOf("ATG")] = 1
		return shares
	}
	return usualStarts(m.code())
}

type tripletScores [tripletKinds]float64

func newTripletScores(law, against *codonTable, weight float64) (scores tripletScores) {
	for triplet, p := range law {
		scores[triplet] = weight * logOdds(p, against[triplet])
	}
	return scores
}

// signalScorer holds the signals' odds, and their shares in each setting.
type signalScorer struct {
	motifs  [signals]motifScorer
	signals [settings][signals + 1]float64
}

func newSignalScorer(m *startModel, chance *codonTable) *signalScorer {
	s := &signalScorer{}
	for signal := range s.motifs {
		s.motifs[signal] = newMotifScorer(signal, &m.Motifs[signal], chance)
	}
	for setting := range s.signals {
		s.signals[setting] = m.Settings[setting].Signals
	}
	return s
}

// startScorer scores a start against the background before it, and against ordinary codons after it.
type startScorer struct {
	*signalScorer
	codons [settings]tripletScores
	leader [settings][leaderSlots]tripletScores
	head   [headCodons]tripletScores
}

func newStartScorer(m *startModel, chance, usage *codonTable, trust *weights) *startScorer {
	s := &startScorer{signalScorer: newSignalScorer(m, chance)}
	for setting := range m.Settings {
		law := &m.Settings[setting]
		s.codons[setting] = newTripletScores(&law.Codons, chance, trust.startCodon)
		for slot := range law.Leader {
			s.leader[setting][slot] = newTripletScores(&law.Leader[slot], chance, trust.startWords)
		}
	}
	codon := 1
	for band, end := range headBands {
		for scores := newTripletScores(&m.Head[band], usage, trust.startWords); codon < end; codon++ {
			s.head[codon-1] = scores
		}
	}
	return s
}

// startWindow holds the triplets of a leader, a start codon and a head.
type startWindow [leaderBases + 3*headCodons + 1]byte

func (w *startWindow) leader() *leader       { return (*leader)(w[:]) }
func (w *startWindow) codon(number int) byte { return w[leaderBases+3*number] % tripletKinds }

func (s strand) startWindow(at int, spare *startWindow) *startWindow {
	return (*startWindow)(s.window(at-leaderBases, spare[:]))
}

// words returns the log-odds of a start codon and the triplets round it, in each setting.
func (s *startScorer) words(w *startWindow) (scores [settings]float64) {
	var head [2]float64 // two sums, so that the additions overlap
	for k := 0; k < headCodons; k += 2 {
		head[0] += s.head[k][w.codon(k+1)]
		head[1] += s.head[k+1][w.codon(k+2)]
	}
	near, far := s.codons[coupled][w.codon(0)], s.codons[apart][w.codon(0)]
	for slot := range leaderSlots {
		triplet := w[3*slot] % tripletKinds
		near += s.leader[coupled][slot][triplet]
		far += s.leader[apart][slot][triplet]
	}
	return [settings]float64{coupled: near + (head[0] + head[1]), apart: far + (head[0] + head[1])}
}

// odds returns the odds of a leader's signals, in each setting.
func (s *signalScorer) odds(l *leader) (odds [settings]float64) {
	for setting := range odds {
		odds[setting] = s.signals[setting][signals]
	}
	for signal := range s.motifs {
		anywhere := s.motifs[signal].anywhere(l)
		for setting := range odds {
			odds[setting] += float64(s.signals[setting][signal] * anywhere)
		}
	}
	return odds
}
