package simplex

import (
	"math"

	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// window is the primal method's partial pricing. When columns far outnumber
// rows, the iterations between two rebuilds look only at the columns that were
// most attractive at the first. The others have their reduced costs set to
// zero, so nothing chooses them. A rebuild prices all, and so does a verdict.
//
// The weight of a column outside the window goes stale, and stale weights
// multiply the iterations. So a rebuild admits only the best few from outside,
// and measures each afresh.
type window struct {
	columns []int32
	outside []bool    // empty while every weight is current
	score   []float64 // the lower, the more attractive
	ranked  []float64
}

const (
	// The window holds windowPerRow nonbasic columns for each row, and at least
	// minWindow. It costs iterations, so it is used only if it leaves out all
	// but one column in windowGain.
	minWindow, windowPerRow, windowGain = 1000, 3, 8
	// admitShare is the share of the window, as a divisor, that a rebuild may renew.
	admitShare = 2
)

// restart notes that every weight is current.
func (w *window) restart() { w.outside = w.outside[:0] }

func (s *Solver) chooseWindow() {
	w, size := &s.window, max(minWindow, windowPerRow*s.M)
	if s.N < windowGain*(size+s.M) {
		return
	}
	w.score = sparse.Resize(w.score, s.N)
	for j := range w.score {
		w.score[j] = s.windowScore(j)
	}
	if len(w.outside) > 0 && s.Columns.Rule != step.Dantzig {
		s.admit(size / admitShare)
	}
	s.fillWindow(size)
	s.slices[0].pricer.setWindow(w.columns)
}

// windowScore returns minus the merit of column j, or a positive number if it has none.
func (s *Solver) windowScore(j int) float64 {
	switch d := float64(s.Move[j]) * s.Reduced[j]; {
	case s.Move[j] != 0:
		return d * math.Abs(d) / s.Columns.Weight[j]
	case !s.IsBasic[j] && s.IsFree(int32(j)):
		return math.Inf(-1)
	default:
		return math.Inf(1)
	}
}

// admit measures the most attractive columns outside the window, and bars the others.
func (s *Solver) admit(count int) {
	w := &s.window
	w.ranked = w.ranked[:0]
	for j, outside := range w.outside {
		if outside && s.IsAttractive(int32(j), s.Reduced[j]) {
			w.ranked = append(w.ranked, w.score[j])
		}
	}
	best := bestOf(w.ranked, count)
	for j, outside := range w.outside {
		switch q := int32(j); {
		case !outside:
		case s.IsAttractive(q, s.Reduced[j]) && best.takes(w.score[j]):
			s.SetColumn(s.pivot, q)
			s.Ftran(s.pivot.Column)
			s.Columns.Weight[j] = s.Columns.Measure(q, s.pivot.Column.Result, nil).Weight
			w.score[j] = s.windowScore(j)
		default:
			w.score[j] = math.Inf(1)
		}
	}
}

// fillWindow lists the basic columns and so many of the best others.
func (s *Solver) fillWindow(size int) {
	w := &s.window
	w.ranked = w.ranked[:0]
	for _, score := range w.score {
		if score < math.Inf(1) {
			w.ranked = append(w.ranked, score)
		}
	}
	best := bestOf(w.ranked, size)
	w.outside, w.columns = sparse.Resize(w.outside, s.N), sparse.Resize(w.columns, size+s.M)[:0]
	for j, score := range w.score {
		if w.outside[j] = !s.IsBasic[j] && !best.takes(score); w.outside[j] {
			s.Reduced[j] = 0
		} else {
			w.columns = append(w.columns, int32(j))
		}
	}
}

// quota picks the least few of a list of scores as they come by.
type quota struct {
	cutoff float64
	ties   int // the scores equal to the cutoff that are still to be taken
}

// bestOf returns the quota of count scores, which it reorders.
func bestOf(scores []float64, count int) quota {
	if len(scores) <= count {
		return quota{cutoff: math.Inf(1)}
	}
	q := quota{step.KthSmallest(scores, count), count}
	for _, score := range scores[:count] {
		if score < q.cutoff {
			q.ties--
		}
	}
	return q
}

func (q *quota) takes(score float64) bool {
	if score == q.cutoff {
		q.ties--
		return q.ties >= 0
	}
	return score < q.cutoff
}
