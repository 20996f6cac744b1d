package cli

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/pflag"
)

// parsedFlag is a flag whose text a function checks and stores.
type parsedFlag struct {
	text  string
	parse func(string) error
	// A shell completes its value from choices, or with a file's name.
	choices []string
	isFile  bool
}

func (f *parsedFlag) String() string { return f.text }
func (f *parsedFlag) Type() string   { return "string" }

func (f *parsedFlag) Set(text string) error {
	f.text = text
	return f.parse(text)
}

// addChoice adds a flag that takes one of the valid names. Its default is what
// choice holds now.
func addChoice[T ~string](flags *pflag.FlagSet, choice *T, name string, valid []T, usage string) {
	parse := func(text string) (err error) {
		*choice, err = parseChoice(text, valid)
		return err
	}
	names := namesOf(valid)
	flags.Var(&parsedFlag{text: string(*choice), parse: parse, choices: names}, name, usage+": "+listOf(names))
}

func parseChoice[T ~string](text string, valid []T) (T, error) {
	if names := namesOf(valid); !slices.Contains(names, text) {
		return "", fmt.Errorf("use %s%s", listOf(names), suggest(text, names))
	}
	return T(text), nil
}

func namesOf[T ~string](values []T) []string {
	names := make([]string, len(values))
	for k, v := range values {
		names[k] = string(v)
	}
	return names
}

// addOptional adds a flag without a default: value stays nil unless it is given.
func addOptional[T any](flags *pflag.FlagSet, value **T, name string, parse func(string) (T, error), usage string) {
	store := func(text string) error {
		v, err := parse(text)
		*value = &v
		return err
	}
	flags.Var(&parsedFlag{parse: store}, name, usage)
}

// addFile adds a flag that names a file. An empty name is refused, since it is
// most often a script's unset variable.
func addFile(flags *pflag.FlagSet, path *string, name, usage string) {
	parse := func(text string) error {
		if text == "" || text == standardStream {
			return errors.New("give the name of a file")
		}
		*path = text
		return nil
	}
	flags.Var(&parsedFlag{parse: parse, isFile: true}, name, usage)
}

func addText(flags *pflag.FlagSet, value *string, name, usage string) {
	flags.Var(&parsedFlag{parse: func(text string) error {
		if *value = text; text == "" {
			return errors.New("it is empty")
		}
		return nil
	}}, name, usage)
}

func addDuration(flags *pflag.FlagSet, value *time.Duration, name, usage string) {
	flags.Var(&parsedFlag{parse: func(text string) (err error) {
		*value, err = parseTimeLimit(text)
		*value = max(*value, time.Nanosecond) // 0 would be the default
		return err
	}}, name, usage)
}

// addCount adds a flag whose default is 0.
func addCount(flags *pflag.FlagSet, value *int, name, usage string) {
	flags.Var(&parsedFlag{parse: func(text string) (err error) {
		*value, err = parseSmallCount(text)
		return err
	}}, name, usage)
}

func addThreads(flags *pflag.FlagSet, threads *int) {
	addCount(flags, threads, "threads", "use at most `N` threads (default all)")
}

// parseSmallCount caps a count at what an int holds on any platform.
func parseSmallCount(text string) (int, error) {
	n, err := parseCount(text)
	return int(min(n, math.MaxInt32)), err
}

func parseCount(text string) (int64, error) {
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil || n < 0 {
		return 0, errors.New("give a whole number, 0 or more")
	}
	return n, nil
}

// parseTimeLimit reads a duration such as "2m", or bare seconds.
func parseTimeLimit(text string) (time.Duration, error) {
	// longest is 100 years. Scripts write 1e30 or inf, which overflow a Duration.
	const longest = 100 * 365 * 24 * time.Hour
	if seconds, err := strconv.ParseFloat(text, 64); err == nil && seconds >= 0 {
		return time.Duration(math.Min(seconds, longest.Seconds()) * float64(time.Second)), nil
	}
	if limit, err := time.ParseDuration(text); err == nil && limit >= 0 {
		return limit, nil
	}
	return 0, errors.New("give seconds, or a time such as 90s, 2m or 1h30m")
}
