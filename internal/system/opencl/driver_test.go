//nolint:depguard // Only here can the driver be replaced, and only the decoders show what a lost launch does.
package opencl_test

import (
	"context"
	"errors"
	"reflect"
	"strings"
	"testing"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/job/hsmmcase"
	"github.com/annotate/annotate/internal/system/memory"
	"github.com/annotate/annotate/internal/system/opencl"
	"github.com/annotate/annotate/model"
)

func behind(t *testing.T, driver *opencl.StandIn) decode.Options {
	t.Helper()
	driver.Install(t)
	backend, err := accel.Open("opencl", "")
	if err != nil {
		t.Fatal(err)
	}
	return decode.Options{Backend: backend}
}

// checkFaults spoils the first, a middle and the last launch of a decoding, in every way.
func checkFaults[P decode.Path | decode.SparsePath](t *testing.T, run func(decode.Options) ([]P, error)) {
	t.Helper()
	driver := &opencl.StandIn{}
	options := behind(t, driver)
	device := options.Backend.Device()
	device.LaunchReads = 1 << 14
	want, _ := run(decode.Options{})
	got, err := run(options)
	launches := len(driver.Groups)
	if err != nil || !reflect.DeepEqual(got, want) || launches < 3 {
		t.Fatalf("with no fault, the paths differ or %d launches are too few: %v", launches, err)
	}
	for _, fault := range []opencl.Fault{opencl.Dropped, opencl.HalfRun, opencl.Killed, opencl.NeverStarted} {
		for _, at := range []int{1, launches / 2, launches} {
			*driver = opencl.StandIn{Fault: fault, At: at}
			if _, err := run(options); err == nil || !strings.Contains(err.Error(), device.Name) {
				t.Errorf("fault %d in launch %d: got %v, want an error that names the device", fault, at, err)
			}
		}
	}
}

func TestALostDenseLaunchIsAnError(t *testing.T) {
	c := hsmmcase.Sample(4, 20, 2000, hsmmcase.Bell)
	checkFaults(t, func(options decode.Options) ([]decode.Path, error) {
		return decode.Viterbi(t.Context(), c.Model, [][]uint16{c.Symbols}, options)
	})
}

func TestALostSparseLaunchIsAnError(t *testing.T) {
	const length, chunk = 2000, 500
	law := &model.Duration{Min: 1, Probs: []float64{0.25, 0.5, 0.25}}
	sparse, err := decode.NewSparse([]*model.Duration{law}, chunk)
	if err != nil {
		t.Fatal(err)
	}
	compile := func(edges *decode.Edges, _, from, to int) {
		for at := from; at < to; at++ {
			edges.Edge()
			if at == 0 {
				edges.Begin(0)
			}
			edges.Leave(0, at, -float64(at%3))
			edges.Enter(0, at, 0)
			if at == length-1 {
				edges.End(0)
			}
		}
	}
	checkFaults(t, func(options decode.Options) ([]decode.SparsePath, error) {
		return sparse.Viterbi(t.Context(), []int{length}, compile, options)
	})
}

func TestALargeDeviceIsFilledWithShortLaunches(t *testing.T) {
	driver := &opencl.StandIn{Memory: 80e9}
	options := behind(t, driver)
	c := hsmmcase.Sample(50, 500, 1, hsmmcase.Bell)
	for _, length := range []int{1_000_000, 10_000_000} {
		driver.Groups, driver.Steps = nil, nil
		_, err := decode.Viterbi(t.Context(), c.Model, [][]uint8{make([]uint8, length)}, options)
		if len(driver.Groups) != 1 || driver.Groups[0] < 500 || driver.Steps[0] > 2000 {
			t.Errorf("%d symbols: launched %v work-groups of %v steps: %v", length, driver.Groups, driver.Steps, err)
		}
	}
}

func TestABatchKeepsToTheMemoryOfTheProcess(t *testing.T) {
	const limit = 1 << 30
	options := behind(t, &opencl.StandIn{Memory: 80e9})
	room := options.Backend.Device().Room(memory.WithLimit(t.Context(), limit))
	if jobs := room.Holds(opencl.Bytes{Host: limit / 10}); jobs > 6 {
		t.Errorf("there is room for %d tenths of the limit", jobs)
	}
}

func TestRunStopsBetweenLaunchesWhenCancelled(t *testing.T) {
	endless := opencl.Kernel{Name: "endless", Source: "kernel void endless(global Progress *p) { mark_done(p, LONG_MAX); }"}
	ctx, cancel := context.WithCancel(t.Context())
	device := behind(t, &opencl.StandIn{}).Backend.Device()
	go cancel()
	if err := device.Run(ctx, endless, opencl.Work{Groups: 1}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
