package binarize

import "math"

// unknown is the count, and then the call, of a bin that has no data.
const unknown = math.MaxUint32

// settle turns signal into counts, and applies a fixed threshold.
func (t *tally) settle() {
	threshold, unit := t.Threshold, 1.0
	switch {
	case t.kind != BedGraph || threshold > 0:
	case t.partial && t.rows.fullScale() > 0 && !t.isControl:
		threshold = t.rows.fullScale() / 2
		t.warnf("a bin has the mark from a mean of %g, which is half of the scale. --threshold sets another.", threshold)
	default:
		unit = t.readUnit()
	}
	t.decided = t.kind == Peaks || threshold > 0
	for name, counts := range t.counts {
		signal := t.signal[name]
		for bin, count := range counts {
			value := float64(count)
			if signal != nil {
				value = signal[bin]
			}
			switch {
			case t.kind == Peaks:
			case math.IsNaN(value) && !t.isControl:
				counts[bin] = unknown
			case threshold == 0 && value > 0:
				counts[bin] = uint32(min(math.Round(value/unit), unknown-1))
			case threshold > 0 && value >= threshold:
				counts[bin] = 1
			default:
				counts[bin] = 0
			}
		}
	}
	t.signal = nil
}

// eachBin calls do with each of a mark's counts within the regions, and the control's reads round it.
func (t *tally) eachBin(control grid, chromosomes []Chromosome, do func(count *uint32, window uint64)) {
	for _, c := range chromosomes {
		counts := t.counts[c.Name]
		for _, r := range t.ranges(c.Name) {
			eachBackground(control[c.Name], r, func(bin int, window uint64, width int) {
				if t.Regions != nil { // ChromHMM lets the window shrink at a chromosome's end, but regions have many ends
					window = window * (2*controlFlank + 1) / uint64(width)
				}
				if counts[bin] != unknown {
					do(&counts[bin], window)
				}
			})
		}
	}
}

// blank makes unknown the bins outside the regions, and those of a chromosome that partial signal has nothing on.
func (t *tally) blank(name string) {
	ranges := t.ranges(name)
	if t.partial && t.counts[name] == nil {
		ranges = nil
	}
	fillOutside(t.chromosome(name), ranges, unknown)
}

func fillOutside[Value uint32 | float64](values []Value, ranges [][2]int, filler Value) {
	bin := 0
	for _, r := range append(ranges[:len(ranges):len(ranges)], [2]int{len(values), len(values)}) {
		for ; bin < r[0]; bin++ {
			values[bin] = filler
		}
		bin = r[1]
	}
}

// call replaces a mark's counts by 0 or 1, and returns the share of ones.
func (t *tally) call(control grid, controlled bool, chromosomes []Chromosome) float64 {
	for _, c := range chromosomes {
		t.blank(c.Name)
	}
	var bins, reads, background uint64
	t.eachBin(control, chromosomes, func(count *uint32, window uint64) {
		bins, reads, background = bins+1, reads+uint64(*count), background+window
	})
	bins = max(bins, 1)
	thresholds := map[uint64]uint64{}
	threshold := func(window uint64) uint64 {
		if !controlled {
			window = 0
		}
		if thresholds[window] == 0 {
			mean := float64(reads) / float64(bins)
			if controlled {
				mean = mean * float64(window) / (float64(background) / float64(bins))
			}
			thresholds[window] = poissonThreshold(mean, t.PValue)
		}
		return thresholds[window]
	}
	present := 0
	t.eachBin(control, chromosomes, func(count *uint32, window uint64) {
		if *count > 0 && (t.decided || uint64(*count) >= threshold(window)) {
			*count, present = 1, present+1
		} else {
			*count = 0
		}
	})
	share := float64(present) / float64(bins)
	t.judgeCalls(share, float64(reads)/float64(bins))
	return share
}
