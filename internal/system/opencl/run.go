package opencl

import (
	"context"
	"fmt"
	"runtime"
	"unsafe"
)

// Kernel is a function in OpenCL C whose arguments are all global buffers. It keeps the rules of
// launch.cl, and may use score.cl.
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
	access          uint64
	input, returned bool
}

// Input is a buffer that the kernel reads. Its type must hold no pointers, and be laid out as in the kernel.
func Input[T any](values []T) Buffer {
	b := Scratch[T](len(values))
	b.data, b.access, b.input = unsafe.Pointer(unsafe.SliceData(values)), memoryReadOnly, len(values) > 0
	return b
}

// Output is a buffer that the kernel writes, and that is then copied to values.
func Output[T any](values []T) Buffer {
	b := Input(values)
	b.access, b.input, b.returned = memoryReadWrite, false, len(values) > 0
	return b
}

// Scratch is a buffer that stays on the device.
func Scratch[T any](count int) Buffer {
	var value T
	return Buffer{access: memoryReadWrite, size: max(count, 1) * int(unsafe.Sizeof(value))} // OpenCL has no empty buffers
}

// Run runs a kernel, in launches that are too short for a display's watchdog, and waits for its
// outputs. They are whole unless there is an error.
func (d *Device) Run(ctx context.Context, kernel Kernel, work Work, arguments ...Buffer) error {
	if err := d.checkRoom(arguments); err != nil {
		return err
	}
	if err := d.run(ctx, kernel, work, arguments); err != nil {
		return fmt.Errorf("running %s on the OpenCL device %s: %w", kernel.Name, d.Name, err)
	}
	return nil
}

func (d *Device) run(ctx context.Context, kernel Kernel, work Work, arguments []Buffer) error {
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

	items := max(1, min(work.Items, built.maxGroupSize, d.MaxGroupSize))
	groups := d.start(work, items)
	marks := Input(groups)
	marks.access = memoryReadWrite
	arguments = append([]Buffer{marks}, arguments...)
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

	err = d.launchUntilFinished(ctx, built.handle, items, groups, buffers[0])
	for i, argument := range arguments {
		if argument.returned && err == nil {
			err = d.read(buffers[i], argument)
		}
	}
	return err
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
	flags, data := b.access, unsafe.Pointer(nil)
	if b.input {
		flags, data = flags|memoryCopy, b.data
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
	source := []byte(scoreSource + launchSource + kernel.Source)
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
