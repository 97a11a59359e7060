//go:build !linux

package main

import "math"

// fitHeap knows of no limit on memory outside Linux.
func fitHeap() int { return math.MaxInt }
