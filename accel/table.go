package accel

import "unsafe"

// Emissions that no table could hold reach the kernels as a table for each piece, in which every
// position is a symbol of its own.

// Stride is the number of scores in a row of emissions: the states, padded to whole groups.
func (d *Dense) Stride() int { return len(d.groups) * lanes }

// Over returns the model with other emissions, which it does not copy: a row of [Dense.Stride] scores for each symbol.
func (d *Dense) Over(rows []float64) *Dense {
	over := *d
	over.emissions = unsafe.Slice((*vec)(unsafe.Pointer(unsafe.SliceData(rows))), len(rows)/lanes)
	return &over
}

// Use makes the next Run, and what is traced after it, take its emissions from rows. See [Dense.Over].
func (s *Sweep) Use(rows []float64) { s.dense = s.dense.Over(rows) }
