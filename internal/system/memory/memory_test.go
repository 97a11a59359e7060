package memory

import (
	"runtime"
	"strings"
	"testing"
)

const megabyte = 1 << 20

func TestThreadsAreCutToFit(t *testing.T) {
	ctx, need := WithLimit(t.Context(), 200*megabyte), Need{Shared: 20 * megabyte, Each: 30 * megabyte}
	for threads, want := range map[int]int{2: 2, 64: 3} {
		if got, err := need.Threads(ctx, threads); got != want || err != nil {
			t.Errorf("of %d threads: got %d, %v; want %d", threads, got, err, want)
		}
	}
	other := make([]byte, 100*megabyte)
	if _, err := need.Threads(ctx, 2); err == nil || !strings.Contains(err.Error(), "over the 200 MB") {
		t.Errorf("beside other data: got %v", err)
	}
	runtime.KeepAlive(other)
	if got, err := need.Threads(ctx, 2); got != 2 {
		t.Errorf("beside garbage: got %d, %v", got, err)
	}
}
