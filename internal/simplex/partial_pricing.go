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
type window struct {
	columns []int32
	score   []float64
	ranked  []float64
}

const (
	// The window holds windowPerRow nonbasic columns for each row, and at least
	// minWindow. It is used if that leaves out all but one in windowGain.
	minWindow, windowGain = 1000, 3
)

func (s *Solver) chooseWindow() {
	size := max(minWindow, int(Tune[8]*float64(s.M)))
	if s.N < windowGain*(size+s.M) {
		return
	}
	w, inf := &s.window, math.Inf(1)
	w.score = sparse.Resize(w.score, s.N)
	for j, move := range s.Move[:s.N] {
		d := float64(move) * s.Reduced[j]
		w.score[j] = d * math.Abs(d) / s.Columns.Weight[j]
		if move == 0 {
			w.score[j] = inf
		}
	}
	for _, j := range s.Free {
		if int(j) < s.N {
			w.score[j] = -inf
		}
	}
	w.ranked = append(w.ranked[:0], w.score...)
	cutoff, ties := step.KthSmallest(w.ranked, size), 0
	w.columns = sparse.Resize(w.columns, 1)[:0]
	for j, score := range w.score {
		if score == cutoff {
			ties++
		}
		if s.IsBasic[j] || score < cutoff || score == cutoff && ties <= size || score == -inf {
			w.columns = append(w.columns, int32(j))
		} else {
			s.Reduced[j] = 0
		}
	}
	s.slices[0].pricer.setWindow(w.columns)
}
