package opencl

import (
	"testing"
	"unsafe"
)

// Fault is what a stand-in driver does to a launch.
type Fault int

const (
	NoFault      Fault = iota
	Dropped            // nothing runs, and the driver reports success
	HalfRun            // only the first half of the work-groups run, and the driver reports success
	Killed             // the launch's event ends in an error, though everything ran
	NeverStarted       // the driver refuses the launch
)

// StandIn is a driver that passes every call on to the real one, but for the lies that it is set to tell.
type StandIn struct {
	// Memory is what the device claims, if not 0. Its buffers are then too small to use, so the first launch is refused.
	Memory int
	Fault  Fault
	At     int // the launch that suffers the fault, from 1

	Groups []int // of each launch so far
	Steps  []int // that a group may take in a launch, for each batch so far
}

// Install puts the stand-in in front of the real driver until the test ends.
func (s *StandIn) Install(t *testing.T) {
	t.Helper()
	cl := open(t).cl
	driver := *cl
	t.Cleanup(func() { *cl = driver })
	const outOfResources = -5
	fault := func() Fault {
		if s.Memory > 0 {
			return NeverStarted
		}
		if len(s.Groups) == s.At {
			return s.Fault
		}
		return NoFault
	}
	cl.getDeviceInfo = func(device handle, what uint32, room uintptr, value unsafe.Pointer, size *uintptr) status {
		result := driver.getDeviceInfo(device, what, room, value, size)
		claims := map[uint32]int{deviceMemory: s.Memory, deviceMaxAllocation: s.Memory / 4}
		if claims[what] > 0 && value != nil {
			*(*int)(value) = claims[what]
		}
		return result
	}
	cl.createBuffer = func(context handle, flags uint64, size uintptr, data unsafe.Pointer, result *status) handle {
		if flags == memoryReadWrite|memoryCopy {
			s.Steps = append(s.Steps, int((*progress)(data).steps))
		}
		if s.Memory > 0 {
			size = 1
		}
		return driver.createBuffer(context, flags, size, data, result)
	}
	var completed handle
	cl.enqueueKernel = func(queue, kernel handle, dimensions uint32, offset, global, local *uintptr, waits uint32, waitList uintptr, event *handle) status {
		groups := *global / *local
		s.Groups = append(s.Groups, int(groups))
		switch fault() {
		case NeverStarted:
			return outOfResources
		case Dropped:
			*event = completed // that of the launch before, if any
			return 0
		case HalfRun:
			*global = groups / 2 * *local
		case NoFault, Killed:
		}
		return driver.enqueueKernel(queue, kernel, dimensions, offset, global, local, waits, waitList, event)
	}
	cl.releaseEvent = func(event handle) status {
		if event != completed && completed != 0 {
			driver.releaseEvent(completed)
		}
		completed = event
		return 0
	}
	cl.getEventInfo = func(event handle, what uint32, room uintptr, value unsafe.Pointer, size *uintptr) status {
		result := driver.getEventInfo(event, what, room, value, size)
		if fault() == Killed {
			*(*status)(value) = outOfResources
		}
		return result
	}
}
