package opencl

import (
	"context"

	"github.com/annotate/annotate/internal/system/memory"
)

const (
	// groupsPerUnit is how many work-groups a compute unit needs to hide the waits for memory.
	groupsPerUnit = 8
	// bytesPerGroup gives a second measure of a device's size, since makers count compute units differently.
	bytesPerGroup = 128 << 20
	// A batch takes this part of a device's memory, which leaves room for a display and other
	// programs, or the smaller part if the memory is the host's.
	ownMemoryParts, hostMemoryParts = 2, 8
)

// FullGroups is the number of work-groups that fills the device.
func (d *Device) FullGroups() int {
	return max(1, groupsPerUnit*d.ComputeUnits, d.Memory/bytesPerGroup)
}

// Bytes is the memory that some work takes, or that there is for it.
type Bytes struct {
	Device  int // in all buffers
	Largest int // in any one
	Host    int
}

// Plus is the memory for both works in one batch.
func (b Bytes) Plus(other Bytes) Bytes {
	return Bytes{b.Device + other.Device, b.Largest + other.Largest, b.Host + other.Host}
}

// Room is the memory for one batch.
type Room struct {
	limit        Bytes
	sharedMemory bool
}

// Room returns the memory that the next call of Run should keep to, where there is a choice.
func (d *Device) Room(ctx context.Context) Room {
	return Room{Bytes{d.batchMemory(), d.MaxAllocation, memory.Room(ctx)}, d.sharedMemory}
}

// BatchBytes is how much memory the buffers of one Run may take together, however it is divided among them.
// Programs written against the first release reach it through accel.Backend.Device.
func (d *Device) BatchBytes() int { return min(d.batchMemory(), d.MaxAllocation) }

func (d *Device) batchMemory() int {
	if d.sharedMemory {
		return d.Memory / hostMemoryParts
	}
	return d.Memory / ownMemoryParts
}

// Holds returns how many times the work fits.
func (r Room) Holds(work Bytes) int {
	if r.sharedMemory {
		work.Host += work.Device
	}
	return min(r.limit.Device/max(work.Device, 1), r.limit.Largest/max(work.Largest, 1), r.limit.Host/max(work.Host, 1))
}
