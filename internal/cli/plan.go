package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/parplex/parplex/cluster"
	"github.com/parplex/parplex/internal/plan"
)

// planRequest is what plan is asked: about a model, or about a size alone.
type planRequest struct {
	input      modelInput
	rows, cols int
	machine    plan.Machine
	cluster    clusterFlags
	asJSON     bool
}

func newPlanCommand() *cobra.Command {
	var r planRequest
	c := &cobra.Command{
		Use:   "plan MODEL...",
		Short: "Predict the tableau method's time per iteration by worker count",
		Long: `Predict the time of an iteration of --method tableau on MODEL, for 1 to 1,024
workers, by parplex's model and by that of Yarmish and Van Slyke. Name the best
count, and the density above which the tableau beats the revised method.

The machine's constants are measured, which takes under a second, unless flags
give them. Counts beyond this machine's cores assume one such core for each.
Messages are timed between two threads, or with --workers, --cluster, --listen or
--mpi between two workers on the transport that a solve with those flags uses.`,
		Example: `  parplex plan model.mps
  parplex plan model.mps --cluster nats://head:4222 --token-file token
  parplex plan model.mps --latency 75e-6 --bandwidth 3e8
  parplex plan --rows 10000 --columns 50000 --json`,
		Args: r.checkArguments,
		RunE: func(c *cobra.Command, args []string) error { return r.run(c.Context(), args) },
	}
	flags := c.Flags()
	r.input.addFlags(flags)
	addSide(flags, &r.rows, "rows", "plan for a dense model of `N` rows, in place of MODEL")
	addSide(flags, &r.cols, "columns", "and of `N` columns")
	addConstant(flags, &r.machine.Multiply, "multiply", "`SECONDS` for a multiplication and subtraction of the pivot")
	addConstant(flags, &r.machine.Add, "add", "`SECONDS` for each number of a vector in the cache")
	addConstant(flags, &r.machine.Memory, "memory", "`SECONDS` for each entry of a pass over the tableau")
	addConstant(flags, &r.machine.Miss, "miss", "`SECONDS` for each entry of a row, read across the columns")
	addConstant(flags, &r.machine.Latency, "latency", "`SECONDS` for a short message between workers")
	addConstant(flags, &r.machine.Bandwidth, "bandwidth", "`BYTES` per second between workers")
	r.cluster.addFlags(flags)
	flags.BoolVar(&r.asJSON, "json", false, "print one JSON object")
	return c
}

func addSide(flags *pflag.FlagSet, side *int, name, usage string) {
	flags.Var(&parsedFlag{parse: func(text string) error {
		n, err := strconv.ParseInt(text, 10, 32)
		if *side = int(n); err != nil || n < 1 {
			return fmt.Errorf("give a whole number from 1 to %d", math.MaxInt32)
		}
		return nil
	}}, name, usage)
}

func addConstant(flags *pflag.FlagSet, constant *float64, name, usage string) {
	const least, greatest = 1e-30, 1e30 // so that no prediction overflows
	flags.Var(&parsedFlag{parse: func(text string) (err error) {
		if *constant, err = strconv.ParseFloat(text, 64); err != nil || !(*constant >= least && *constant <= greatest) {
			return errors.New("give a positive number, such as 2.1e-3")
		}
		return nil
	}}, name, usage)
}

func (r *planRequest) checkArguments(c *cobra.Command, args []string) error {
	switch {
	case r.rows == 0 && r.cols == 0:
		return takesModel("MODEL")(c, args)
	case r.rows == 0 || r.cols == 0 || len(args) > 0:
		return usageError("give MODEL, or both --rows and --columns")
	}
	return nil
}

func (r *planRequest) run(ctx context.Context, args []string) error {
	if err := r.cluster.check(); err != nil {
		return err
	}
	switch {
	case r.machine.Latency != 0 && r.machine.Bandwidth != 0 && !r.cluster.mpi:
		return r.forecast(ctx, args, "given")
	case !r.cluster.isGiven():
		return r.forecast(ctx, args, "threads")
	case !r.cluster.mpi:
		r.cluster.options.Workers = 2 // no more are timed
	}
	return r.cluster.open(ctx, 1, true, func(c *cluster.Cluster) error {
		latency, bandwidth, err := c.MeasureLink(ctx)
		if err != nil {
			return err
		}
		r.machine.Latency, r.machine.Bandwidth = cmp.Or(r.machine.Latency, latency.Seconds()), cmp.Or(r.machine.Bandwidth, bandwidth)
		if r.cluster.mpi {
			return r.forecast(ctx, args, "MPI")
		}
		return r.forecast(ctx, args, "NATS")
	})
}

func (r *planRequest) forecast(ctx context.Context, args []string, transport string) error {
	f := forecast{size: size{Rows: r.rows, Columns: r.cols}, Density: 1, Transport: transport, Warnings: []string{}}
	dualCols := r.rows
	if f.Nonzeros = r.rows * r.cols; len(args) > 0 {
		if err := r.input.setPath(args...); err != nil {
			return err
		}
		model, err := r.input.read(ctx)
		if err != nil {
			return err
		}
		s := summarize(model)
		f.size, f.Density, f.Warnings = s.size, s.Density, s.Warnings
		dualCols = s.Rows + s.RowBounds.Both + s.ColumnBounds.Both + s.ColumnBounds.Equal
	}
	printWarnings(f.Warnings)
	f.Tableau, f.Machine = plan.Orient(f.Rows, f.Columns, dualCols), r.machine
	if err := f.Machine.Measure(ctx, f.Tableau); err != nil {
		return fmt.Errorf("stopped while measuring the machine: %w", err)
	}
	if f.predict(); r.asJSON {
		return printJSON(f)
	}
	return f.print()
}
