package cli

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/parplex/parplex"
)

// solveReport is what solve prints. Scripts rely on its JSON names.
type solveReport struct {
	Status     parplex.Status `json:"status"`
	Reason     string         `json:"reason,omitempty"`
	Objective  *float64       `json:"objective"`
	Iterations int64          `json:"iterations"`
	Method     parplex.Method `json:"method"`
	Threads    int            `json:"threads"`
	Workers    int            `json:"workers"`
	size
	SerialIterations    int64            `json:"serial_iterations"`
	SerialReason        string           `json:"serial_reason,omitempty"`
	MajorIterations     int              `json:"major_iterations"`
	Counters            map[string]int64 `json:"counters"`
	PrimalInfeasibility *float64         `json:"primal_infeasibility"`
	DualInfeasibility   *float64         `json:"dual_infeasibility"`
	Seconds             seconds          `json:"seconds"`
	Warnings            []string         `json:"warnings"`
	explanation
	*stagesReport

	start time.Time
}

type seconds struct {
	Read     float64 `json:"read"`
	Presolve float64 `json:"presolve"`
	Solve    float64 `json:"solve"`
	Total    float64 `json:"total"`
}

// noMethod is reported when the solve never began.
const noMethod parplex.Method = "none"

func newSolveReport() *solveReport {
	return &solveReport{Method: noMethod, Counters: map[string]int64{}, Warnings: []string{}, start: time.Now()}
}

// warn prints warnings at once, and keeps them for the JSON object.
func (r *solveReport) warn(warnings ...string) {
	printWarnings(warnings)
	r.Warnings = append(r.Warnings, warnings...)
}

// recordUnread records that the time limit or a signal stopped the reading.
func (r *solveReport) recordUnread(cause error) {
	r.Seconds.Read = time.Since(r.start).Seconds()
	r.Status = parplex.Interrupted
	if errors.Is(cause, context.DeadlineExceeded) {
		r.Status = parplex.TimeLimit
	}
	r.warn("stopped before the model was read, so no solution or basis is written")
}

func (r *solveReport) recordModel(model *parplex.Model) {
	r.Seconds.Read = time.Since(r.start).Seconds()
	r.size = sizeOf(model)
	r.warn(model.Warnings()...)
}

func (r *solveReport) recordResult(result *parplex.Result) {
	stats, residuals := result.Stats(), result.Residuals()
	r.Status, r.Reason = result.Status(), result.Reason()
	// The objective of any other point would be taken for the optimum.
	if r.Status == parplex.Optimal {
		r.Objective = finite(result.Objective())
	}
	r.Iterations, r.Method, r.Threads, r.Workers = stats.Iterations, stats.Method, stats.Threads, stats.Workers
	r.SerialIterations, r.SerialReason = stats.SerialIterations, stats.SerialReason
	r.MajorIterations, r.Counters = stats.MajorIterations, result.Counters()
	r.PrimalInfeasibility = finite(residuals.PrimalInfeasibility)
	r.DualInfeasibility = finite(residuals.DualInfeasibility)
	r.Seconds.Presolve, r.Seconds.Solve = stats.PresolveTime.Seconds(), stats.SolveTime.Seconds()
	r.warn(result.Warnings()...)
}

func (r *solveReport) print(asJSON bool) error {
	s := &r.Seconds
	s.Total = time.Since(r.start).Seconds()
	if asJSON {
		return printJSON(r)
	}
	var t table
	t.add("Status", "%s", r.Status)
	if r.Reason != "" {
		t.add("Reason", "%s", r.Reason)
	}
	if r.Objective != nil {
		t.add("Objective", "%.12g", *r.Objective)
	}
	r.addTo(&t)
	t.addResiduals(r.PrimalInfeasibility, r.DualInfeasibility)
	if r.Method != noMethod {
		r.addWork(&t)
	}
	t.add("Time", "%.3f s (read %.3f, presolve %.3f, solve %.3f)", s.Total, s.Read, s.Presolve, s.Solve)
	return cmp.Or(t.print(), r.printText())
}

// addWork adds the iterations, and what else the method has counted.
func (r *solveReport) addWork(t *table) {
	t.add("Iterations", "%d (%s, %s)", r.Iterations, r.Method, counted(r.Threads, "thread"))
	if r.Workers > 0 {
		t.add("Workers", "%d", r.Workers)
	}
	if r.MajorIterations > 0 {
		t.add("Major", "%s", counted(r.MajorIterations, "iteration"))
	}
	for _, name := range slices.Sorted(maps.Keys(r.Counters)) {
		t.add("Counted", "%s: %d", strings.ReplaceAll(name, "_", " "), r.Counters[name])
	}
	if r.SerialIterations > 0 || r.SerialReason != "" {
		t.add("Serial finish", "%d of the iterations (%s)", r.SerialIterations, cmp.Or(r.SerialReason, "clean-up"))
	}
}
