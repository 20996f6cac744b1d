package cli

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"
)

// withDropInCommand puts a command before the arguments of a process that a
// modelling tool has started as one of its solvers.
func withDropInCommand(args []string) []string {
	switch name := programName(); {
	case strings.EqualFold(name, "cbc"), strings.EqualFold(name, "highs"):
		return slices.Concat([]string{strings.ToLower(name)}, args)
	case slices.Index(args, amplFlag) == 1:
		return slices.Concat([]string{amplCommand}, args)
	}
	return args
}

// programName returns the name under which the process was started.
func programName() string {
	name := filepath.Base(os.Args[0])
	if extension := filepath.Ext(name); strings.EqualFold(extension, ".exe") {
		return strings.TrimSuffix(name, extension)
	}
	return name
}

// withOwnSyntax makes a command hand its words to run as they are.
func withOwnSyntax(c *cobra.Command, run func(ctx context.Context, words []string) error) *cobra.Command {
	c.DisableFlagParsing = true
	c.RunE = func(c *cobra.Command, words []string) error {
		if len(words) == 0 || slices.Contains(words, "--help") || slices.Contains(words, "-h") {
			return c.Help()
		}
		return run(c.Context(), words)
	}
	return c
}
