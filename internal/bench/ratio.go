package bench

import "math"

// quantity is one of the things that are compared.
type quantity struct {
	// unit heads its column in the table of models, and name in that of ratios.
	unit, name string
	decimals   int
	// ofPivots says that a program which only reads has none.
	ofPivots bool
	// of is NaN where the measurement does not give it.
	of func(measurement) float64
	// mark is put before a value that is only a bound.
	mark func(measurement) string
}

var quantities = []quantity{
	{unit: "s", name: "time", decimals: 3, mark: markTimeOut,
		of: func(m measurement) float64 { return m.seconds }},
	{unit: "iter", name: "iterations", ofPivots: true, mark: markNothing,
		of: func(m measurement) float64 { return m.iterations }},
	{unit: "µs/iter", name: "time per iteration", decimals: 1, ofPivots: true, mark: markNothing,
		of: func(m measurement) float64 { return 1e6 * m.seconds / m.iterations }},
	{unit: "MiB", name: "peak memory", decimals: 1, mark: markInherited,
		of: func(m measurement) float64 { return m.mib }},
}

// atMost marks a figure that is an upper bound.
const atMost = "≤"

func markNothing(measurement) string { return "" }

func markTimeOut(m measurement) string {
	if m.outcome == timedOut {
		return ">"
	}
	return ""
}

func markInherited(m measurement) string {
	if m.inherited {
		return atMost
	}
	return ""
}

// meanRatio returns the geometric mean of program own's quantity over that of
// the fastest of the rivals on each model, and the number of models that have
// both. A mere bound on memory is no basis for a ratio, and nor is a count of 0.
func (q *quantity) meanRatio(results []result, own int, rivals []int) (mean float64, models int) {
	logs := 0.0
	for _, r := range results {
		ours, theirs := r.by[own], fastest(r, rivals)
		ratio := q.of(ours) / q.of(theirs)
		if ratio > 0 && !math.IsInf(ratio, 0) && q.mark(ours) != atMost && q.mark(theirs) != atMost {
			logs += math.Log(ratio)
			models++
		}
	}
	return math.Exp(logs / float64(models)), models
}

func fastest(r result, programs []int) measurement {
	best := r.by[programs[0]]
	for _, k := range programs[1:] {
		if m := r.by[k]; m.seconds < best.seconds || math.IsNaN(best.seconds) {
			best = m
		}
	}
	return best
}
