package main

import (
	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/internal/job/backends"
	"github.com/annotate/annotate/internal/system/opencl"
)

func devicesCommand() *cli.Command {
	return &cli.Command{
		Name:      "devices",
		Usage:     "list the back ends and OpenCL devices of this machine",
		ArgsUsage: " ",
		Description: `Each row gives the values for --backend and --device. A device may also be named by
part of its name. Without --device, opencl takes the first GPU, or else the first device.

Example:
  annotate devices`,
		Flags:  withCommonFlags(),
		Action: action(listDevices),
	}
}

func listDevices(c *cli.Context, j *job) error {
	if c.NArg() > 0 {
		return usageErrorf("devices takes no arguments")
	}
	out, err := j.outputs.Create(c.String("output"))
	if err != nil {
		return err
	}
	return backends.List(out, j.devices())
}

// devices returns the OpenCL devices, and logs why if there are none.
func (j *job) devices() []*opencl.Device {
	devices, err := opencl.Devices()
	if err != nil {
		j.log.Info().Msgf("no OpenCL: %v", err)
	}
	return devices
}
