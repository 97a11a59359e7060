package accel

import (
	"slices"
	"testing"
)

func TestOnlyAvailableBackendsOpen(t *testing.T) {
	available := Available()
	for _, name := range []string{"brick", "scalar", "avx2", "avx512", "neon", "abacus"} {
		backend, err := Open(name, "")
		listed := slices.ContainsFunc(available, func(b Backend) bool { return b.String() == name })
		if listed != (err == nil) || listed && backend.String() != name {
			t.Errorf("%s is listed: %v, but Open gives %v, %v", name, listed, backend, err)
		}
	}
	if auto, fastest := (Backend{}), available[len(available)-1]; auto.String() != fastest.String() {
		t.Errorf("auto is %v, not %v", auto, fastest)
	}
}
