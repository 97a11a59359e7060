//go:build (linux || darwin) && (amd64 || arm64) && !noopencl

package opencl

import (
	"fmt"
	"runtime"

	"github.com/ebitengine/purego"
)

// load finds the system's OpenCL library.
func load() (*library, error) {
	cl := &library{}
	if err := bind(purego.RTLD_DEFAULT, map[string]any{"sigaction": &cl.sigaction}); err != nil {
		return nil, err
	}
	defer cl.keepSignals()()
	name := "libOpenCL.so.1"
	if runtime.GOOS == "darwin" {
		name = "/System/Library/Frameworks/OpenCL.framework/OpenCL"
	}
	loaded, err := purego.Dlopen(name, purego.RTLD_NOW|purego.RTLD_LOCAL)
	if err != nil {
		return nil, fmt.Errorf("cannot load the OpenCL library (%w); install your device's OpenCL driver", err)
	}
	return cl, bind(loaded, map[string]any{
		"clGetPlatformIDs":          &cl.getPlatformIDs,
		"clGetPlatformInfo":         &cl.getPlatformInfo,
		"clGetDeviceIDs":            &cl.getDeviceIDs,
		"clGetDeviceInfo":           &cl.getDeviceInfo,
		"clCreateContext":           &cl.createContext,
		"clCreateCommandQueue":      &cl.createQueue,
		"clCreateProgramWithSource": &cl.createProgram,
		"clBuildProgram":            &cl.buildProgram,
		"clGetProgramBuildInfo":     &cl.getBuildInfo,
		"clCreateKernel":            &cl.createKernel,
		"clGetKernelWorkGroupInfo":  &cl.getKernelInfo,
		"clCreateBuffer":            &cl.createBuffer,
		"clReleaseMemObject":        &cl.releaseBuffer,
		"clSetKernelArg":            &cl.setArgument,
		"clEnqueueNDRangeKernel":    &cl.enqueueKernel,
		"clWaitForEvents":           &cl.waitForEvents,
		"clGetEventInfo":            &cl.getEventInfo,
		"clReleaseEvent":            &cl.releaseEvent,
		"clEnqueueReadBuffer":       &cl.readBuffer,
	})
}

// bind points function variables at the C functions of the given names.
func bind(loaded uintptr, functions map[string]any) error {
	for name, function := range functions {
		address, err := purego.Dlsym(loaded, name)
		if err != nil {
			return fmt.Errorf("cannot use the OpenCL library: %w", err)
		}
		purego.RegisterFunc(function, address)
	}
	return nil
}
