package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/parplex/parplex"
)

// cbcVersion is the release whose signs of duals are followed. Pyomo takes the
// first version that it sees, and negates the duals of those before 2.10.2.
const cbcVersion = "2.10.8"

// cbcNoLimit is what CBC takes for no limit on the seconds.
const cbcNoLimit = "-1"

func newCBCCommand() *cobra.Command {
	return withOwnSyntax(&cobra.Command{
		Use:   "cbc MODEL WORD...",
		Short: "Stand in for CBC, for PuLP, Pyomo and linopy",
		Long: `Take CBC's command line and write its solution file. A link to parplex that is
named cbc does the same. The words are obeyed in order, and may have a dash, be
in any case, and be cut short as in CBC.

  import FILE, or FILE        read a model
  max, min                    set the sense
  solve, branch               solve; integer columns are an error
  initialSolve                solve the relaxation; so do dualSimplex and primalSimplex
  relax on                    let solve take the relaxation too
  sec T, maxIterations N      limits
  threads N, presolve on|off, method M, pricing P, log 0
  basisIn FILE, basisOut FILE
  printingOptions all         put the rows and all columns into the solution file
  solution FILE               write it

Settings for branching, cuts and tolerances are accepted, and have no effect.`,
		Example: `  parplex cbc model.mps -max -sec 60 -solve -printingOptions all -solution model.txt
  ln -s "$(command -v parplex)" ~/bin/cbc`,
	}, runCBC)
}

// cbcRun is the state that CBC's words change, one after another.
type cbcRun struct {
	toolSolve
	path     string
	model    *parplex.Model
	sense    *parplex.Sense
	result   *parplex.Result
	printAll bool
}

func runCBC(ctx context.Context, words []string) error {
	fmt.Printf("CBC %s command line, served by parplex %s\n", cbcVersion, version())
	steps, err := parseCBC(words)
	r := &cbcRun{toolSolve: toolSolve{start: time.Now(), howToRelax: "give mip=False in PuLP, or else the option relax=on"}}
	if err := checkCBCFiles(steps); err != nil {
		return err
	}
	for err == nil && len(steps) > 0 {
		if err = r.obey(ctx, steps[0]); err == nil {
			steps = steps[1:]
		}
	}
	// linopy heeds no exit code, and would read the answer to an earlier model.
	for _, s := range steps {
		if s.word == "solution" {
			err = errors.Join(err, writeCBCFailure(s.value, err))
		}
	}
	return err
}

// checkCBCFiles lets only basisOut replace the file of basisIn.
func checkCBCFiles(steps []cbcStep) error {
	var inputs, starts, outputs []namedFile
	for _, s := range steps {
		switch s.word {
		case "import":
			inputs = append(inputs, filesOfModel("the model", s.value)...)
		case "basisIn":
			starts = append(starts, namedFile{s.word, s.value})
		case "solution", "basisOut":
			outputs = append(outputs, namedFile{s.word, s.value})
		}
	}
	for _, out := range outputs {
		if err := checkApart(out, starts...); err != nil && out.role != "basisOut" {
			return err
		}
	}
	return checkOutputs(outputs, inputs...)
}

func (r *cbcRun) obey(ctx context.Context, s cbcStep) (err error) {
	switch s.word {
	case "import":
		r.path, r.result, r.options.Start = s.value, nil, nil
		r.model, err = r.read(ctx, s.value)
		return err
	case "maximize":
		r.sense = new(parplex.Maximize)
	case "minimize":
		r.sense = new(parplex.Minimize)
	case "direction":
		var word string
		word, err = parseChoice(strings.ToLower(s.value), []string{"max", "maximize", "min", "minimize"})
		if r.sense = new(parplex.Minimize); strings.HasPrefix(word, "max") {
			r.sense = new(parplex.Maximize)
		}
	case "printingOptions":
		var word string
		word, err = parseChoice(strings.ToLower(s.value), []string{"all", "normal"})
		r.printAll = word == "all"
	case "logLevel":
		r.quiet = s.value == "0"
	case "seconds":
		if r.timeLimit = nil; s.value != cbcNoLimit {
			err = r.set("time_limit", s.value)
		}
	case "maxIterations":
		err = r.set("iteration_limit", s.value)
	case "threads", "presolve", "method", "pricing", "relax":
		err = r.set(s.word, s.value)
	case "solution", "basisOut":
		return r.write(s)
	case "basisIn", "solve", "branchAndCut", "initialSolve", "dualSimplex", "primalSimplex":
		return r.useModel(ctx, s)
	}
	return invalidValue(s.word, s.value, err)
}

func (r *cbcRun) useModel(ctx context.Context, s cbcStep) (err error) {
	if r.model == nil {
		return usageErrorf("name a model before %s", s.word)
	}
	solve := r.toolSolve
	switch s.word {
	case "basisIn":
		r.options.Start, err = r.model.ReadBasisFile(s.value)
		return err
	case "initialSolve":
		solve.relax = true
	case "dualSimplex":
		solve.relax, solve.options.Method = true, parplex.MethodDual
	case "primalSimplex":
		solve.relax, solve.options.Method = true, parplex.MethodPrimal
	}
	r.model.SetSense(*cmp.Or(r.sense, new(r.model.Sense())))
	if r.result, err = solve.solve(ctx, r.path, r.model); err == nil {
		printCBCLog(r.model, r.result, time.Since(r.start))
	}
	return err
}

func (r *cbcRun) write(s cbcStep) error {
	switch {
	case r.result == nil:
		return usageErrorf("give solve or initialSolve before %s", s.word)
	case s.word == "solution":
		return writeCBCSolution(s.value, r.model, r.result, r.printAll)
	case r.result.Basis() == nil:
		printWarnings([]string{s.value + " is not written: the solve ended without a basis"})
		return nil
	default:
		return r.result.Basis().WriteFile(s.value)
	}
}
