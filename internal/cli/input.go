package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/format/scan"
)

// standardStream is the file name of standard input or output.
const standardStream = "-"

// modelInput is a command's model, and the flags that say how to read it.
type modelInput struct {
	// paths are one, or up to three for SMPS. The first is also path.
	paths              []string
	path               string
	format             parplex.Format
	maximize, minimize bool
	threads            int // or 0 for all
	sample             *int
	seed               *uint64
	exact              bool
}

func (in *modelInput) addFlags(flags *pflag.FlagSet) {
	flags.SortFlags = false
	addChoice(flags, &in.format, "format", parplex.Formats(), "read the model as `F`, whatever it looks like")
	flags.BoolVar(&in.maximize, "maximize", false, "maximise the objective, whatever the file says")
	flags.BoolVar(&in.minimize, "minimize", false, "minimise the objective, whatever the file says")
	addOptional(flags, &in.sample, "sample", parseSampleSize, "draw `N` scenarios from an SMPS distribution")
	addOptional(flags, &in.seed, "seed", parseSeed, "draw the sample from seed `S` (default 0)")
}

func parseSampleSize(text string) (int, error) {
	n, err := parseSmallCount(text)
	if err != nil || n == 0 {
		return 0, errors.New("give a whole number, 1 or more")
	}
	return n, nil
}

func parseSeed(text string) (uint64, error) {
	seed, err := strconv.ParseUint(text, 10, 64)
	if err != nil {
		return 0, errors.New("give a whole number, 0 or more")
	}
	return seed, nil
}

// takesModel is takes for a command whose first argument is a model, of up to three files.
func takesModel(names ...string) cobra.PositionalArgs {
	const moreFiles = 2
	return func(c *cobra.Command, args []string) error {
		return takes(names...)(c, args[min(max(len(args)-len(names), 0), moreFiles):])
	}
}

// setPath names the model, and checks that the flags agree.
func (in *modelInput) setPath(paths ...string) error {
	in.paths, in.path = paths, paths[0]
	switch {
	case in.maximize && in.minimize:
		return usageError("give --maximize or --minimize, not both")
	case in.seed != nil && in.sample == nil:
		return usageError("--seed is for --sample: give both")
	case len(paths) > 1 && slices.Contains(paths, standardStream):
		return usageError("standard input cannot be one of a model's several files")
	}
	return nil
}

// name returns what messages call the model's file.
func (in *modelInput) name() string {
	if in.path == standardStream {
		return "standard input"
	}
	return scan.Printable(in.path)
}

// read returns the model, in the sense that the flags ask for.
func (in *modelInput) read(ctx context.Context) (model *parplex.Model, err error) {
	options := &parplex.ReadOptions{Format: in.format, Name: in.name(), Threads: in.threads, Exact: in.exact}
	if in.sample != nil {
		options.Sample, options.Seed = *in.sample, *cmp.Or(in.seed, new(uint64))
	}
	if in.path == standardStream {
		model, err = parplex.Read(ctx, os.Stdin, options)
	} else {
		model, err = parplex.ReadFiles(ctx, in.paths, options)
	}
	switch {
	case err != nil && ctx.Err() != nil:
		// Ctrl-C also ends a pipe's writer, and the input is not to blame for that.
		return nil, fmt.Errorf("stopped while reading %s: %w", in.name(), ctx.Err())
	case err != nil:
		return nil, err
	case in.maximize:
		model.SetSense(parplex.Maximize)
	case in.minimize:
		model.SetSense(parplex.Minimize)
	}
	return model, nil
}
