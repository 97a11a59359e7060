package main

import (
	"fmt"
	"math"
	"os"
	"runtime/debug"
	"syscall"

	"github.com/KimMachineGun/automemlimit/memlimit"
)

// heapShare is the share of the usable memory at which the collector starts to work harder.
// The rest is for what is allocated while it runs.
const heapShare = 0.7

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
