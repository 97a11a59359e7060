package euk

import (
	"os"
	"strconv"
)

func tune(name string, value float64) float64 {
	if s := os.Getenv(name); s != "" {
		value, _ = strconv.ParseFloat(s, 64)
	}
	return value
}
func tuneInt(name string, value int) int { return int(tune(name, float64(value))) }
