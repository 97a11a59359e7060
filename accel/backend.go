// Package accel holds the max-plus kernels, once for each kind of processor.
// It knows nothing of biology or files. Every back end gives the same bits.
package accel

import (
	"fmt"
	"runtime"
	"slices"
	"strings"

	"golang.org/x/sys/cpu"

	"github.com/annotate/annotate/internal/system/opencl"
)

// Backend is a set of kernels. The zero value is the fastest one that this CPU has.
type Backend struct {
	kind   kind
	device *opencl.Device
}

type kind uint8

const (
	auto kind = iota
	brick
	scalar
	avx2
	avx512
	neon
	openCL
)

var names = []string{"auto", "brick", "scalar", "avx2", "avx512", "neon", "opencl"}

// vectorKinds lists the instruction sets that this CPU runs, slowest first.
var vectorKinds = func() []kind {
	kinds := []kind{scalar}
	if runtime.GOARCH == "amd64" && cpu.X86.HasAVX2 {
		kinds = append(kinds, avx2)
		if cpu.X86.HasAVX512F && cpu.X86.HasAVX512DQ && cpu.X86.HasAVX512BW && cpu.X86.HasAVX512VL {
			kinds = append(kinds, avx512)
		}
	}
	if runtime.GOARCH == "arm64" {
		kinds = append(kinds, neon)
	}
	return kinds
}()

// Open returns the back end of that name: auto, brick, scalar, avx2, avx512, neon or opencl.
// It fails if this machine cannot run it. The device is for opencl alone: a number from 0, part
// of a name, or empty for the first GPU (failing that, the first device).
func Open(name, device string) (Backend, error) {
	index := slices.Index(names, name)
	if index < 0 {
		return Backend{}, fmt.Errorf("unknown back end %q: choose from %s", name, strings.Join(names, ", "))
	}
	switch k := kind(index); {
	case k == openCL:
		opened, err := opencl.Open(device)
		if err != nil {
			return Backend{}, err
		}
		return Backend{k, opened}, nil
	case device != "":
		return Backend{}, fmt.Errorf("a device can be chosen only for the opencl back end, not for %s", name)
	case k == auto || k == brick || slices.Contains(vectorKinds, k):
		return Backend{kind: k}, nil
	default:
		return Backend{}, fmt.Errorf("this processor cannot run the %s back end; its fastest is %s", name, Backend{})
	}
}

// Available returns the back ends that this CPU runs, slowest first: brick, scalar, then the vector ones.
func Available() []Backend {
	backends := []Backend{{kind: brick}}
	for _, k := range vectorKinds {
		backends = append(backends, Backend{kind: k})
	}
	return backends
}

// String returns the back end's name, with auto resolved.
func (b Backend) String() string {
	if b.kind == auto {
		return names[b.instructions()]
	}
	return names[b.kind]
}

// IsBrick reports whether decoders should run their plain reference algorithm.
func (b Backend) IsBrick() bool { return b.kind == brick }

// Device returns the OpenCL device, or nil if the back end runs on the CPU alone.
func (b Backend) Device() *opencl.Device { return b.device }

// instructions returns the instruction set for the kernels that run on the CPU.
func (b Backend) instructions() kind {
	switch b.kind {
	case auto, openCL:
		return vectorKinds[len(vectorKinds)-1]
	case brick:
		return scalar
	default:
		return b.kind
	}
}
