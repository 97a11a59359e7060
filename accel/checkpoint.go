package accel

// Checkpoint is all that the recurrence remembers at one position, less a constant (see rebase).
// Sweeps from equal checkpoints over the same symbols are the same for ever after.
// It is never changed once made.
type Checkpoint struct {
	// For each group in turn: enter, tail, then open and emitted for depth+1 blocks, latest first.
	data []vec
}

const (
	checkpointHead = 2
	blockVecs      = Block + 1
)

// savedGroup is one group's part of a Checkpoint.
type savedGroup []vec

func (g savedGroup) enter() *vec          { return &g[0] }
func (g savedGroup) tail() *vec           { return &g[1] }
func (g savedGroup) blocks() int          { return (len(g) - checkpointHead) / blockVecs }
func (g savedGroup) emitted(age int) *vec { return &g[checkpointHead+age*blockVecs+Block] }

func (g savedGroup) open(age int) *[Block]vec {
	return (*[Block]vec)(g[checkpointHead+age*blockVecs:])
}

func (g *groupLengths) checkpointVecs() int { return checkpointHead + (g.depth+1)*blockVecs }

func (d *Dense) checkpointVecs() int {
	size := 0
	for g := range d.groups {
		size += d.groups[g].checkpointVecs()
	}
	return size
}

// split returns the checkpoint's groups.
func (d *Dense) split(c Checkpoint) []savedGroup {
	groups := make([]savedGroup, len(d.groups))
	rest := c.data
	for g := range groups {
		size := d.groups[g].checkpointVecs()
		groups[g], rest = rest[:size], rest[size:]
	}
	return groups
}

// Start returns the checkpoint before the first symbol, where each state is entered with the given score.
func (d *Dense) Start(scores []float64) Checkpoint {
	c := Checkpoint{filled(d.checkpointVecs(), impossible)}
	groups := d.split(c)
	for j, score := range scores {
		groups[j/lanes].enter()[j%lanes] = score
	}
	return c
}

// Equal reports whether two checkpoints of one model are the same.
func (c Checkpoint) Equal(other Checkpoint) bool {
	if len(c.data) != len(other.data) {
		return false
	}
	if len(c.data) == 0 || &c.data[0] == &other.data[0] {
		return true
	}
	for i := range c.data {
		if c.data[i] != other.data[i] {
			return false
		}
	}
	return true
}

// rebase takes a constant off every path's score, so that sums stay small and exact, and returns it.
// The constant is the best of the latest scores that are possible.
func rebase(groups []savedGroup) float64 {
	shift := impossible
	highest := func(v *vec) {
		for _, score := range v {
			shift = larger(shift, score)
		}
	}
	for _, g := range groups {
		highest(g.enter())
	}
	for _, g := range groups {
		if shift > impossible {
			break
		}
		g.eachScore(highest)
	}
	if shift == impossible {
		return 0
	}
	for _, g := range groups {
		g.eachScore(func(v *vec) {
			for lane := range v {
				v[lane] -= shift
			}
		})
	}
	return shift
}

func (g savedGroup) eachScore(visit func(*vec)) {
	visit(g.enter())
	visit(g.tail())
	for age := range g.blocks() {
		for s := range Block {
			visit(&g.open(age)[s])
		}
	}
}
