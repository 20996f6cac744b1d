package cli

import (
	"context"
	"fmt"
	"log/slog"
	"os"
	"strings"
)

// lineLog prints a cluster's messages, which are whole sentences, on standard error.
type lineLog struct{ quiet bool }

func (l lineLog) Enabled(_ context.Context, level slog.Level) bool {
	return !l.quiet || level >= slog.LevelWarn
}

func (l lineLog) Handle(_ context.Context, r slog.Record) error {
	if line := newProgressDisplay(os.Stderr, r.Time); line.width != nil { // a solve may have drawn on the terminal's line
		line.drawn = line.width()
		line.clear()
	}
	if r.Level >= slog.LevelWarn {
		printWarnings([]string{r.Message})
	} else {
		fmt.Fprintln(os.Stderr, strings.ToUpper(r.Message[:1])+r.Message[1:])
	}
	return nil
}

func (l lineLog) WithAttrs([]slog.Attr) slog.Handler { return l }
func (l lineLog) WithGroup(string) slog.Handler      { return l }
