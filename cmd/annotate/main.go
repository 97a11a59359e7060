// Annotate finds the genes in a genome from its DNA alone. It also segments chromatin, finds
// CpG islands and decodes any hidden semi-Markov model. Run "annotate --help" for its manual.
package main

import (
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/urfave/cli/v2"
)

// version is set by the Makefile.
var version string

// Exit codes. A run ended by a signal exits with exitSignal plus its number, as shells report it.
const (
	exitFailure = 1
	exitUsage   = 2
	exitSignal  = 128
)

// commands are the subcommands, in the order of the help text. Each lives in a file of its name.
func commands() []*cli.Command {
	return []*cli.Command{
		trainCommand(),
		decodeCommand(),
		evalCommand(),
		binarizeCommand(),
		segmentCommand(),
		cpgCommand(),
		devicesCommand(),
		benchCommand(),
		prodigalCommand(),
	}
}

func main() {
	os.Exit(run(os.Args))
}

func run(args []string) int {
	app := newApp()
	args, err := flagsFirst(app, asProdigal(args))
	if err == nil {
		err = app.Run(args)
	}
	if err == nil {
		return 0
	}
	if errors.Is(err, syscall.EPIPE) { // the reader has seen enough, as with "| head"
		return exitSignal + int(syscall.SIGPIPE)
	}
	log := newLogger(os.Stderr, wantsJSONLog(args), true)
	log.Error().Msg(err.Error())
	if _, ok := errors.AsType[usageError](err); ok {
		return exitUsage
	}
	return exitFailure
}

func newApp() *cli.App {
	app := &cli.App{
		Name:                      "annotate",
		HelpName:                  "annotate",
		Usage:                     "find the genes in a genome from its DNA alone",
		Version:                   programVersion(),
		UsageText:                 "annotate [options] GENOME...\nannotate COMMAND [options] [FILE...]",
		Description:               predictDescription + "\n\n" + exitCodesText,
		Flags:                     predictFlags(),
		Action:                    action(predict, "model", "genes", "mask"),
		Commands:                  append(commands(), completionCommand(), manCommand()),
		DisableSliceFlagSeparator: true, // a file's name may hold a comma
		OnUsageError:              onUsageError,
		ExitErrHandler:            func(*cli.Context, error) {}, // run chooses the exit code
	}
	for _, command := range app.Commands {
		command.HideHelpCommand = true // or a file named "h" could not be read
		command.OnUsageError = onUsageError
	}
	return app
}

func programVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version[1:]
	}
	return "devel"
}

// usageError is a mistake on the command line, as opposed to one in a file.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error {
	return usageError{fmt.Errorf(format, args...)}
}

func onUsageError(c *cli.Context, err error, _ bool) error {
	return usageErrorf("%w; see '%s --help'", err, c.Command.HelpName)
}
