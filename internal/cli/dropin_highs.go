package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/format"
)

func newHiGHSCommand() *cobra.Command {
	return withOwnSyntax(&cobra.Command{
		Use:   "highs MODEL [--OPTION VALUE]...",
		Short: "Stand in for the highs program, for PuLP",
		Long: `Take the command line and the options file of HiGHS, and write its solution file
and the status line of its log. A link to parplex that is named highs does the same.

  model_file, options_file, solution_file, log_file
  time_limit T, simplex_iteration_limit N
  threads N, presolve on|off, method M, pricing P, log_to_console false
  solver simplex, solve_relaxation true    either one allows integer columns

Options for branching, tolerances and the like are accepted, and have no effect.

Exit codes are those of HiGHS: 0 a verdict, 1 stopped without one, 255 an error.`,
		Example: `  parplex highs model.mps --time_limit 60 --solution_file model.sol
  ln -s "$(command -v parplex)" ~/bin/highs`,
	}, runHiGHS)
}

// HiGHS exits with -1 on an error, and with 1 on a warning.
const highsError, highsWarning = 255, 1

// highsStatuses must not begin with a verdict's word, or PuLP would read one.
var highsStatuses = map[parplex.Status]string{
	parplex.Optimal: "Optimal", parplex.Infeasible: "Infeasible", parplex.Unbounded: "Unbounded",
	parplex.TimeLimit: "Time limit reached", parplex.IterationLimit: "Iteration limit reached",
	parplex.Interrupted: "Interrupted by user", parplex.NumericalTrouble: "Unknown",
}

// highsIdleOptions begin the names of options that steer the search for integers,
// or a solver's inner workings.
var highsIdleOptions = strings.Fields(`mip_ simplex_ ipm_ pdlp_ parallel run_crossover random_seed read_solution_file
	write_solution_to_file primal_feasibility_tolerance dual_feasibility_tolerance kkt_tolerance log_dev_level`)

// highsRun is a solve with its options by name.
type highsRun struct {
	toolSolve
	named map[string]string
}

func runHiGHS(ctx context.Context, words []string) error {
	if words[0] == "--version" || words[0] == "-v" {
		fmt.Printf("parplex %s, with the command line of HiGHS\n", version())
		return nil
	}
	r := &highsRun{
		toolSolve: toolSolve{start: time.Now(), howToRelax: "give mip=False in PuLP, or else --solver simplex"},
		named:     map[string]string{},
	}
	err := errors.Join(r.readWords(words), r.readOptionsFile())
	inputs := append(filesOfModel("model_file", r.named["model_file"]), r.file("options_file"))
	if err := checkOutputs([]namedFile{r.file("solution_file"), r.file("log_file")}, inputs...); err != nil {
		return exitError{err, highsError}
	}
	var result *parplex.Result
	if err == nil {
		result, err = r.solveAndWrite(ctx)
	}
	switch err = errors.Join(err, r.log(result, err)); {
	case err != nil:
		return exitError{err, highsError}
	case verdictError(result) != nil:
		return exitError{verdictError(result), highsWarning}
	}
	return nil
}

func (r *highsRun) file(option string) namedFile { return namedFile{option, r.named[option]} }

func (r *highsRun) readWords(words []string) error {
	for k := 0; k < len(words); k++ {
		name, value, hasValue := strings.Cut(strings.TrimLeft(words[k], "-"), "=")
		switch {
		case !strings.HasPrefix(words[k], "-") && r.named["model_file"] != "":
			return usageErrorf("unexpected argument %q: the model is %s", words[k], r.named["model_file"])
		case !strings.HasPrefix(words[k], "-"):
			name, value = "model_file", words[k]
		case !hasValue && k+1 == len(words):
			return usageErrorf("%s needs a value", words[k])
		case !hasValue:
			k++
			value = words[k]
		}
		r.named[name] = value
	}
	return nil
}

// readOptionsFile adds the options that the command line has not given.
func (r *highsRun) readOptionsFile() (err error) {
	path := r.named["options_file"]
	if path == "" {
		return nil
	}
	text, err := os.ReadFile(path)
	given := maps.Clone(r.named)
	for number, line := range strings.Split(strings.TrimPrefix(string(text), "\ufeff"), "\n") {
		name, value, found := strings.Cut(line, "=")
		switch name = strings.TrimSpace(name); {
		case strings.HasPrefix(name, "#") || name == "" && !found:
		case found:
			r.named[name] = strings.Trim(value, " \t\r\"'")
		default:
			err = cmp.Or(err, fmt.Errorf("%s:%d: write an option as name = value", path, number+1))
		}
	}
	maps.Copy(r.named, given)
	return err
}

func (r *highsRun) apply(name, value string) (err error) {
	switch name {
	case "model_file", "options_file", "solution_file", "log_file":
	case "simplex_iteration_limit":
		err = r.set("iteration_limit", value)
	case "solve_relaxation":
		err = r.set("relax", value)
	case "solver": // which comes after solve_relaxation, as the names are in order
		_, err = parseChoice(value, []string{"choose", "simplex"})
		r.relax = r.relax || value == "simplex"
	case "write_solution_style":
		if value != "0" {
			err = errors.New("only style 0 is written")
		}
	case "log_to_console", "output_flag":
		var on bool
		on, err = parseSwitch(value)
		r.quiet = r.quiet || !on
	default:
		if slices.Contains(toolSettings, name) {
			err = r.set(name, value)
		} else if !slices.ContainsFunc(highsIdleOptions, func(prefix string) bool { return strings.HasPrefix(name, prefix) }) {
			known := append([]string{"solution_file", "options_file", "log_file", "solver"}, toolSettings...)
			return usageErrorf("%q is not among the options of HiGHS that parplex knows%s", name, suggest(name, known))
		}
	}
	return invalidValue(name, value, err)
}

func (r *highsRun) solveAndWrite(ctx context.Context) (*parplex.Result, error) {
	for _, name := range slices.Sorted(maps.Keys(r.named)) {
		if err := r.apply(name, r.named[name]); err != nil {
			return nil, err
		}
	}
	path := r.named["model_file"]
	if path == "" {
		return nil, usageError("name a model")
	}
	model, err := r.read(ctx, path)
	if err != nil {
		return nil, err
	}
	result, err := r.solve(ctx, path, model)
	if err == nil && r.named["solution_file"] != "" {
		err = result.WriteFile(r.named["solution_file"])
	}
	return result, err
}

// log writes the lines from which PuLP takes the status. It never has HiGHS's
// "Solution status", by which PuLP would take a stop for an optimum.
func (r *highsRun) log(result *parplex.Result, failure error) error {
	var text strings.Builder
	line := func(label string, value any) { fmt.Fprintf(&text, "%-20s: %v\n", label, value) }
	if failure != nil {
		line("Model status", "Solve error")
	} else {
		line("Model status", highsStatuses[result.Status()])
		line("Simplex   iterations", result.Stats().Iterations)
		if result.Status() == parplex.Optimal {
			line("Objective value", result.Objective())
		}
	}
	line("Run time", fmt.Sprintf("%.3f", time.Since(r.start).Seconds()))
	if !r.quiet {
		fmt.Print(text.String())
	}
	if r.named["log_file"] == "" {
		return nil
	}
	if failure != nil {
		line("Error", failure)
	}
	return format.WriteFileWith(r.named["log_file"], func(w io.Writer) error {
		_, err := fmt.Fprintf(w, "parplex %s\n%s", version(), &text)
		return err
	})
}
