package main

import (
	"fmt"
	"io"
	"strings"

	"github.com/urfave/cli/v2"
)

// The scripts complete commands and flags, and leave all else to the shell's own file names.
// Both take the commands' names, and the branches of a case statement that list the flags.
const (
	bashCompletion = `_annotate() {
	local word=${COMP_WORDS[COMP_CWORD]} flags
	if [[ $word == -* ]]; then
		case ${COMP_WORDS[1]} in
%[2]s		esac
		mapfile -t COMPREPLY < <(compgen -W "$flags" -- "$word")
	elif ((COMP_CWORD == 1)); then
		mapfile -t COMPREPLY < <(compgen -W '%[1]s' -- "$word"; compgen -f -- "$word")
	else
		COMPREPLY=()
	fi
}
complete -o default -o filenames -F _annotate annotate
`
	zshCompletion = `#compdef annotate
_annotate() {
	local flags
	if [[ $PREFIX == -* ]]; then
		case $words[2] in
%[2]s		esac
		compadd -- ${=flags}
	else
		((CURRENT == 2)) && compadd %[1]s
		_files
	fi
}
if [[ $funcstack[1] == _annotate ]]; then _annotate; else compdef _annotate annotate; fi
`
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:        "completion",
		Usage:       "write a shell's completion script",
		ArgsUsage:   "bash|zsh|fish",
		Description: "Example:\n  source <(annotate completion bash)",
		Action: func(c *cli.Context) error {
			script, err := completionScript(c.App, strings.Join(c.Args().Slice(), " "))
			if err == nil {
				_, err = io.WriteString(c.App.Writer, script)
			}
			return err
		},
	}
}

func completionScript(app *cli.App, shell string) (string, error) {
	template, ok := map[string]string{"bash": bashCompletion, "zsh": zshCompletion}[shell]
	switch {
	case shell == "fish":
		return app.ToFishCompletion()
	case !ok:
		return "", usageErrorf("completion takes one of bash, zsh and fish")
	}
	var names []string
	var branches strings.Builder
	branch := func(pattern string, flags []cli.Flag) {
		words := []string{"--help"}
		for _, flag := range flags {
			if flag != cli.HelpFlag {
				words = append(words, "--"+flag.Names()[0])
			}
		}
		fmt.Fprintf(&branches, "\t\t%s) flags='%s' ;;\n", pattern, strings.Join(words, " "))
	}
	for _, command := range app.VisibleCommands() {
		names = append(names, command.Name)
		branch(command.Name, command.VisibleFlags())
	}
	branch("*", app.VisibleFlags())
	return fmt.Sprintf(template, strings.Join(names, " "), &branches), nil
}
