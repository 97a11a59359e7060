package opencl

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"unsafe"
)

//go:embed launch.cl
var launchSource string

// launchReads is the most reads of memory that a work-item makes in one launch, with those of the
// items that it waits for. Even at half a microsecond each they take a quarter of the two seconds
// after which Windows resets a display's GPU.
const launchReads = 1 << 20

// Work is the shape of a kernel's work.
type Work struct {
	Groups int
	// Items is the wished-for size of a work-group. On a device with smaller groups, an item does the work of several.
	Items int
	// StepReads is the most reads of memory that one item's share of one step makes.
	StepReads int
}

// progress is the Progress of launch.cl.
type progress struct{ steps, launches, finished int64 }

// start returns each group's progress before the first launch, given the size that groups really have.
func (d *Device) start(work Work, items int) []progress {
	ceilDiv := func(a, b int) int { return max(1, (a+b-1)/b) }
	waves := ceilDiv(work.Groups, groupsPerUnit*max(d.ComputeUnits, 1))
	steps := max(1, d.LaunchReads/(max(work.StepReads, 1)*ceilDiv(work.Items, items)*waves))
	groups := make([]progress, work.Groups)
	for i := range groups {
		groups[i].steps = int64(steps)
	}
	return groups
}

// launchUntilFinished launches a kernel whose arguments are set. The buffer holds the groups' progress.
// A driver that kills a kernel need not say so, and so every group must have marked every launch.
func (d *Device) launchUntilFinished(ctx context.Context, kernel handle, items int, groups []progress, buffer handle) error {
	for launches := int64(1); ctx.Err() == nil; launches++ {
		if err := d.launch(kernel, len(groups), items); err != nil {
			return err
		}
		if err := d.read(buffer, Output(groups)); err != nil {
			return err
		}
		finished := true
		for i, group := range groups {
			if group.launches != launches {
				return fmt.Errorf("the driver reported no error, but work-group %d of %d did not do its work", i+1, len(groups))
			}
			finished = finished && group.finished != 0
		}
		if finished {
			return nil
		}
	}
	return ctx.Err()
}

// launch runs a kernel once, and waits for it.
func (d *Device) launch(kernel handle, groups, items int) error {
	local, global := uintptr(items), uintptr(items*groups)
	var event handle
	if err := d.cl.enqueueKernel(d.queue, kernel, 1, nil, &global, &local, 0, 0, &event).check("launching it"); err != nil {
		return err
	}
	if event == 0 {
		return errors.New("the driver did not launch it")
	}
	defer d.cl.releaseEvent(event)
	waited := d.cl.waitForEvents(1, &event)
	var ended status // 0 is CL_COMPLETE, and an error code means that it was ended early
	asked := d.cl.getEventInfo(event, eventStatus, unsafe.Sizeof(ended), unsafe.Pointer(&ended), nil)
	if asked == 0 && ended != 0 {
		return fmt.Errorf("the driver stopped it (error %d)", ended)
	}
	return errors.Join(waited.check("waiting for it"), asked.check("asking how it ended"))
}

func (d *Device) read(from handle, into Buffer) error {
	return d.cl.readBuffer(d.queue, from, 1, 0, uintptr(into.size), into.data, 0, 0, 0).check("reading its results")
}
