package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/parplex/parplex"
)

// solveCommand holds the flags of solve.
type solveCommand struct {
	input                       modelInput
	options                     parplex.Options
	cluster                     clusterFlags
	presolve, advancedStart     string
	explainer                   explainFlags
	timeLimit                   *time.Duration
	solution, basisIn, basisOut string
	cpuProfile                  string
	page                        solvePage
	json, quiet                 bool
}

func newSolveCommand() *cobra.Command {
	s := &solveCommand{
		options:  parplex.Options{Method: parplex.MethodAuto, Pricing: parplex.PricingAuto},
		presolve: "on", advancedStart: "on",
	}
	c := &cobra.Command{
		Use:   "solve MODEL...",
		Short: "Solve a linear program",
		Long: `Solve the linear program in MODEL, an MPS, LP, .nl or OR-Library file that may
be compressed. "-" reads standard input. Integer columns are relaxed, with a warning.
A stochastic program is its three SMPS files, or one with the others beside it.

Methods:
  auto          chosen by the model's structure; "parplex info" says which
  dual, primal  the serial revised simplex
  sip, pami     the dual on several threads: within an iteration, or across several
  async         the primal with iterations that overlap; its path varies
  columns       wide models: the primal with the columns split among the threads
  sifting       wide models: a working set of columns, refilled by pricing all
  primal-dual   wide models: a subproblem for each thread, with a closing gap
  tableau       dense models: the full tableau, split among the threads
  scenarios     two-stage models: factors for each scenario, after an L-shaped start
Pricing "greatest" is for columns and tableau only, and async has no "steepest".

The result goes to standard output; progress and warnings to standard error.
Ctrl-C stops the solve, and the solution and basis files are still written.

Exit codes: 0 optimal, infeasible or unbounded; 1 bad input or a failure;
2 wrong usage; 3 stopped by a limit or a signal.`,
		Example: `  parplex solve model.mps
  parplex solve model.lp --maximize --solution answer.csv
  parplex solve model.mps.gz --time-limit 2m --basis-out model.bas
  parplex solve model.mps.gz --basis-in model.bas
  parplex solve model.mps --time-limit 1h --checkpoint model.ckpt
  parplex solve model.lp --ranging --iis conflict.lp
  parplex solve model.mps --report model.html
  parplex solve storm.cor storm.tim storm.sto --sample 500 --seed 1
  parplex solve crew.spp --workers 4
  cat model.mps | parplex solve - --json --quiet`,
		Args: takesModel("MODEL"),
		RunE: func(c *cobra.Command, args []string) error { return s.run(c.Context(), args) },
	}
	s.addFlags(c.Flags())
	return c
}

func (s *solveCommand) addFlags(flags *pflag.FlagSet) {
	addChoice(flags, &s.options.Method, "method", parplex.Methods(), "pivot by method `M`")
	addChoice(flags, &s.options.Pricing, "pricing", parplex.Pricings(), "choose pivots by rule `P`")
	addChoice(flags, &s.presolve, "presolve", []string{"on", "off"}, "set presolve to `S`")
	addChoice(flags, &s.advancedStart, "advanced-start", []string{"on", "off"}, "set the L-shaped start of the scenarios method to `S`")
	addThreads(flags, &s.options.Threads)
	s.input.addFlags(flags)
	addOptional(flags, &s.timeLimit, "time-limit", parseTimeLimit, "stop after `T`, reading included: 90s, 2m or bare seconds")
	addOptional(flags, &s.options.IterationLimit, "iteration-limit", parseCount, "stop after `N` pivots")
	addFile(flags, &s.solution, "solution", "write the solution to `FILE`: .json, .csv, or else HiGHS's text layout")
	addFile(flags, &s.basisIn, "basis-in", "start from the MPS basis in `FILE`, without presolve")
	addFile(flags, &s.basisOut, "basis-out", "write the last basis to `FILE`, in the MPS basis format")
	s.explainer.addFlags(flags)
	s.page.addFlags(flags)
	addFile(flags, &s.options.Checkpoint, "checkpoint", "save progress to `FILE`, and resume from it if it exists")
	flags.BoolVar(&s.json, "json", false, "print the result as one JSON object")
	flags.BoolVarP(&s.quiet, "quiet", "q", false, "print no progress, only warnings and the result")
	s.cluster.addFlags(flags)
	addProfile(flags, &s.cpuProfile)
}

