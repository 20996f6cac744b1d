package main

import (
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/parplex/parplex/internal/bench"
)

const usage = `Usage: parplex-bench [flags] [OPTIMA.tsv] [-- flags of parplex solve]
       parplex-bench --load RUNS.csv [--compare ...] [--times-only] [--plot ...]

Runs parplex and its peers in turn on the listed models, checks each answer, and
prints Markdown tables. After a line of headings, OPTIMA.tsv gives each model's
file, status and optimum, separated by tabs. A generated model has no listed
optimum, so the programs must agree on it.

Exit codes: 0 every answer is right; 1 parplex was wrong or failed, or bad input;
2 wrong usage; 3 only a peer was wrong or failed.

Examples:
  parplex-bench optima.tsv --only speed.tsv -- --method dual --threads 1
  parplex-bench optima.tsv --match ^netlib --peers none --variant 'dual=--method dual' --variant 'primal=--method primal'
  parplex-bench optima.tsv --only speed.tsv --read --runs 5
  parplex-bench optima.tsv --only speed.tsv --peers highs-sip -- --method sip --threads 2
  parplex-bench --generate crew:837x100000 --generate 'packing:1000x5000 --density 0.1'
  parplex-bench --generate crew:837x12753313.spp --peers none --time-limit 5m
  parplex-bench optima.tsv --match ^netlib --runs 11 --repeat-for 1s --save netlib.csv
  parplex-bench --load netlib.csv --times-only --plot netlib.svg

Flags:
`

var peerNames = []string{"highs", "highs-sip", "highs-pami", "clp", "glpsol"}

// options is the command line.
type options struct {
	benchmark          bench.Benchmark
	list, only         string
	generated          []bench.Recipe
	match              *regexp.Regexp
	binaries, variants []string
	solveFlags         []string
	peers              []string
	// peersChosen makes a missing peer an error.
	peersChosen  bool
	highsOptions []string
	read         bool
	// saved are files of results to show in place of a run.
	saved []string
}

func parseOptions(args []string, help io.Writer) (*options, error) {
	o := &options{benchmark: bench.Benchmark{TimeLimit: time.Minute}}
	flags := pflag.NewFlagSet("parplex-bench", pflag.ContinueOnError)
	flags.Usage = func() { fmt.Fprint(help, usage, flags.FlagUsages()) }
	o.addRunFlags(flags)
	shown := o.viewFlags()
	flags.AddFlagSet(shown)
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	lists := flags.Args()
	if dash := flags.ArgsLenAtDash(); dash >= 0 {
		lists, o.solveFlags = lists[:dash], lists[dash:]
	}
	onlyShown := flags.NArg() == 0
	flags.Visit(func(f *pflag.Flag) { onlyShown = onlyShown && shown.Lookup(f.Name) != nil })
	switch {
	case len(o.saved) > 0:
		if !onlyShown {
			return nil, errors.New("--load runs nothing, so it takes only --compare, --times-only, --plot and --plot-variants")
		}
	case len(lists) == 1:
		o.list = lists[0]
	case len(lists) > 1 || o.generated == nil || o.only != "" || o.match != nil:
		return nil, errors.New("want one list of models, or only --generate")
	}
	o.peersChosen = flags.Changed("peers")
	if slices.Equal(o.peers, []string{"none"}) {
		o.peers = nil
	}
	return o, o.validate()
}

