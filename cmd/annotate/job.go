package main

import (
	"os"
	"os/signal"
	"runtime"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/rs/zerolog"
	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/accel"
	"github.com/annotate/annotate/decode"
	"github.com/annotate/annotate/internal/file/output"
	"github.com/annotate/annotate/internal/system/memory"
)

// job is one run of a command: what the common flags ask for, its log and its outputs.
type job struct {
	memory   int // bytes that the process may use
	threads  int
	backend  accel.Backend
	log      zerolog.Logger
	console  *console
	warnings []string
	// outputs are committed if the command succeeds, and discarded if it fails or is interrupted.
	outputs output.Set
}

// action makes a command's Action. The files among its arguments, and those named by the
// inputFlags, are protected from being written over.
func action(command func(*cli.Context, *job) error, inputFlags ...string) cli.ActionFunc {
	return func(c *cli.Context) error {
		j, err := newJob(c)
		if err != nil {
			return err
		}
		inputs := c.Args().Slice()
		for _, flag := range inputFlags {
			inputs = append(append(inputs, c.String(flag)), c.StringSlice(flag)...)
		}
		if first := slices.Index(inputs, "-"); first >= 0 && slices.Contains(inputs[first+1:], "-") {
			return usageErrorf("standard input can stand for only one file")
		}
		j.outputs.Protect(inputs...)
		defer j.outputs.Discard()
		defer j.console.endBar()
		signal.Ignore(syscall.SIGPIPE) // a closed pipe is then a failed write, and is cleaned up after
		// Watching for signals takes two threads, a tenth of a short run, so it waits for something to clean up.
		stopWatching := func() {}
		defer func() { stopWatching() }()
		watch := sync.OnceFunc(func() { stopWatching = j.exitOnSignal() })
		j.outputs.BeforeHiddenFile = watch
		if j.console.interactive {
			watch()
		}
		j.memory = fitHeap()
		c.Context = memory.WithLimit(c.Context, j.memory)
		if err := command(c, j); err != nil {
			return err
		}
		return j.outputs.Commit()
	}
}

func newJob(c *cli.Context) (*job, error) {
	format, err := choice(c, "log-format", "plain", "json")
	if err != nil {
		return nil, err
	}
	j := &job{threads: runtime.GOMAXPROCS(0), console: newConsole(format == "plain" && !c.Bool("quiet"))}
	j.log = newLogger(j.console, format == "json", c.Bool("quiet"))
	if c.IsSet("threads") {
		if j.threads = c.Int("threads"); j.threads < 1 || j.threads > maxThreads {
			return nil, usageErrorf("--threads must be from 1 to %d, not %d", maxThreads, j.threads)
		}
		// The garbage collector, too, must stay within a cluster job's share.
		runtime.GOMAXPROCS(min(j.threads, runtime.NumCPU()))
	}
	backend, err := choice(c, "backend", "auto", "brick", "scalar", "avx2", "avx512", "neon", "opencl")
	if err != nil {
		return nil, err
	}
	j.backend, err = accel.Open(backend, c.String("device"))
	return j, err
}

// optionalOutput creates the file that a flag names, or returns nil if the flag is not given.
func (j *job) optionalOutput(c *cli.Context, flag string) (*output.File, error) {
	if !c.IsSet(flag) {
		return nil, nil
	}
	return j.outputs.Create(c.String(flag))
}

func (j *job) decoding() decode.Options {
	return decode.Options{Threads: j.threads, Backend: j.backend}
}

// exitOnSignal makes Ctrl-C, or a scheduler's TERM, remove unfinished outputs and exit at once,
// whatever the command is busy with. The function it returns undoes that.
func (j *job) exitOnSignal() (stop func()) {
	signals, handled := make(chan os.Signal, 1), make(chan struct{})
	for _, s := range []os.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP} {
		if !signal.Ignored(s) { // as under nohup
			signal.Notify(signals, s)
		}
	}
	go func() {
		defer close(handled)
		if number, ok := (<-signals).(syscall.Signal); ok {
			j.console.endBar()
			j.outputs.Discard()
			dieOf(number)
		}
	}()
	return func() {
		signal.Stop(signals)
		close(signals)
		<-handled // or a write that the signal cut off would be reported as a failure
	}
}

// dieOf ends the process by the signal itself. A shell takes a plain exit to mean that Ctrl-C
// was dealt with, and would go on to the next genome of a loop.
func dieOf(number syscall.Signal) {
	signal.Reset(number)
	if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(number) == nil {
		time.Sleep(time.Second) // while the signal is delivered
	}
	os.Exit(exitSignal + int(number))
}
