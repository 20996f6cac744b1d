package simplex

import "github.com/parplex/parplex/internal/sparse"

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

func (p *primal) chooseWindow() {
	size := max(minWindow, int(Tune[8]*float64(p.m)))
	if p.n < windowGain*(size+p.m) {
		return
	}
	w := &p.window
	w.score = sparse.Resize(w.score, p.n)
	for j, move := range p.move[:p.n] {
		d := float64(move) * p.dual[j]
		w.score[j] = d * greater(d, -d) / p.weights.weight[j]
		if move == 0 {
			w.score[j] = inf
		}
	}
	for _, j := range p.free {
		if int(j) < p.n {
			w.score[j] = -inf
		}
	}
	w.ranked = append(w.ranked[:0], w.score...)
	cutoff, ties := kthSmallest(w.ranked, size), 0
	w.columns = sparse.Resize(w.columns, 1)[:0]
	for j, score := range w.score {
		if score == cutoff {
			ties++
		}
		if p.isBasic[j] || score < cutoff || score == cutoff && ties <= size || score == -inf {
			w.columns = append(w.columns, int32(j))
		} else {
			p.dual[j] = 0
		}
	}
	p.pricer.setWindow(w.columns)
}
