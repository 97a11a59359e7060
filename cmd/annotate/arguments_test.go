package main

import (
	"encoding/json"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/annotate/annotate/internal/system/testtool"
)

func TestFlagsWorkAnywhere(t *testing.T) {
	for line, want := range map[string]string{
		"a.fa -o out b.fa --meta":       "-o out --meta -- a.fa b.fa",
		"--threads 2 train a.fa -q":     "train --threads 2 -q -- a.fa",
		"-o train a.fa":                 "-o train -- a.fa",
		"- --code=4 -o - -- -odd train": "--code=4 -o - -- - -odd train",
		"eval a b --help":               "eval --help",
	} {
		got, err := flagsFirst(newApp(), strings.Fields("annotate "+line))
		if err != nil || strings.Join(got[1:], " ") != want {
			t.Errorf("%s: got %q, %v; want %s", line, got, err, want)
		}
	}
}

func TestMistakesOnTheCommandLine(t *testing.T) {
	for line, want := range map[string]string{
		"":                            "no genome given",
		"trian g.fa":                  "did you mean 'annotate train'?",
		"evl a b --json":              "did you mean 'annotate eval'?",
		"g.fa --protein p.faa":        "did you mean --proteins?",
		"g.fa --xyzzy":                "unknown flag --xyzzy; see 'annotate --help'",
		"g.fa -o":                     "-o needs a value",
		"g.fa -o --quiet":             "-o needs a value",
		"g.fa --threads 0":            "--threads must be from 1",
		"g.fa --threads many":         `invalid value "many"`,
		"g.fa --backend avx":          "did you mean avx2?",
		"g.fa --format bed":           "choose from gff3",
		"g.fa --domain eucaryote":     "did you mean eukaryote?",
		"g.fa --code 7":               "--code: ",
		"g.fa --shard 3/2":            "--shard must be I/N",
		"g.fa --meta --domain euk":    "cannot go with",
		"g.fa --model m --genes k":    "give only one",
		"eval - -":                    "standard input can stand for only one file",
		"eval one.gff":                "eval takes two files",
		"completion no-such-shell.sh": "one of bash, zsh and fish",
	} {
		attempt(t, exec.Command("annotate", strings.Fields(line)...)).expectFailure(t, exitUsage, want)
	}
	// As from a shell variable that is not set.
	attempt(t, exec.Command("annotate", "g.fa", "-o", "")).expectFailure(t, exitUsage, "-o needs a value")
}

func TestErrorsAreLoggedAsJSONOnRequest(t *testing.T) {
	for _, fault := range []string{"missing.fa", "--xyzzy"} {
		result := attempt(t, exec.Command("annotate", fault, "--log-format", "json"))
		var event struct{ Level, Message string }
		if err := json.Unmarshal([]byte(result.stderr), &event); err != nil || event.Level != "error" || !strings.Contains(event.Message, fault) {
			t.Errorf("got %s, %v", result.stderr, err)
		}
	}
}

func TestLogCannotSteerTheTerminal(t *testing.T) {
	attempt(t, exec.Command("annotate", "\x1b[2Jname")).expectFailure(t, exitFailure, "\ufffd[2Jname: no such file")
}

func TestHelpAndManualCoverEveryCommand(t *testing.T) {
	page := annotate(t, "man").stdout
	testtool.Need(t, "man")
	command := exec.Command("man", "--warnings", "-l", tempFile(t, "annotate.1", page))
	manual := attempt(t, command)
	if manual.stderr != "" || !strings.Contains(manual.stdout, "Exit codes") {
		t.Errorf("man says %s", manual.stderr)
	}
	for _, command := range commands() {
		if help := annotate(t, command.Name, "--help").stdout; !strings.Contains(help, "Example") {
			t.Errorf("the help of %s has no example", command.Name)
		}
		if !strings.Contains(page, `.SS "annotate `+roff(command.Name)) {
			t.Errorf("the manual lacks %s", command.Name)
		}
	}
	if got := annotate(t, "--version").stdout; !strings.HasPrefix(got, "annotate version ") {
		t.Errorf("got %q", got)
	}
}

func TestCompletion(t *testing.T) {
	// Each asks what could follow "annotate tra" and "annotate eval --js".
	for shell, ask := range map[string]string{
		"bash": `COMP_WORDS=(annotate tra); COMP_CWORD=1; _annotate; echo $COMPREPLY
			COMP_WORDS=(annotate eval --js); COMP_CWORD=2; _annotate; echo $COMPREPLY`,
		"zsh": `compadd() { print -l -- ${(M)@:#$PREFIX*} }; _files() {}
			words=(annotate tra) CURRENT=2 PREFIX=tra; _annotate
			words=(annotate eval --js) CURRENT=3 PREFIX=--js; _annotate`,
		"fish": `complete -C 'annotate tra' | cut -f1; complete -C 'annotate eval --js' | cut -f1`,
	} {
		t.Run(shell, func(t *testing.T) {
			t.Chdir(t.TempDir())
			script := annotate(t, "completion", shell).stdout + "\n" + ask
			if got := string(testtool.Run(t, nil, shell, tempFile(t, "script", script))); got != "train\n--json\n" {
				t.Errorf("got %q", got)
			}
		})
	}
}

// FuzzArguments holds that reordering a command line, Prodigal's too, loses no word of it.
func FuzzArguments(f *testing.F) {
	f.Add("annotate a.fa -o out b.fa --meta -- -odd")
	f.Add("bin/prodigal -I g.fa -p meta -C -g=4 -f gff")
	f.Fuzz(func(t *testing.T, line string) {
		given := asProdigal(strings.Split(line, " "))
		ordered, err := flagsFirst(newApp(), slices.Clone(given))
		if err != nil || ordered[len(ordered)-1] == "--help" {
			return
		}
		for _, word := range given {
			if !slices.Contains(ordered, word) {
				t.Fatalf("%q became %q", given, ordered)
			}
		}
	})
}
