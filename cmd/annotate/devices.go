package main

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/accel"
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
	rows := "backend\tdevice\tdescription\n"
	for _, backend := range accel.Available() {
		description := "CPU"
		if backend.IsBrick() {
			description += ", the slow reference algorithm"
		} else if backend.String() == (accel.Backend{}).String() {
			description += ", what auto chooses"
		}
		rows += fmt.Sprintf("%v\t-\t%s\n", backend, description)
	}
	devices, err := opencl.Devices()
	if err != nil {
		j.log.Info().Msgf("no OpenCL: %v", err)
	}
	for i, d := range devices {
		rows += fmt.Sprintf("opencl\t%d\t%s, %s (%s), %s, %d MiB\n",
			i, d.Kind, printable(d.Name), printable(d.Platform), plural(d.ComputeUnits, "compute unit"), d.Memory>>20)
	}
	return writeAligned(out, rows)
}

// writeAligned writes tab-separated rows as columns.
func writeAligned(out io.Writer, rows string) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	if _, err := io.WriteString(table, rows); err != nil {
		return err
	}
	return table.Flush()
}
