package main

import (
	"math"
	"runtime"
	"runtime/debug"
	"syscall"
)

// hugeHeap is the part of the heap, in bytes, that is offered huge pages. Only what is used takes memory.
const hugeHeap = 256 << 20

// useHugePages asks Linux to back the start of the heap with 2 MB pages. Most distributions give
// them only on request, Go makes none, and a short run otherwise spends a quarter of its time in
// page faults. The advice stays with the addresses, which Go hands out again once they are free.
func useHugePages() {
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur != math.MaxUint64 {
			return // ulimit -v and -d count even unused memory
		}
	}
	defer debug.SetGCPercent(debug.SetGCPercent(-1))                   // or so large a slice would start a second collection
	_ = syscall.Madvise(make([]byte, hugeHeap), syscall.MADV_HUGEPAGE) // only advice: a refusal changes nothing
	runtime.GC()
}
