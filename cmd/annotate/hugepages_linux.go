package main

import (
	"runtime"
	"runtime/debug"
	"syscall"
)

// hugeHeap is the part of the heap, in bytes, that is offered huge pages. Only what is used takes memory.
const hugeHeap = 256 << 20

// ballast is never touched, so it takes no memory. It fills the part of the heap that already has
// small pages, and puts off the collections of a heap under ballastSize bytes, which free little.
var ballast []byte

const ballastSize = 32 << 20

// useHugePages asks Linux to back the start of the heap with 2 MB pages. Most distributions give
// them only on request, Go makes none, and a short run otherwise spends a quarter of its time in
// page faults. The advice stays with the addresses, which Go hands out again once they are free.
func useHugePages() {
	// Without this, so large a slice would start a second collection.
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	ballast = make([]byte, ballastSize)
	for _, memory := range [][]byte{ballast, make([]byte, hugeHeap)} {
		_ = syscall.Madvise(memory, syscall.MADV_HUGEPAGE) // only advice: a refusal changes nothing
	}
	runtime.GC()
}
