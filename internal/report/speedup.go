package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/trace"
)

// speedUp draws the modelled speed-up of the solve, without reading, over the
// same method on one core.
func (r *Recording) speedUp(s Solve) *chart {
	c := &chart{Title: "Modelled speed-up"}
	tasks, stats := &r.tasks.Summary, s.Result.Stats()
	if tasks.Threads == 0 && !isSerial(s) {
		c.Note = unrecorded
		return c
	}
	if tasks.Threads == 0 {
		c.Note = fmt.Sprintf("Here the %s method had no work that threads could share, so more cores would not change its time. "+
			"The methods sip, pami and async share the work of a general model; a report on one of them models what they would gain.",
			stats.Method)
		return c
	}
	model, how := tasks.ModelTasks, "The recorded tasks are replayed, with their dependencies, on each number of cores."
	if slices.ContainsFunc(tasks.Activities, func(a trace.Activity) bool { return a.Name == trace.Waiting || a.Divided }) {
		model, how = tasks.ModelRanks, "The work that the ranks shared is divided among more, the rest stays, and waiting grows with the logarithm of their number."
	}
	unit := "core"
	if stats.Workers > 0 {
		unit = "worker"
	}
	c.Note = "Modelled, not measured: this solve against the same method on one " + unit + ". " + how
	if stats.Method == parplex.MethodPrimalDual {
		c.Note += " That more subproblems need fewer rounds is not modelled."
	}
	times := model(r.length())
	points := make([]point, len(times))
	for k, t := range times {
		points[k] = point{float64(trace.Workers[k]), float64(times[0]) / float64(max(t, time.Nanosecond))}
	}
	most := points[len(points)-1].x
	_, best := extremes(points)
	const headroom, margin = 1.2, 0.12 // for the labels: above the best, and in powers of ten at each side
	c.X, c.Y = axis{low: -margin, high: math.Log10(most) + margin, logarithmic: true}, linearAxis(0, max(2, headroom*best))
	var ideal []point
	for cores := 1.0; cores <= most; cores *= 1.05 {
		ideal = append(ideal, point{cores, cores})
	}
	c.addLine("quiet", true, ideal)
	c.addLine("c0", false, points)
	for _, p := range points {
		c.X.addTick(p.x, strconv.Itoa(int(p.x)))
		c.addDot("c0", fmt.Sprintf("%.*f×", decimals(p.y), p.y), true, p)
	}
	c.Legend = []key{{"modelled, by " + unit + "s", "c0"}, {"ideal", "quiet"}}
	return c
}

// decimals gives a speed-up about three digits.
func decimals(speedUp float64) int {
	if speedUp < 10 {
		return 2
	}
	return 1
}
