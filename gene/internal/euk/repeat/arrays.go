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

// MaskArrays masks the satellites and other tandem arrays of a sequence. It treats both strands alike.
func MaskArrays(bases dna.Seq) {
	if len(bases) < shortestArray {
		return
	}
	recent, _ := recentWords.Get().(*[1 << echoBits]recentWord)
	defer recentWords.Put(recent)
	clear(recent[:])
	var arrays []array
	var plus, minus uint32
	clean := 0
	for at, base := range bases {
		plus, minus = plus<<2|uint32(base&3), minus>>2|uint32(3-base&3)<<30
		if clean++; base&dna.Ambiguous != 0 {
			clean = 0
		}
		if clean < echoBases {
			continue
		}
		slot := &recent[min(plus, minus)*0x9e3779b1>>(32-echoBits)]
		if unit := at + 1 - int(slot.end); slot.word == plus && slot.end > 0 && unit <= longestUnit && !(unit > echoBases && isSkewed(plus)) {
			echo := array{from: int(slot.end) - echoBases, to: at + 1, echoes: 1}
			if unit%3 == 0 {
				echo.inFrame = 1
			}
			arrays = merged(arrays, echo)
		}
		*slot = recentWord{plus, int32(at + 1)}
	}
	for _, a := range arrays {
		length := a.to - a.from
		coding := 2*a.inFrame > a.echoes && length < min(longestCodingArray, len(bases)*9/10)
		if length >= shortestArray && float64(a.echoes) >= leastEchoes*float64(length) && !coding {
			mask(bases[a.from:a.to])
		}
	}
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
