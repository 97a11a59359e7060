//go:build !amd64 && !arm64

package matrix

func available() []instructions { return []instructions{plain} }

// Plain Go calls none of these.

func (instructions) multiply(*panel)                   {}
func (instructions) addRectified(_, _ *float32, _ int) {}
func (instructions) gate(_, _ *float32, _ int)         {}