func (o *options) addRunFlags(flags *pflag.FlagSet) {
	flags.SortFlags = false
	flags.StringVar(&o.only, "only", "", "take only the models in the first column of `TABLE`")
	flags.Func("match", "take only the models whose files match `REGEXP`", func(pattern string) (err error) {
		o.match, err = regexp.Compile(pattern)
		return err
	})
	flags.Func("generate", "add the model `KIND:ROWSxCOLUMNS`, with .spp or flags of parplex generate after it; may be repeated", func(text string) error {
		recipe, err := bench.ParseRecipe(text)
		o.generated = append(o.generated, recipe)
		return err
	})
	flags.StringArrayVar(&o.binaries, "parplex", nil, "run the binary at `PATH` instead of building one; repeat to compare builds")
	flags.StringArrayVar(&o.variants, "variant", nil, "give parplex the columns `NAME=FLAGS`; repeat to compare flags")
	flags.StringSliceVar(&o.peers, "peers", []string{"highs", "clp"}, "run these `PEERS` from PATH: "+strings.Join(peerNames, ", ")+", or none")
	flags.StringArrayVar(&o.highsOptions, "highs-option", nil, "give HiGHS the option `NAME=VALUE`; may be repeated")
	flags.IntVar(&o.benchmark.Runs, "runs", 1, "report the median of `N` runs")
	flags.Func("repeat-for", "start no more of the --runs on a model after `T` on it", setDuration(&o.benchmark.RepeatFor))
	flags.Func("time-limit", "kill a run after `T`: 90s, 2m or bare seconds (default 60s)", setDuration(&o.benchmark.TimeLimit))
	flags.Float64Var(&o.benchmark.CutOff, "cut-off", 0, "kill a rival of --compare at `FACTOR` times the best time so far in its comparison")
	flags.BoolVar(&o.benchmark.CPUTime, "cpu-time", false, "report user plus system time, not wall-clock time")
	flags.BoolVar(&o.read, "read", false, "measure only the reading of MPS files, against HiGHS")
	flags.StringVar(&o.benchmark.Save, "save", "", "write every run's measurement to `FILE.csv`")
}

// viewFlags are those that serve saved results too.
func (o *options) viewFlags() *pflag.FlagSet {
	flags, view := pflag.NewFlagSet("", pflag.ContinueOnError), &o.benchmark.View
	flags.SortFlags = false
	flags.StringArrayVar(&o.saved, "load", nil, "run nothing, and show the results saved in `FILE.csv`; repeat to pool files")
	flags.Func("compare", "with `NAME=RIVAL,...`, set a variant against the best of some others on each model; may be repeated", func(text string) error {
		name, rivals, found := strings.Cut(text, "=")
		if !found {
			return errors.New("want NAME=RIVAL,RIVAL")
		}
		view.Contests = append(view.Contests, bench.Contest{Variant: name, Rivals: strings.Split(rivals, ",")})
		return nil
	})
	flags.BoolVar(&view.TimesOnly, "times-only", false, "leave iterations and memory out of the tables")
	flags.StringVar(&view.Plot, "plot", "", "draw the times over the faster peer's in `FILE.svg`")
	flags.StringSliceVar(&view.Plotted, "plot-variants", nil, "plot these `NAMES` (default: all variants but the rivals of --compare)")
	return flags
}

// setDuration takes a bare number for seconds.
func setDuration(d *time.Duration) func(string) error {
	return func(text string) (err error) {
		if _, err := strconv.ParseFloat(text, 64); err == nil {
			text += "s"
		}
		*d, err = time.ParseDuration(text)
		return err
	}
}

func (o *options) validate() error {
	if o.benchmark.Runs < 1 || o.benchmark.TimeLimit <= 0 {
		return errors.New("--runs and --time-limit must be positive")
	}
	if b := &o.benchmark; b.CutOff != 0 && (!(b.CutOff >= 1) || len(b.Contests) == 0 || b.CPUTime) {
		return errors.New("--cut-off must be at least 1, and needs --compare and wall-clock time")
	}
	for _, setting := range slices.Concat(o.variants, o.highsOptions) {
		if name, _, found := strings.Cut(setting, "="); !found || name == "" {
			return fmt.Errorf("%q must start with a name and =", setting)
		}
	}
	for _, name := range o.peers {
		if !slices.Contains(peerNames, name) {
			return fmt.Errorf("the peer %q is none of %s", name, strings.Join(peerNames, ", "))
		}
		if o.read && o.peersChosen && name != "highs" {
			return errors.New("--read compares with highs alone")
		}
	}
	if o.read && len(o.variants)+len(o.solveFlags)+len(o.highsOptions) > 0 {
		return errors.New("--read solves nothing, so it takes no variants and no options for a solver")
	}
	return nil
}
