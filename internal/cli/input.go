package cli

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/pflag"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/format/scan"
)

// standardStream is the file name of standard input or output.
const standardStream = "-"

// modelInput is a command's model, and the flags that say how to read it.
type modelInput struct {
	path               string
	format             parplex.Format
	maximize, minimize bool
	threads            int // or 0 for all
}

func (in *modelInput) addFlags(flags *pflag.FlagSet) {
	flags.SortFlags = false
	addChoice(flags, &in.format, "format", parplex.Formats(), "read the model as `F`, whatever it looks like")
	flags.BoolVar(&in.maximize, "maximize", false, "maximise the objective, whatever the file says")
	flags.BoolVar(&in.minimize, "minimize", false, "minimise the objective, whatever the file says")
}

// setPath names the model, and checks that the flags agree.
func (in *modelInput) setPath(path string) error {
	in.path = path
	if in.maximize && in.minimize {
		return usageError("give --maximize or --minimize, not both")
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
	options := &parplex.ReadOptions{Format: in.format, Name: in.name(), Threads: in.threads}
	if in.path == standardStream {
		model, err = parplex.Read(ctx, os.Stdin, options)
	} else {
		model, err = parplex.ReadFile(ctx, in.path, options)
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
