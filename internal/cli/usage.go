package cli

import (
	"cmp"
	"errors"
	"fmt"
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

// suggest returns a clause that offers the name nearest to the typed one, or ""
// if none is near: within one slip, or one for every four letters, or else a
// continuation of it.
func suggest(typed string, names []string) string {
	const lettersPerSlip, shortestPrefix = 4, 3
	typed = strings.ToLower(typed)
	letters := len(strings.TrimLeft(typed, "-"))
	allowed := max(1, letters/lettersPerSlip)
	best, fewest := "", allowed+1
	for _, name := range names {
		slips := editDistance(typed, strings.ToLower(name))
		if letters >= shortestPrefix && strings.HasPrefix(name, typed) {
			slips = min(slips, allowed)
		}
		if slips < fewest {
			best, fewest = name, slips
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// editDistance counts the insertions, deletions, substitutions and swaps of
// neighbours that turn a into b.
func editDistance(a, b string) int {
	// d[i][j] is the distance from a[:i] to b[:j].
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-2][j-2])
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}

// listOf joins two or more names as in "a, b or c".
func listOf(names []string) string {
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}
