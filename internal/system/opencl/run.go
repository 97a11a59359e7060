package opencl

import (
	"fmt"
	"runtime"
	"unsafe"
)

// Kernel is a function in OpenCL C whose arguments are all global buffers. Its source may use score.cl.
type Kernel struct {
	Name, Source string
}

type builtKernel struct {
	handle
	maxGroupSize int
}

// Buffer is an argument of a kernel.
type Buffer struct {
	data            unsafe.Pointer
	size            int
	input, returned bool
}

// Input is a buffer that the kernel reads. Its type must hold no pointers, and be laid out as in the kernel.
func Input[T any](values []T) Buffer {
	b := Scratch[T](len(values))
	b.data, b.input = unsafe.Pointer(unsafe.SliceData(values)), len(values) > 0
	return b
}

// Output is a buffer that the kernel writes, and that is then copied to values.
func Output[T any](values []T) Buffer {
	b := Input(values)
	b.input, b.returned = false, len(values) > 0
	return b
}

// Scratch is a buffer that stays on the device.
func Scratch[T any](count int) Buffer {
	var value T
	return Buffer{size: max(count, 1) * int(unsafe.Sizeof(value))} // OpenCL has no empty buffers
}

// Run runs a kernel in so many work-groups, and waits for its outputs. A group has the wished-for
// number of work-items, or as many as the device allows.
func (d *Device) Run(kernel Kernel, groups, items int, arguments ...Buffer) error {
	if err := d.checkRoom(arguments); err != nil {
		return err
	}
	d.mutex.Lock()
	defer d.mutex.Unlock()
	// Some drivers keep state for each thread, and some compile again at a kernel's first launch.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	defer d.cl.keepSignals()()
	built, err := d.build(kernel)
	if err != nil {
		return err
	}

	buffers := make([]handle, 0, len(arguments))
	defer func() {
		for _, buffer := range buffers {
			d.cl.releaseBuffer(buffer)
		}
	}()
	for i, argument := range arguments {
		buffer, err := d.allocate(argument)
		if err != nil {
			return err
		}
		buffers = append(buffers, buffer)
		if err := d.cl.setArgument(built.handle, uint32(i), unsafe.Sizeof(buffer), &buffer).check("passing a buffer"); err != nil {
			return err
		}
	}

	local := uintptr(max(1, min(items, built.maxGroupSize, d.MaxGroupSize)))
	global := local * uintptr(groups)
	result := d.cl.enqueueKernel(d.queue, built.handle, 1, nil, &global, &local, 0, 0, 0)
	for i, argument := range arguments {
		if argument.returned && result == 0 {
			result = d.cl.readBuffer(d.queue, buffers[i], 1, 0, uintptr(argument.size), argument.data, 0, 0, 0)
		}
	}
	return result.check("running " + kernel.Name + " on " + d.Name)
}

func (d *Device) checkRoom(arguments []Buffer) error {
	total, largest := 0, 0
	for _, argument := range arguments {
		total, largest = total+argument.size, max(largest, argument.size)
	}
	if total > d.Memory || largest > d.MaxAllocation {
		return fmt.Errorf("the OpenCL device %s is too small: this needs %d MiB, %d of them in one buffer, and it offers %d and %d",
			d.Name, total>>20+1, largest>>20+1, d.Memory>>20, d.MaxAllocation>>20)
	}
	return nil
}

func (d *Device) allocate(b Buffer) (handle, error) {
	flags, data := uint64(memoryReadWrite), unsafe.Pointer(nil)
	if b.input {
		flags, data = memoryReadOnly|memoryCopy, b.data
	}
	var result status
	buffer := d.cl.createBuffer(d.context, flags, uintptr(b.size), data, &result)
	return buffer, result.check("making a buffer")
}

// build compiles a kernel, the first time that it is run.
func (d *Device) build(kernel Kernel) (builtKernel, error) {
	if built, ok := d.kernels[kernel]; ok {
		return built, nil
	}
	source := []byte(scoreSource + kernel.Source)
	text, length, result := &source[0], uintptr(len(source)), status(0)
	var pinner runtime.Pinner
	defer pinner.Unpin()
	pinner.Pin(text)
	program := d.cl.createProgram(d.context, 1, &text, &length, &result)
	if result != 0 {
		return builtKernel{}, result.check("reading " + kernel.Name)
	}
	if err := d.cl.buildProgram(program, 1, &d.id, "", 0, 0).check("compiling " + kernel.Name); err != nil {
		log := query(func(room uintptr, value unsafe.Pointer, size *uintptr) status {
			return d.cl.getBuildInfo(program, d.id, buildLog, room, value, size)
		})
		return builtKernel{}, fmt.Errorf("%w: %s", err, log.text())
	}
	built := builtKernel{handle: d.cl.createKernel(program, kernel.Name, &result)}
	if result != 0 {
		return builtKernel{}, result.check("loading " + kernel.Name)
	}
	built.maxGroupSize = query(func(room uintptr, value unsafe.Pointer, size *uintptr) status {
		return d.cl.getKernelInfo(built.handle, d.id, kernelGroupSize, room, value, size)
	}).number()
	d.kernels[kernel] = built
	return built, nil
}
