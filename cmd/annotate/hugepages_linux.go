package main

import (
	"runtime"
	"runtime/debug"
	"syscall"
	"unsafe"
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

// useFewHugePages is for a run so brief that even one collection would be a sixth of it. The heap
// grows in whole steps, so each of these slices leaves most of a step free behind it. Were that to
// change, the advice would merely be wasted.
func useFewHugePages(size int) {
	const step = 4 << 20
	steps := size / step
	debug.SetGCPercent(-1) // the limit on memory still holds
	for i := 1; i <= steps; i++ {
		ballast = make([]byte, i*step+1)
	}
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, uintptr(unsafe.Pointer(&ballast[0])), uintptr((2*steps+1)*step), syscall.MADV_HUGEPAGE)
}
