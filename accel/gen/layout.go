package main

import "math"

// The layout of accel's types, in bytes.
const (
	blockLength = 8
	vecSize     = 64
	blockSize   = blockLength * vecSize

	frontOpen    = 0
	frontEmitted = frontOpen + blockSize
	frontAhead   = frontEmitted + vecSize
	frontShort   = frontAhead + blockSize
	frontStay    = frontShort + blockSize
	frontTail    = frontStay + vecSize
	frontSize    = frontTail + vecSize

	peakEmitted, peakOwn, peakRunning, peakSize = 0, vecSize, 2 * vecSize, 3 * vecSize
	boundLow, boundHigh, boundBeyond, boundSize = 0, vecSize, 2 * vecSize, 3 * vecSize

	rowShift = 5 // a Row is 1<<rowShift bytes
	sumsSize = 64
)

var impossible = math.Inf(-1)
