package bench

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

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

var (
	timeSpent = quantity{unit: "s", name: "time", decimals: 3, mark: markStopped,
		of: func(m measurement) float64 { return m.seconds }}
	quantities = []quantity{
		timeSpent,
		{unit: "iter", name: "iterations", ofPivots: true, mark: markNothing,
			of: func(m measurement) float64 { return m.iterations }},
		{unit: "µs/iter", name: "time per iteration", decimals: 1, ofPivots: true, mark: markNothing,
			of: func(m measurement) float64 { return 1e6 * m.seconds / m.iterations }},
		{unit: "MiB", name: "peak memory", decimals: 1, mark: markInherited,
			of: func(m measurement) float64 { return m.mib }},
	}
)

const (
	absent = "-"
	// atMost marks a figure that is an upper bound.
	atMost = "≤"
)

func markNothing(measurement) string { return "" }

func markStopped(m measurement) string {
	if m.stopped() {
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

// format gives a small value more decimals, for three significant digits.
func (q *quantity) format(m measurement) string {
	v, decimals := q.of(m), q.decimals
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return absent
	}
	if v > 0 && v < 1 {
		decimals = max(decimals, 2-int(math.Floor(math.Log10(v))))
	}
	return fmt.Sprintf("%s%.*f", q.mark(m), decimals, v)
}

// comparison sets a program against the fastest of some rivals on each model.
type comparison struct {
	own    int
	rivals []int
}

// fastest returns the best run of the rivals, and whose it is. A run that finished
// beats one that was stopped, whose time is only a bound.
func (c comparison) fastest(r result) (best measurement, rival int) {
	best = unmeasured(skipped, "")
	for _, k := range c.rivals {
		switch m := r.typical(k); {
		case math.IsNaN(m.seconds):
		case math.IsNaN(best.seconds), m.outcome < best.outcome, m.outcome == best.outcome && m.seconds < best.seconds:
			best, rival = m, k
		}
	}
	return best, rival
}

// ratio is a comparison's result on one model.
type ratio struct {
	model        string
	value        float64
	ours, theirs measurement
	rival        int
}

// ratios returns those of the models that have both figures. A mere bound on
// memory is no basis for a ratio, and nor is a count of 0.
func (q *quantity) ratios(models []result, c comparison) (list []ratio) {
	for _, r := range models {
		ours := r.typical(c.own)
		theirs, rival := c.fastest(r)
		value := q.of(ours) / q.of(theirs)
		if value > 0 && !math.IsInf(value, 0) && q.mark(ours) != atMost && q.mark(theirs) != atMost {
			list = append(list, ratio{r.label, value, ours, theirs, rival})
		}
	}
	return list
}

// boundMark says on which side of a ratio the truth lies, if either of its terms is a lower bound.
func boundMark(ours, theirs bool) string {
	switch {
	case ours && theirs:
		return "?"
	case ours:
		return ">"
	case theirs:
		return "<"
	}
	return ""
}

func (r ratio) mark() string { return boundMark(r.ours.stopped(), r.theirs.stopped()) }

func (r ratio) String() string { return fmt.Sprintf("%s%.2f", r.mark(), r.value) }

func byValue(a, b ratio) int { return cmp.Compare(a.value, b.value) }

// geometricMean is marked as a bound if a run was cut off. A time-out just counts as the limit.
func geometricMean(list []ratio) (mean float64, mark string) {
	logs := 0.0
	for _, r := range list {
		logs += math.Log(r.value)
	}
	return math.Exp(logs / float64(len(list))), boundMark(
		slices.ContainsFunc(list, func(r ratio) bool { return r.ours.outcome == cutOff }),
		slices.ContainsFunc(list, func(r ratio) bool { return r.theirs.outcome == cutOff }))
}
