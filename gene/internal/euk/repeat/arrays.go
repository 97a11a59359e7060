package repeat

import (
	"math/bits"
	"sync"

	"github.com/annotate/annotate/gene/internal/dna"
)

const (
	// An echo is a word of echoBases that came before within longestUnit bases.
	echoBases   = 16
	longestUnit = 2500
	echoBits    = 13 // of the table of recent words, which stays in the nearest cache
	// arrayBridge is the most bases between two echoes of an array.
	arrayBridge = 100
)

const (
	// An array whose unit shifts the frame cannot code for long, so it is masked from shortestArray bases.
	shortestArray = 400
	// Genes such as mucins hold arrays that keep the frame. Those are masked from longestCodingArray bases,
	// or if they fill the sequence.
	longestCodingArray = 12_000
	// leastEchoes is the share of an array's words that are echoes. Units that differ by 12% reach it.
	leastEchoes = 0.3
)

type recentWord struct {
	word uint32
	end  int32
}

var recentWords = sync.Pool{New: func() any { return new([1 << echoBits]recentWord) }}

// array is a stretch of echoes and of the words that they repeat.
type array struct{ from, to, echoes, inFrame int }

// findArrays gathers the echoes that end in a stretch of a sequence: those of satellites and other tandem arrays.
// It treats both strands alike.
func findArrays(bases dna.Seq, from, to int) (arrays []array) {
	if len(bases) < shortestArray {
		return nil
	}
	recent, _ := recentWords.Get().(*[1 << echoBits]recentWord)
	defer recentWords.Put(recent)
	clear(recent[:])
	at := max(0, from-longestUnit-echoBases)
	for e := (echoFinder{at: at, clearFrom: at + echoBases}); ; {
		before, found := e.next(bases[:to], recent)
		if !found {
			return arrays
		}
		if unit := e.at - before; e.at > from && before > 0 && unit <= longestUnit && (unit <= echoBases || !isSkewed(e.plus)) {
			echo := array{from: before - echoBases, to: e.at, echoes: 1}
			if unit%3 == 0 {
				echo.inFrame = 1
			}
			arrays = merged(arrays, echo)
		}
	}
}

// echoFinder holds the word that ends before a position, on both strands. Those that end before clearFrom are not whole.
type echoFinder struct {
	at, clearFrom int
	plus, minus   uint32
}

// next moves on to the next word that the table holds, and returns where that ended before.
func (e *echoFinder) next(bases dna.Seq, recent *[1 << echoBits]recentWord) (before int, found bool) {
	plus, minus, clearFrom := e.plus, e.minus, e.clearFrom
	for at := e.at; at < len(bases); {
		base := bases[at]
		plus, minus = plus<<2|uint32(base&3), minus>>2|uint32(^base)<<30
		if at++; base&dna.Ambiguous != 0 {
			clearFrom = at + echoBases
		}
		if at < clearFrom {
			continue
		}
		excess := int64(plus) - int64(minus) // min would be a branch here, since it leads to an address
		slot := &recent[(minus+uint32(excess&(excess>>63)))*0x9e3779b1>>(32-echoBits)]
		old := *slot
		if *slot = (recentWord{plus, int32(at)}); old.word == plus {
			*e = echoFinder{at, clearFrom, plus, minus}
			return int(old.end), true
		}
	}
	return 0, false
}

// arrayRuns returns the arrays that are to be masked.
func arrayRuns(bases dna.Seq, arrays []array) (runs []run) {
	for _, a := range arrays {
		length := a.to - a.from
		coding := 2*a.inFrame > a.echoes && length < min(longestCodingArray, len(bases)*9/10)
		if length >= shortestArray && float64(a.echoes) >= leastEchoes*float64(length) && !coding {
			runs = append(runs, run{a.from, a.to})
		}
	}
	return runs
}

// merged appends an array, and joins it with those before that it reaches.
func merged(arrays []array, a array) []array {
	for ; len(arrays) > 0 && arrays[len(arrays)-1].to+arrayBridge >= a.from; arrays = arrays[:len(arrays)-1] {
		last := arrays[len(arrays)-1]
		a = array{min(a.from, last.from), a.to, a.echoes + last.echoes, a.inFrame + last.inFrame}
	}
	return append(arrays, a)
}

// isSkewed reports whether a word is nearly all A and T, and so may recur far off by chance.
func isSkewed(word uint32) bool { return bits.OnesCount32((word^word>>1)&0x55555555) < 3 }
