package report

import (
	"fmt"
	"math"
	"time"

	"github.com/parplex/parplex"
)

// maxWarnings are shown; the program has printed them all.
const maxWarnings = 20

// verdict is the head of the page.
type verdict struct {
	// Tone is the class that colours the Status.
	Status, Tone, Meaning string
	Size                  string
	Facts                 []fact
	Warnings              []string
}

type fact struct{ Label, Value, Note string }

var verdicts = map[parplex.Status]verdict{
	parplex.Optimal: {Status: "Optimal", Tone: "good",
		Meaning: "No feasible point is better. The values and the duals that prove it were checked against the model’s own numbers."},
	parplex.Infeasible: {Status: "Infeasible", Tone: "bad",
		Meaning: "No point meets all the constraints. The proof was checked against the model’s own numbers."},
	parplex.Unbounded: {Status: "Unbounded", Tone: "bad",
		Meaning: "From a feasible point, the objective improves without end along a ray. Both were checked against the model’s own numbers."},
	parplex.TimeLimit:        {Status: "Time limit", Tone: "open", Meaning: stopped},
	parplex.IterationLimit:   {Status: "Iteration limit", Tone: "open", Meaning: stopped},
	parplex.Interrupted:      {Status: "Interrupted", Tone: "open", Meaning: stopped},
	parplex.NumericalTrouble: {Status: "Numerical trouble", Tone: "open", Meaning: "No verdict passed its check against the model’s own numbers."},
}

const stopped = "The solve stopped before a verdict. Its last point need not be feasible."

func verdictOf(s Solve, solving time.Duration) verdict {
	v, stats, residuals := verdicts[s.Result.Status()], s.Result.Stats(), s.Result.Residuals()
	v.Size = fmt.Sprintf("%s · %s · %s · %s shape", counted(s.Model.Rows(), "row"), counted(s.Model.Columns(), "column"),
		counted(s.Model.Nonzeros(), "nonzero"), s.Model.Shape())
	if n := len(s.Model.Scenarios()); n > 0 {
		v.Size += " · " + counted(n, "scenario")
	}
	if s.Result.Status() == parplex.Optimal {
		goal := "Minimum"
		if s.Model.Sense() == parplex.Maximize {
			goal = "Maximum"
		}
		v.Facts = append(v.Facts, fact{goal, number(s.Result.Objective(), 12), "of the objective"})
	}
	pivots := fact{"Pivots", count(stats.Iterations), ""}
	if stats.MajorIterations > 0 {
		pivots.Note = "in " + counted(stats.MajorIterations, "round")
	} else if stats.Iterations > 0 {
		pivots.Note = duration(stats.SolveTime/time.Duration(stats.Iterations)) + " each"
	}
	method := fact{"Method", string(stats.Method), "on " + counted(stats.Threads, "thread")}
	if stats.Workers > 0 {
		method.Note = "on " + counted(stats.Workers, "worker")
	}
	v.Facts = append(v.Facts, fact{"Time", duration(s.ReadTime + solving), "reading included"}, pivots, method)
	if !math.IsNaN(residuals.PrimalInfeasibility) {
		v.Facts = append(v.Facts, fact{"Primal residual", number(residuals.PrimalInfeasibility, 2), "worst bound violation"})
	}
	if !math.IsNaN(residuals.DualInfeasibility) {
		v.Facts = append(v.Facts, fact{"Dual residual", number(residuals.DualInfeasibility, 2), "worst wrong sign"})
	}
	v.Warnings = shownWarnings(s.Result.Reason(), s.Warnings)
	return v
}

func shownWarnings(reason string, warnings []string) (shown []string) {
	if reason != "" {
		shown = append(shown, clipped(reason, longestSentence))
	}
	for k, w := range warnings {
		if k == maxWarnings {
			return append(shown, "and "+counted(len(warnings)-k, "more warning"))
		}
		shown = append(shown, clipped(w, longestSentence))
	}
	return shown
}
