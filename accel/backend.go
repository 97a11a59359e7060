// Package accel holds the max-plus kernels, once for each kind of processor.
// It knows nothing of biology or files. Every back end gives the same bits.
package accel

// Backend is a set of kernels. The zero value is the fastest one that this CPU has.
type Backend struct{}
