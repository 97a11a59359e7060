package opencl

import (
	"encoding/binary"
	"fmt"
	"strings"
	"unsafe"
)

// handle is any OpenCL object.
type handle uintptr

// status is what an OpenCL call returns.
type status int32

// library is the part of OpenCL 1.2 that is used. Its C names are in load.
type library struct {
	getPlatformIDs  func(room uint32, platforms *handle, count *uint32) status
	getPlatformInfo func(platform handle, what uint32, room uintptr, value unsafe.Pointer, size *uintptr) status
	getDeviceIDs    func(platform handle, kind uint64, room uint32, devices *handle, count *uint32) status
	getDeviceInfo   func(device handle, what uint32, room uintptr, value unsafe.Pointer, size *uintptr) status
	createContext   func(properties uintptr, count uint32, devices *handle, notify, data uintptr, result *status) handle
	createQueue     func(context, device handle, properties uint64, result *status) handle
	createProgram   func(context handle, count uint32, texts **byte, lengths *uintptr, result *status) handle
	buildProgram    func(program handle, count uint32, devices *handle, options string, notify, data uintptr) status
	getBuildInfo    func(program, device handle, what uint32, room uintptr, value unsafe.Pointer, size *uintptr) status
	createKernel    func(program handle, name string, result *status) handle
	getKernelInfo   func(kernel, device handle, what uint32, room uintptr, value unsafe.Pointer, size *uintptr) status
	createBuffer    func(context handle, flags uint64, size uintptr, data unsafe.Pointer, result *status) handle
	releaseBuffer   func(buffer handle) status
	setArgument     func(kernel handle, index uint32, size uintptr, value *handle) status
	enqueueKernel   func(queue, kernel handle, dimensions uint32, offset, global, local *uintptr, waits uint32, waitList uintptr, event *handle) status
	waitForEvents   func(count uint32, events *handle) status
	getEventInfo    func(event handle, what uint32, room uintptr, value unsafe.Pointer, size *uintptr) status
	releaseEvent    func(event handle) status
	readBuffer      func(queue, buffer handle, blocking uint32, offset, size uintptr, data unsafe.Pointer, waits uint32, waitList, event uintptr) status

	// sigaction is the C library's.
	sigaction func(signal int32, set, old *signalAction) int32
}

// The constants of cl.h that are used.
const (
	platformName = 0x0902

	deviceKind          = 0x1000
	deviceComputeUnits  = 0x1002
	deviceItemSizes     = 0x1005
	deviceMaxAllocation = 0x1010
	deviceMemory        = 0x101f
	deviceLittleEndian  = 0x1026
	deviceName          = 0x102b
	deviceSharedMemory  = 0x1035

	kindCPU = 1 << 1
	kindGPU = 1 << 2
	kindAll = 0xffffffff

	memoryReadWrite = 1 << 0
	memoryReadOnly  = 1 << 2
	memoryCopy      = 1 << 5

	buildLog        = 0x1183
	kernelGroupSize = 0x11b0
	eventStatus     = 0x11d3
)

// check turns a status into an error that says what was being done.
func (s status) check(doing string) error {
	switch s {
	case 0:
		return nil
	case -4, -5, -6:
		return fmt.Errorf("OpenCL ran out of memory or resources while %s (error %d)", doing, s)
	default:
		return fmt.Errorf("OpenCL failed with error %d while %s", s, doing)
	}
}

// signalAction has room for any system's struct sigaction.
type signalAction [32]uint64

// keepSignals returns a function that puts the signal handlers back as they are now. Drivers that
// compile with LLVM replace Go's, at times of their choosing, and a mere panic then kills the process.
func (cl *library) keepSignals() (restore func()) {
	var saved [32]signalAction
	var known [32]bool
	for signal := int32(1); signal < 32; signal++ {
		known[signal] = cl.sigaction(signal, nil, &saved[signal]) == 0
	}
	return func() {
		for signal := range int32(32) {
			if known[signal] {
				cl.sigaction(signal, &saved[signal], nil)
			}
		}
	}
}

// query is one of OpenCL's calls for information, with its object and subject filled in.
type query func(room uintptr, value unsafe.Pointer, size *uintptr) status

// bytes returns the answer, or nothing if the driver gives none.
func (q query) bytes() []byte {
	var size uintptr
	if q(0, nil, &size) != 0 || size == 0 {
		return nil
	}
	value := make([]byte, size)
	if q(size, unsafe.Pointer(&value[0]), nil) != 0 {
		return nil
	}
	return value
}

func (q query) text() string { return strings.Trim(string(q.bytes()), "\x00 \n") }

// number returns the answer, or the first of several, or 0.
func (q query) number() int {
	var word [8]byte
	copy(word[:], q.bytes())
	return int(binary.LittleEndian.Uint64(word[:]))
}
