// Package opencl runs kernels on an OpenCL device. It loads the system's library when first asked,
// with no cgo, so a machine without one is unaffected. The build tag noopencl leaves the loader out.
package opencl

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"sync"
	"unsafe"
)

// Device is an OpenCL device. It is safe for concurrent use, and runs one kernel at a time.
type Device struct {
	Name, Platform string
	Kind           string // GPU, CPU or other
	ComputeUnits   int
	// The limits that Run keeps to.
	Memory, MaxAllocation int // bytes
	MaxGroupSize          int // work-items
	LaunchReads           int // see launchReads

	cl             *library
	id             handle
	littleEndian   bool
	sharedMemory   bool // its memory is the host's
	mutex          sync.Mutex
	context, queue handle
	kernels        map[Kernel]builtKernel
}

var loadOnce = sync.OnceValues(load)

// Devices lists the devices of all platforms. If there is none, the error says why.
func Devices() ([]*Device, error) {
	cl, err := loadOnce()
	if err != nil {
		return nil, err
	}
	defer cl.keepSignals()()
	var devices []*Device
	for _, platform := range list(cl.getPlatformIDs) {
		ids := list(func(room uint32, ids *handle, count *uint32) status {
			return cl.getDeviceIDs(platform, kindAll, room, ids, count)
		})
		for _, id := range ids {
			devices = append(devices, cl.describe(platform, id))
		}
	}
	if len(devices) == 0 {
		return nil, errors.New("the OpenCL library finds no device; install your device's OpenCL driver")
	}
	return devices, nil
}

// list asks for a number of objects and then for the objects. A driver with none reports an error.
func list(get func(room uint32, objects *handle, count *uint32) status) []handle {
	var count uint32
	if get(0, nil, &count) != 0 || count == 0 {
		return nil
	}
	objects := make([]handle, count)
	if get(count, &objects[0], nil) != 0 {
		return nil
	}
	return objects
}

func (cl *library) describe(platform, id handle) *Device {
	ask := func(get func(handle, uint32, uintptr, unsafe.Pointer, *uintptr) status, object handle, what uint32) query {
		return func(room uintptr, value unsafe.Pointer, size *uintptr) status {
			return get(object, what, room, value, size)
		}
	}
	number := func(what uint32) int { return ask(cl.getDeviceInfo, id, what).number() }
	d := &Device{
		Name: ask(cl.getDeviceInfo, id, deviceName).text(), Platform: ask(cl.getPlatformInfo, platform, platformName).text(),
		Kind: "other", ComputeUnits: number(deviceComputeUnits),
		Memory: number(deviceMemory), MaxAllocation: number(deviceMaxAllocation), MaxGroupSize: number(deviceItemSizes),
		LaunchReads: launchReads,
		cl:          cl, id: id, littleEndian: number(deviceLittleEndian) != 0, sharedMemory: number(deviceSharedMemory) != 0,
		kernels: map[Kernel]builtKernel{},
	}
	if kind := number(deviceKind); kind&kindCPU != 0 {
		d.Kind = "CPU"
	} else if kind&kindGPU != 0 {
		d.Kind = "GPU"
	}
	return d
}

// Open returns the device with that number in [Devices], or the first whose name holds that text.
// An empty choice is the first GPU, or failing that the first device.
func Open(choice string) (*Device, error) {
	devices, err := Devices()
	if err != nil {
		return nil, err
	}
	index := find(devices, choice)
	if index < 0 || index >= len(devices) {
		var names []string
		for i, d := range devices {
			names = append(names, fmt.Sprintf("%d (%s)", i, d.Name))
		}
		return nil, fmt.Errorf("there is no OpenCL device %q; choose from %s", choice, strings.Join(names, ", "))
	}
	return devices[index], devices[index].open()
}

// leastModelNumber parts numbers in names, such as 4090, from places in the list. A mistaken 1 must not find a GTX 1080.
const leastModelNumber = 100

// find returns the index that a choice stands for, which may be out of range.
func find(devices []*Device, choice string) int {
	if choice == "" {
		return max(0, slices.IndexFunc(devices, func(d *Device) bool { return d.Kind == "GPU" }))
	}
	if index, err := strconv.Atoi(choice); err == nil && index < max(len(devices), leastModelNumber) {
		return index
	}
	return slices.IndexFunc(devices, func(d *Device) bool { return strings.Contains(strings.ToLower(d.Name), strings.ToLower(choice)) })
}

func (d *Device) open() error {
	if !d.littleEndian {
		return fmt.Errorf("the OpenCL device %s is big-endian, which is not supported", d.Name)
	}
	defer d.cl.keepSignals()()
	var result status
	if d.context = d.cl.createContext(0, 1, &d.id, 0, 0, &result); result == 0 {
		d.queue = d.cl.createQueue(d.context, d.id, 0, &result)
	}
	return result.check("opening " + d.Name)
}
