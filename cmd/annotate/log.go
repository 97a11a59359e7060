package main

import (
	"fmt"
	"io"
	"maps"
	"strings"
	"unicode"

	"github.com/rs/zerolog"

	"github.com/annotate/annotate/internal/report"
	"github.com/annotate/annotate/train"
)

// newLogger logs to w. Plain lines show the message alone, so it must say everything;
// fields repeat its figures for programs that read the JSON.
func newLogger(w io.Writer, asJSON, quiet bool) zerolog.Logger {
	level := zerolog.InfoLevel
	if quiet {
		level = zerolog.WarnLevel
	}
	if asJSON {
		return zerolog.New(w).Level(level).With().Timestamp().Logger()
	}
	return zerolog.New(zerolog.ConsoleWriter{
		Out:           w,
		PartsOrder:    []string{zerolog.MessageFieldName},
		FormatMessage: func(message any) string { return printable(fmt.Sprint(message)) },
		FormatPrepare: keepMessageOnly,
	}).Level(level)
}

func keepMessageOnly(event map[string]any) error {
	prefix := map[any]string{"warn": "annotate: warning: ", "error": "annotate: error: "}[event[zerolog.LevelFieldName]]
	event[zerolog.MessageFieldName] = fmt.Sprint(prefix, event[zerolog.MessageFieldName])
	maps.DeleteFunc(event, func(key string, _ any) bool { return key != zerolog.MessageFieldName })
	return nil
}

// printable keeps a name from a user's file from steering the terminal.
func printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\n' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

// wantsJSONLog looks at the bare arguments, so that a fault in parsing them is logged as asked too.
func wantsJSONLog(args []string) bool {
	line := strings.ToLower(strings.Join(args, "="))
	return strings.Contains(line, "-log-format=json")
}

// logRounds returns a function that logs each round of training. What names the segments
// that a round finds, such as "genes".
func (j *job) logRounds(what string) func(train.Round) {
	return func(r train.Round) {
		event := j.log.Info().Int("round", r.Number).Float64("score", r.Score).Int(what, r.Segments).Float64("changed", r.Changed)
		if r.Bases == 0 {
			event.Msgf("round %d: score %.0f, %d %s, %.1f%% changed", r.Number, r.Score, r.Segments, what, 100*r.Changed)
			return
		}
		score, found := report.PerMegabase(r.Score, r), report.PerMegabase(float64(r.Segments), r)
		event.Int("bases", r.Bases).Float64("score_per_mb", score).Float64(what+"_per_mb", found).
			Msgf("round %d: score %.0f and %.1f %s per Mb of %.3g Mb, %.1f%% changed", r.Number, score, found, what, float64(r.Bases)/1e6, 100*r.Changed)
	}
}

// warn logs a warning, a whole sentence, and keeps it for the summary and the report.
func (j *job) warn(sentence string) {
	j.warnings = append(j.warnings, sentence)
	j.log.Warn().Msg(sentence)
}

func (j *job) warnAll(sentences []string) {
	for _, sentence := range sentences {
		j.warn(sentence)
	}
}

func plural(count int, noun string) string {
	if count == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}
