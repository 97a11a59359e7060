package accel

// RowWidth is the number of tracks in a Row.
const RowWidth = 16

// Row holds one fixed-point score for each of several tracks, such as the reading frames.
type Row [RowWidth]int16

// Sums holds a running sum for each track of a Row. Sums wrap round, so differences stay exact.
type Sums [RowWidth]int32

// RunningSums sets sums[i+1] = sums[i] + table[index[i]] for every i, starting from sums[0].
// It needs len(sums) > len(index), and a table whose length is a power of two: an index is taken
// modulo that length.
func (b Backend) RunningSums(sums []Sums, table []Row, index []uint16) {
	if len(index) == 0 {
		return
	}
	_ = sums[len(index)] // the assembly checks nothing
	if k := b.instructions(); k != scalar {
		k.runningSumsVector(&sums[0], &table[0], &index[0], len(index), len(table)-1)
		return
	}
	for i, at := range index {
		row, before, after := &table[int(at)&(len(table)-1)], &sums[i], &sums[i+1]
		for track := range RowWidth {
			after[track] = before[track] + int32(row[track])
		}
	}
}
