// Package backends lists this machine's back ends, and times the decoder on them.
package backends

import (
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"text/tabwriter"
	"unicode"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/internal/system/opencl"
)

// List writes a table of the CPU's back ends and of the devices, with their values for --backend and --device.
func List(out io.Writer, devices []*opencl.Device) error {
	rows := [][]string{{"backend", "device", "description"}}
	for _, backend := range accel.Available() {
		description := "CPU"
		if backend.IsBrick() {
			description += ", the slow reference algorithm"
		} else if backend.String() == (accel.Backend{}).String() {
			description += ", what auto chooses"
		}
		rows = append(rows, []string{backend.String(), "-", description})
	}
	for i, d := range devices {
		units := "compute units"
		if d.ComputeUnits == 1 {
			units = "compute unit"
		}
		description := fmt.Sprintf("%s, %s (%s), %d %s, %d MiB", d.Kind, d.Name, d.Platform, d.ComputeUnits, units, d.Memory>>20)
		rows = append(rows, []string{"opencl", strconv.Itoa(i), description})
	}
	return writeTable(out, rows)
}

// Fast opens every back end but the brick: the CPU's, fastest first, and then so many devices.
// A device that does not open is left out, with a warning.
func Fast(devices int) (backends []accel.Backend, warnings []string) {
	backends = accel.Available()[1:]
	slices.Reverse(backends)
	for i := range devices {
		if backend, err := accel.Open("opencl", strconv.Itoa(i)); err == nil {
			backends = append(backends, backend)
		} else {
			warnings = append(warnings, err.Error())
		}
	}
	return backends, warnings
}

// writeTable aligns rows in columns. A driver's name for a device can neither break them nor steer the terminal.
func writeTable(out io.Writer, rows [][]string) error {
	table := tabwriter.NewWriter(out, 0, 0, 2, ' ', 0)
	for _, row := range rows {
		for i, cell := range row {
			row[i] = strings.Map(func(r rune) rune {
				if unicode.IsControl(r) {
					return unicode.ReplacementChar
				}
				return r
			}, cell)
		}
		if _, err := fmt.Fprintln(table, strings.Join(row, "\t")); err != nil {
			return err
		}
	}
	return table.Flush()
}
