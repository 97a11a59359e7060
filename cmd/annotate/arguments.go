package main

import (
	"os"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"
	"github.com/urfave/cli/v2"

	"github.com/annotate/annotate/internal/file/input"
)

// pipeReaders are the commands that, like the gene finder, read a pipe when given no file.
var pipeReaders = []string{"train", "decode", "cpg"}

// flagsFirst rewrites a command line as command, flags, "--", files. The cli package stops reading
// flags at the first file name, and users put them anywhere.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	head, rest := []string{args[0]}, args[1:]
	known := append(slices.Clone(app.Flags), cli.HelpFlag, cli.VersionFlag)
	name := app.Name
	if at := firstWord(app, rest); at >= 0 && app.Command(rest[at]) != nil {
		head, name = append(head, rest[at]), name+" "+rest[at]
		known = append(slices.Clone(app.Command(rest[at]).Flags), cli.HelpFlag)
		rest = slices.Concat(rest[:at], rest[at+1:])
	}
	var flags, files []string
	for i := 0; i < len(rest); i++ {
		arg := rest[i]
		if arg == "--" {
			files = append(files, rest[i+1:]...)
			break
		}
		if !isFlag(arg) {
			files = append(files, arg)
			continue
		}
		flag := findFlag(known, arg)
		if flag == nil {
			if len(head) == 1 && len(files) > 0 { // the flag may be right, and the command wrong
				if err := unknownCommand(app, files[0]); err != nil {
					return args, err
				}
			}
			return args, unknownFlag(known, arg, name)
		}
		flags = append(flags, arg)
		if wantsValue(flag, arg) {
			if i++; i == len(rest) || rest[i] == "" || findFlag(known, rest[i]) != nil {
				return args, usageErrorf("%s needs a value; see '%s --help'", arg, name)
			}
			flags = append(flags, rest[i])
		}
	}
	if slices.ContainsFunc(flags, func(arg string) bool { return findFlag(known, arg) == cli.HelpFlag }) {
		return append(head, "--help"), nil // or the files would be taken for topics of help
	}
	if len(files) == 0 && (len(head) == 1 || slices.Contains(pipeReaders, head[1])) && isPipedOrRedirected(os.Stdin) {
		files = []string{input.Stdin}
	}
	return slices.Concat(head, flags, []string{"--"}, files), nil
}

// firstWord is the index of the first argument that is neither a flag nor its value, or -1.
func firstWord(app *cli.App, args []string) int {
	known := slices.Clone(app.Flags)
	for _, command := range app.Commands {
		known = append(known, command.Flags...)
	}
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		if !isFlag(args[i]) {
			return i
		}
		if wantsValue(findFlag(known, args[i]), args[i]) {
			i++
		}
	}
	return -1
}

func isFlag(arg string) bool { return len(arg) > 1 && arg[0] == '-' }

func flagName(arg string) string {
	name, _, _ := strings.Cut(strings.TrimLeft(arg, "-"), "=")
	return name
}

func findFlag(known []cli.Flag, arg string) cli.Flag {
	for _, flag := range known {
		if isFlag(arg) && slices.Contains(flag.Names(), flagName(arg)) {
			return flag
		}
	}
	return nil
}

// wantsValue reports whether the argument after arg belongs to it.
func wantsValue(flag cli.Flag, arg string) bool {
	described, ok := flag.(cli.DocGenerationFlag)
	return ok && described.TakesValue() && !strings.Contains(arg, "=")
}

func unknownFlag(known []cli.Flag, arg, command string) error {
	var names []string
	for _, flag := range known {
		names = append(names, flag.Names()[0])
	}
	if near := nearest(flagName(arg), names); near != "" {
		return usageErrorf("unknown flag %s; did you mean --%s?", arg, near)
	}
	return usageErrorf("unknown flag %s; see '%s --help'", arg, command)
}

// nearest is the name that a mistyped or shortened word was probably meant to be, or "".
func nearest(word string, names []string) string {
	const mostSlips = 2 // two swapped letters count as two
	word = strings.ToLower(word)
	best, fewest := "", min(mostSlips, len(word)/2)+1
	for _, name := range names {
		slips := levenshtein.ComputeDistance(word, name)
		if len(word) > mostSlips && strings.HasPrefix(name, word) {
			slips = min(slips, 1)
		}
		if slips < fewest {
			best, fewest = name, slips
		}
	}
	return best
}

// unknownCommand catches "annotate trian genome.fa": a word that is no file, but nearly a command.
func unknownCommand(app *cli.App, word string) error {
	if _, err := os.Stat(word); err == nil {
		return nil
	}
	var names []string
	for _, command := range app.Commands {
		names = append(names, command.Name)
	}
	if near := nearest(word, names); near != "" {
		return usageErrorf("%q is neither a command nor a file; did you mean 'annotate %s'?", word, near)
	}
	return nil
}

func isPipedOrRedirected(file *os.File) bool {
	info, err := file.Stat()
	return err == nil && info.Mode()&os.ModeCharDevice == 0
}
