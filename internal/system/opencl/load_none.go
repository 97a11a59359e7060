//go:build !((linux || darwin) && (amd64 || arm64) && !noopencl)

package opencl

import "errors"

func load() (*library, error) {
	return nil, errors.New("this build has no OpenCL support; the ordinary builds for Linux and macOS have")
}
