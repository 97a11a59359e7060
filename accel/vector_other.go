//go:build !amd64 && !arm64

package accel

// Other processors have only the scalar back end, which calls none of these.

func (kind) reachVector(_, _, _, _, _ *float64, _ int) {}
func (kind) stepsVector(_ *front, _ *[Block]int32, _, _, _, _ *vec, _ *int32, _ *float64, _, _, _ int) {
}
func (kind) runningSumsVector(_ *Sums, _ *Row, _ *uint16, _, _ int) {}
