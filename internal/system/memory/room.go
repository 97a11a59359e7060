package memory

import (
	"context"
	"math"
)

// Room returns how many more bytes the process may hold, for work that can be cut to any size.
func Room(ctx context.Context) int {
	limit, limited := ctx.Value(limitKey{}).(int)
	if !limited {
		return math.MaxInt
	}
	return max(0, int(usableShare*float64(limit))-held())
}
