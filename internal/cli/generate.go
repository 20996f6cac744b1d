package cli

import (
	"context"
	"fmt"
	"iter"
	"os"

	"github.com/spf13/cobra"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/generate"
	"github.com/parplex/parplex/internal/lp"
)

// columnStream delivers the columns of a model, which need not be stored.
type columnStream = iter.Seq2[int, *lp.Column]

// modelKind is something that generate can make.
type modelKind struct {
	name, summary string
	rows, cols    int
	hasDensity    bool
	build         func(*generateCommand) (*lp.Model, columnStream, error)
}

var modelKinds = []modelKind{
	{name: "crew", summary: "Wide: cover an airline's flights by legal crew pairings", rows: 837, cols: 100_000, build: buildCrew},
	{
		name: "pursuit", summary: "Dense: recover a sparse signal by basis pursuit", rows: 500, cols: 2500,
		build: func(g *generateCommand) (*lp.Model, columnStream, error) {
			return stored(generate.Pursuit(g.rows, g.cols, g.seed))
		},
	},
	{
		name: "filter", summary: "Dense and tall: design a minimax low-pass filter", rows: 4800, cols: 301,
		build: func(g *generateCommand) (*lp.Model, columnStream, error) {
			return stored(generate.Filter(g.rows, g.cols, g.seed))
		},
	},
	{
		name: "packing", summary: "Of any density: maximise c'x subject to Ax <= b", rows: 1000, cols: 5000, hasDensity: true,
		build: func(g *generateCommand) (*lp.Model, columnStream, error) {
			return stored(generate.Packing(g.rows, g.cols, g.density, g.seed))
		},
	},
}

func buildCrew(g *generateCommand) (*lp.Model, columnStream, error) {
	crew, err := generate.NewCrew(g.rows, g.cols, g.seed)
	if err != nil {
		return nil, nil, err
	}
	return crew.Outline(), crew.Columns(), nil
}

func stored(m *lp.Model, err error) (*lp.Model, columnStream, error) {
	if err != nil {
		return nil, nil, err
	}
	return m, m.Columns(), nil
}

func newGenerateCommand() *cobra.Command {
	c := &cobra.Command{
		Use:   "generate KIND [OUT]",
		Short: "Write a seeded model",
		Long: `Write a model that depends only on its kind, its size and its seed. The format is
the one that OUT's extension names: .mps, .lp, or for crew the far shorter .spp,
compressed if .gz, .bz2, .xz or .zst follows. Without OUT, or with "-", the model
goes to standard output, by default as MPS.`,
		Example: `  parplex generate crew crew.spp --rows 837 --columns 12753313
  parplex generate packing packing.mps --density 0.2 --seed 7
  parplex generate filter | parplex solve -`,
		Args:               cobra.ArbitraryArgs,
		RunE:               refuseKind,
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
	}
	for _, kind := range modelKinds {
		c.AddCommand(newKindCommand(kind))
	}
	return c
}

func refuseKind(_ *cobra.Command, args []string) error {
	var names []string
	for _, kind := range modelKinds {
		names = append(names, kind.name)
	}
	if len(args) == 0 {
		return usageErrorf("name a kind of model: %s", listOf(names))
	}
	return usageErrorf("%q is not a kind of model: use %s%s", args[0], listOf(names), suggest(args[0], names))
}

// generateCommand holds the flags of generate.
type generateCommand struct {
	kind       modelKind
	rows, cols int
	density    float64
	seed       uint64
	out        string
	to         parplex.Format
}

func newKindCommand(kind modelKind) *cobra.Command {
	g := &generateCommand{kind: kind}
	c := &cobra.Command{
		Use:     kind.name + " [OUT]",
		Short:   kind.summary,
		Example: fmt.Sprintf("  parplex generate %s %[1]s.mps --rows %d --columns %d --seed 7", kind.name, kind.rows, kind.cols),
		Args:    g.takeOutput,
		RunE:    func(c *cobra.Command, _ []string) error { return g.run(c.Context()) },
	}
	flags := c.Flags()
	flags.SortFlags = false
	flags.IntVar(&g.rows, "rows", kind.rows, "make `N` rows")
	flags.IntVar(&g.cols, "columns", kind.cols, "make `N` columns")
	if kind.hasDensity {
		flags.Float64Var(&g.density, "density", 1, "make this `SHARE` of the entries nonzero")
	}
	flags.Uint64Var(&g.seed, "seed", 1, "seed the random choices with `S`")
	flags.StringVarP(&g.out, "output", "o", standardStream, "another way to give `OUT`")
	addOutputFormat(flags, &g.to)
	return c
}

func (g *generateCommand) takeOutput(c *cobra.Command, args []string) error {
	if len(args) > 1 || len(args) == 1 && c.Flags().Changed("output") {
		return usageError("name one output file; sizes go after --rows and --columns")
	}
	if len(args) == 1 {
		g.out = args[0]
	}
	return nil
}

func (g *generateCommand) run(ctx context.Context) error {
	model, columns, err := g.kind.build(g)
	if err != nil {
		return usageError(err.Error())
	}
	var warnings []string
	if g.out == standardStream {
		warnings, err = format.Stream(ctx, os.Stdout, model, columns, format.Format(g.to))
	} else {
		warnings, err = format.StreamFile(ctx, g.out, model, columns, format.Format(g.to))
	}
	if err != nil && ctx.Err() != nil {
		return fmt.Errorf("stopped while writing the model: %w", ctx.Err())
	}
	printWarnings(warnings)
	return err
}
