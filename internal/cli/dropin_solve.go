package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/parplex/parplex"
)

// toolSolve is a solve that a modelling tool has asked for.
type toolSolve struct {
	start     time.Time
	options   parplex.Options
	timeLimit *time.Duration
	relax     bool
	quiet     bool
	// howToRelax tells how this route's callers ask for the relaxation.
	howToRelax string
}

// toolSettings are parplex's own names for what every route can set.
var toolSettings = []string{"time_limit", "iteration_limit", "threads", "presolve", "method", "pricing", "relax"}

// set takes one of toolSettings.
func (t *toolSolve) set(setting, value string) (err error) {
	switch setting {
	case "time_limit":
		t.timeLimit = new(time.Duration)
		*t.timeLimit, err = parseTimeLimit(value)
	case "iteration_limit":
		t.options.IterationLimit = new(int64)
		*t.options.IterationLimit, err = parseCount(value)
	case "threads":
		t.options.Threads, err = parseSmallCount(value)
	case "presolve":
		var on bool
		on, err = parseSwitch(value)
		t.options.NoPresolve = !on
	case "method":
		t.options.Method, err = parseChoice(value, parplex.Methods())
	case "pricing":
		t.options.Pricing, err = parseChoice(value, parplex.Pricings())
	case "relax":
		t.relax, err = parseSwitch(value)
	}
	return err
}

func parseSwitch(text string) (bool, error) {
	switch strings.ToLower(text) {
	case "on", "true", "yes", "1", "choose", "more": // the last are HiGHS's and CBC's
		return true, nil
	case "off", "false", "no", "0":
		return false, nil
	}
	return false, errors.New("give on or off")
}

// invalidValue makes a usage error of a fault, if there is one, in an option's value.
func invalidValue(option, value string, fault error) error {
	if fault == nil {
		return nil
	}
	return usageErrorf("invalid value %q for %s: %v", value, option, fault)
}

// read reads a model whole, since a tool has no status for a stop before that.
func (t *toolSolve) read(ctx context.Context, path string) (model *parplex.Model, err error) {
	options := &parplex.ReadOptions{Name: path, Threads: t.options.Threads}
	if hasSenseComment(path) {
		model, err = readWithoutSenseComment(ctx, path, options)
	} else {
		model, err = parplex.ReadFile(ctx, path, options)
	}
	if err == nil {
		printWarnings(model.Warnings())
		setGCPercent(tightGCPercent)
	}
	return model, err
}

// hasSenseComment reports whether a file begins with PuLP's comment on the sense.
// CBC and HiGHS ignore it, and PuLP counts on that when it has negated the costs.
func hasSenseComment(path string) bool {
	const comment = "*SENSE:"
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	return strings.HasPrefix(firstLine(path), comment)
}

func readWithoutSenseComment(ctx context.Context, path string, o *parplex.ReadOptions) (*parplex.Model, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it was only read
	return parplex.Read(ctx, io.MultiReader(strings.NewReader("* "), file), o)
}

// firstLine returns the beginning of a file's first line, or "" if it cannot be read.
func firstLine(path string) string {
	file, err := os.Open(path)
	if err != nil {
		return ""
	}
	defer func() { _ = file.Close() }() // it was only read
	var head [256]byte
	n, _ := io.ReadFull(file, head[:])
	line, _, _ := strings.Cut(string(head[:n]), "\n")
	return line
}

// solve refuses integer columns, as no warning would reach the tool's user.
func (t *toolSolve) solve(ctx context.Context, path string, model *parplex.Model) (*parplex.Result, error) {
	if n := countIntegers(model); n > 0 && !t.relax {
		return nil, fmt.Errorf("the model has %s, and parplex solves only linear programs; for the relaxation, %s",
			counted(n, "integer column"), t.howToRelax)
	}
	if t.timeLimit != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadline(ctx, t.start.Add(*t.timeLimit))
		defer cancel()
	}
	options := t.options
	if !t.quiet {
		// linopy never reads standard error, so a long log there would block.
		display := newProgressDisplay(os.Stdout, t.start)
		display.announce(filepath.Base(path), sizeOf(model))
		defer display.clear()
		options.Progress = display.update
	}
	result, err := model.Solve(ctx, &options)
	if err == nil {
		printWarnings(result.Warnings())
	}
	return result, err
}
