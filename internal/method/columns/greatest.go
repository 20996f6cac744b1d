package columns

import (
	"math"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// The rule of greatest decrease makes a ratio test for each of the steepest few
// edges, and takes the one that lowers the objective most. Kilgore tries one
// edge for each processor, which ties the path to their number. Here the number
// of edges is fixed, and the ranks share them out.

const (
	// trialCount is the number of edges that are tried.
	trialCount = 8
	// realStep is the length below which a step only crosses the cluster of
	// vertices that perturbation has made of one. Its decrease means nothing, so
	// if all steps are that short, the steepest edge is taken.
	realStep = 1e-4
)

// trials is the scratch of the ratio tests.
type trials struct {
	rhs, column sparse.Vector
	// A stream's history sways its rounding, so each trial has its own.
	streams     [trialCount]*lu.Stream
	breakpoints step.Breakpoints
	decrease    [trialCount]float64
}

func newTrials(f *lu.Factor) *trials {
	t := &trials{rhs: f.NewVector(), column: f.NewVector()}
	for k := range t.streams {
		t.streams[k] = f.NewStream(false)
	}
	return t
}

// greatestDecrease returns the pick whose step gains most.
func (e *engine) greatestDecrease(elected shortlist) *pick {
	t, ranks := e.trials, e.comm.Size()
	e.out.Reset()
	for k := e.comm.Rank(); k < len(elected); k += ranks {
		e.out.Float(e.tryEdge(&elected[k], t.streams[k]))
	}
	for rank, message := range e.exchange() {
		r := comm.NewReader(message)
		for k := rank; k < len(elected); k += ranks {
			t.decrease[k] = r.Float()
		}
		comm.Must(r.Err())
	}
	best := 0
	for k := range elected {
		if t.decrease[k] > t.decrease[best] {
			best = k
		}
	}
	return &elected[best]
}

// tryEdge returns the decrease along a pick's edge. In phase 1 it is an upper
// bound, since the slope eases as variables become feasible.
func (e *engine) tryEdge(p *pick, stream *lu.Stream) float64 {
	t := e.trials
	t.rhs.Clear()
	var reduced, span float64
	if p.column == nil {
		e.AddColumn(&t.rhs, p.name, 1)
		reduced, span = e.Reduced[p.name], e.Span(p.name)
	} else {
		v := p.column
		for k, i := range v.Rows {
			t.rhs.Add(i, v.Values[k])
		}
		lower, upper := e.boundsOf(v)
		reduced, span = v.reduced, upper-lower
	}
	e.Factor.Ftran(&t.column, &t.rhs, stream)
	length := e.StepLength(&t.breakpoints, reduced, span, &t.column, e.Guard.MinPivot(e.Factor.Updates()))
	if length < realStep {
		return 0
	}
	return math.Abs(reduced) * length
}
