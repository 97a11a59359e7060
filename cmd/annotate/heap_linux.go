package main

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

const (
	// hugeHeap is the part of the heap, in bytes, that is offered huge pages. Only what is used takes memory.
	hugeHeap = 256 << 20
	// heapShare is the share of the usable memory at which the collector starts to work harder.
	// The rest is for what is allocated while it runs.
	heapShare = 0.7
)

// fitHeap suits the heap to the machine, and returns how many bytes the process may use:
// the least of the machine's memory, a container's or cluster job's share, and ulimit.
func fitHeap() int {
	room := ulimitRoom()
	usable := room
	for _, limit := range []memlimit.Provider{memlimit.FromSystem, memlimit.FromCgroup} {
		if bytes, err := limit(); err == nil && bytes > 0 {
			usable = int(min(uint64(usable), bytes))
		}
	}
	if os.Getenv("GOMEMLIMIT") != "" { // the user manages the heap
		return usable
	}
	if room == math.MaxInt { // ulimit counts even unused memory
		useHugePages()
	}
	debug.SetMemoryLimit(int64(heapShare * float64(usable)))
	return usable
}

// ulimitRoom is the number of bytes that "ulimit -v" and "ulimit -d" still allow.
func ulimitRoom() int {
	var addresses, data, other uint64 // pages in use; Go starts by reserving many addresses
	if status, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(status), &addresses, &other, &other, &other, &other, &data)
	}
	room := uint64(math.MaxInt)
	for resource, pages := range map[int]uint64{syscall.RLIMIT_AS: addresses, syscall.RLIMIT_DATA: data} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) == nil {
			room = min(room, limit.Cur-min(limit.Cur, pages*uint64(os.Getpagesize())))
		}
	}
	return int(room)
}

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
