package main

import (
	"fmt"
	"os"
	"sync"
	"time"

	"github.com/mattn/go-isatty"
	"github.com/vbauerster/mpb/v8"
	"github.com/vbauerster/mpb/v8/decor"
)

// console is standard error. On a terminal it shows one progress bar at a time, below the log.
// Its methods are safe for concurrent use.
type console struct {
	interactive bool // a person is watching
	mutex       sync.Mutex
	screen      *mpb.Progress // nil between bars
	bar         *mpb.Bar
}

func newConsole(wantBars bool) *console {
	return &console{interactive: wantBars && isTerminal(os.Stderr) && os.Getenv("TERM") != "dumb"}
}

func isTerminal(file *os.File) bool { return isatty.IsTerminal(file.Fd()) }

// Write logs above the bar.
func (c *console) Write(p []byte) (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.screen != nil {
		return c.screen.Write(p)
	}
	return os.Stderr.Write(p)
}

// startBar replaces the bar with one for total steps of work.
func (c *console) startBar(label string, total int) {
	c.endBar()
	if !c.interactive {
		return
	}
	c.mutex.Lock()
	defer c.mutex.Unlock()
	const width = 40 // columns, so that the line fits 80
	c.screen = mpb.New(mpb.WithOutput(os.Stderr), mpb.WithWidth(width))
	c.bar = c.screen.AddBar(int64(total), mpb.BarRemoveOnComplete(),
		mpb.PrependDecorators(decor.Name(label)),
		mpb.AppendDecorators(estimate(time.Now())))
}

// estimate shows the share done and, once there is a pace to go by, the time left.
func estimate(began time.Time) decor.Decorator {
	return decor.Any(func(s decor.Statistics) string {
		if s.Current == 0 || s.Total <= 0 {
			return "0%"
		}
		done := min(1, float64(s.Current)/float64(s.Total))
		left := time.Duration(float64(time.Since(began)) * (1 - done) / done)
		return fmt.Sprintf("%.0f%%, %v left", 100*done, left.Round(time.Second))
	})
}

// advance moves the bar on by some steps.
func (c *console) advance(steps int) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.bar != nil {
		c.bar.IncrBy(steps)
	}
}

// endBar takes the bar off the screen.
func (c *console) endBar() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.screen != nil {
		c.bar.Abort(true)
		c.screen.Wait()
		c.screen, c.bar = nil, nil
	}
}
