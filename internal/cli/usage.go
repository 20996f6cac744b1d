package cli

import (
	"cmp"
	"errors"
	"os"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// refuseCommand runs when the arguments name none of the commands.
func refuseCommand(root *cobra.Command, args []string) error {
	var names []string
	for _, c := range root.Commands() {
		if c.IsAvailableCommand() {
			names = append(names, c.Name())
		}
	}
	// The parser has dropped an unknown flag, and may have taken the command for its value.
	if len(os.Args) > 1 && strings.HasPrefix(os.Args[1], "-") {
		return usageErrorf("a command must come before %s: %s", os.Args[1], listOf(names))
	}
	if len(args) == 0 {
		return usageErrorf("name a command: %s", listOf(names))
	}
	if info, err := os.Stat(args[0]); err == nil && !info.IsDir() {
		return usageErrorf("%q is a file, not a command; did you mean 'parplex solve %s'?", args[0], args[0])
	}
	return usageErrorf("unknown command %q: use %s%s", args[0], listOf(names), suggest(args[0], names))
}

// takes returns a check that a command has exactly the named arguments.
func takes(names ...string) cobra.PositionalArgs {
	return func(c *cobra.Command, args []string) error {
		want := c.Name() + " takes " + cmp.Or(strings.Join(names, " "), "only flags")
		switch {
		case len(args) < len(names):
			return usageErrorf("%s is missing: %s", names[len(args)], want)
		case len(args) > len(names):
			return usageErrorf("unexpected argument %q: %s", args[len(names)], want)
		}
		return nil
	}
}

// explainFlagError makes a usage error of a fault in the flags, with a
// suggestion if one was mistyped.
func explainFlagError(c *cobra.Command, err error) error {
	unknown, ok := errors.AsType[*pflag.NotExistError](err)
	if !ok {
		return usageError(err.Error())
	}
	var names []string
	c.Flags().VisitAll(func(f *pflag.Flag) {
		if !f.Hidden {
			names = append(names, "--"+f.Name)
		}
	})
	typed := unknown.GetSpecifiedName()
	if letters := unknown.GetSpecifiedShortnames(); letters != "" {
		typed = letters // a long name after one dash
	}
	return usageErrorf("%v%s", err, suggest("--"+typed, names))
}