func (s *solveCommand) run(ctx context.Context, paths []string) error {
	if s.timeLimit != nil {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, *s.timeLimit)
		defer cancel()
	}
	s.options.NoPresolve = s.presolve == "off"
	s.options.NoAdvancedStart = s.advancedStart == "off"
	s.input.threads = s.options.Threads
	if err := cmp.Or(s.input.setPath(paths...), s.options.Validate()); err != nil {
		return err
	}
	return s.cluster.run(ctx, &s.options, s.quiet, func(ctx context.Context) error {
		if err := s.checkFiles(); err != nil {
			return err
		}
		return profiled(s.cpuProfile, func() error { return s.readAndSolve(ctx) })
	})
}

// checkFiles lets only --basis-out replace --basis-in, as it does when a solve
// is taken up again and again.
func (s *solveCommand) checkFiles() error {
	solution, profile := namedFile{"--solution", s.solution}, namedFile{"--cpuprofile", s.cpuProfile}
	start, checkpoint := namedFile{"--basis-in", s.basisIn}, namedFile{"--checkpoint", s.options.Checkpoint}
	outputs := []namedFile{solution, {"--basis-out", s.basisOut}, s.explainer.file(), s.page.file(), checkpoint, profile}
	if !slices.ContainsFunc(outputs, namedFile.isGiven) {
		return nil // without looking for the model's other files, which lists a directory
	}
	return cmp.Or(
		checkApart(solution, start),
		checkApart(profile, start),
		checkApart(s.explainer.file(), start),
		checkApart(checkpoint, start),
		checkApart(s.page.file(), start),
		checkOutputs(outputs, append(filesOfModel("MODEL", s.input.paths...), s.cluster.files()...)...),
	)
}

func (s *solveCommand) readAndSolve(ctx context.Context) error {
	report := newSolveReport()
	model, err := s.input.read(ctx)
	if err != nil && ctx.Err() != nil {
		report.recordUnread(ctx.Err())
		return cmp.Or(report.print(s.json), errStopped)
	}
	if err != nil {
		return err
	}
	report.recordModel(model)
	setGCPercent(tightGCPercent)
	if s.basisIn != "" {
		if s.options.Start, err = model.ReadBasisFile(s.basisIn); err != nil {
			return err
		}
	}
	result, err := s.solve(ctx, model, report)
	if err != nil {
		return err
	}
	report.recordResult(result)
	report.stagesReport = reportStages(model, result)
	// A file that cannot be written must not cost the user the printed result.
	writeErr := errors.Join(s.writeFiles(result, report), s.page.write(s.input.name(), model, result, report))
	report.explanation, err = s.explainer.explain(ctx, model, result, report.warn)
	return cmp.Or(report.print(s.json), writeErr, err, verdictError(result))
}

func (s *solveCommand) solve(ctx context.Context, model *parplex.Model, report *solveReport) (*parplex.Result, error) {
	options := s.options
	if !s.quiet {
		display := newProgressDisplay(os.Stderr, report.start)
		display.announce(s.input.name(), report.size)
		defer display.clear()
		options.Progress = display.update
	}
	ctx, cancel := s.leaveTimeToWrite(ctx, report.size)
	defer cancel()
	ctx, stop := s.page.record(ctx, &options)
	defer stop()
	return model.Solve(ctx, &options)
}

func (s *solveCommand) writeFiles(result *parplex.Result, report *solveReport) error {
	var basisErr, solutionErr error
	switch basis := result.Basis(); {
	case s.basisOut == "":
	case basis == nil:
		report.warn(fmt.Sprintf("%s is not written: the solve ended without a basis", s.basisOut))
	default:
		basisErr = basis.WriteFile(s.basisOut)
	}
	if s.solution != "" {
		solutionErr = result.WriteFile(s.solution)
	}
	return errors.Join(basisErr, solutionErr)
}

// verdictError returns nil for a verdict, and otherwise why there is none.
func verdictError(result *parplex.Result) error {
	switch result.Status() {
	case parplex.Optimal, parplex.Infeasible, parplex.Unbounded:
		return nil
	case parplex.TimeLimit, parplex.IterationLimit, parplex.Interrupted:
		return errStopped
	default:
		return fmt.Errorf("no verdict could be proven: %s", result.Reason())
	}
}
