package opencl

import (
	"math"
	"os"
	"runtime"
	"strings"
	"testing"
)

func open(t *testing.T) *Device {
	t.Helper()
	d, err := Open("")
	if err != nil && os.Getenv("CI") == "" {
		t.Skip(err)
	}
	if err != nil {
		t.Fatal(err)
	}
	return d
}

var convert = Kernel{"convert", `kernel void convert(global Progress *progress, global const ulong *in, global score *out) {
	out[get_global_id(0)] = from_double(in[get_global_id(0)]);
	mark_done(progress + get_group_id(0), 1);
}`}

func TestDeviceAndHostConvertScoresAlike(t *testing.T) {
	values := []float64{0, math.Copysign(0, -1), 0x1p-24, -0x1p-24, -3.5, 0x1p29 - 0x1p-24, -0x1p30, math.Inf(-1)}
	scores := make([]Score, len(values))
	if err := open(t).Run(t.Context(), convert, Work{Groups: len(values)}, Input(values), Output(scores)); err != nil {
		t.Fatal(err)
	}
	for i, x := range values {
		if scores[i] != ToScore(x) || scores[i].Float() != x {
			t.Errorf("%v became %v on the device and %v on the host", x, scores[i], ToScore(x))
		}
	}
}

var nowhere *int

func TestACompileErrorIsReportedAndPanicsStayRecoverable(t *testing.T) {
	err := open(t).Run(t.Context(), Kernel{"broken", "kernel void broken() { misspelt = 1; }"}, Work{Groups: 1})
	if err == nil || !strings.Contains(err.Error(), "misspelt") {
		t.Errorf("got %v", err)
	}
	defer func() {
		if _, ok := recover().(runtime.Error); !ok {
			t.Error("no panic")
		}
	}()
	*nowhere = 1 // with LLVM's signal handler left in place, this would kill the process
}

func TestDevicesAreChosenByNumberOrName(t *testing.T) {
	open(t)
	first, err := Open("0")
	if err != nil {
		t.Fatal(err)
	}
	if named, err := Open(strings.ToUpper(first.Name[1:])); err != nil || named.id != first.id {
		t.Errorf("part of the name did not find %s: %v", first.Name, err)
	}
	for _, choice := range []string{"-1", "99", "abacus"} {
		if _, err := Open(choice); err == nil || !strings.Contains(err.Error(), first.Name) {
			t.Errorf("device %q: got %v, want the list of devices", choice, err)
		}
	}
}

func TestALargeNumberIsPartOfAName(t *testing.T) {
	devices := []*Device{{Name: "Xeon 6248"}, {Name: "GeForce RTX 4090"}}
	for choice, want := range map[string]int{"4090": 1, "0": 0, "2": 2, "3090": -1} {
		if got := find(devices, choice); got != want {
			t.Errorf("%s: got %d, want %d", choice, got, want)
		}
	}
}
