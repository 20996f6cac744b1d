package columns

import (
	"context"
	"fmt"
	"math"
	"math/bits"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/wide"
)

// engine is one rank. Its Solver keeps the basis, and does exactly the same
// arithmetic on every rank, so that all take each decision alike without a word.
type engine struct {
	*simplex.Solver
	seats       residents
	parts       []part
	typicalCost float64

	comm   comm.Comm
	out    comm.Writer
	limits *step.Control // on rank 0 only

	best, elected shortlist // of this rank's columns, and of all variables
	visitors      []visitor
	trials        *trials
	rayColumn     *sifting.Member // the one that entered on the ray
	// dualInfeasibility is that of the columns at the last refactorisation.
	dualInfeasibility float64

	pivot       *simplex.Pivot
	breakpoints step.Breakpoints
	projected   *sparse.Vector // v, or nil if that is the whole pivot column or of no use
	row         sparse.Vector
	product     []float64
	pass        pass
	scratch     wide.Column
}

// newEngine returns a rank at the basis of logicals, whose elections keep so many picks.
func newEngine(c comm.Comm, p *sifting.Problem, shard *wide.Shard, o *sifting.Options, picks int) (*engine, error) {
	home, err := sifting.HomeActivity(c, shard)
	if err != nil {
		return nil, err
	}
	s := simplex.New(seatedProblem(p.RowLower, p.RowUpper), step.NewControl(context.Background()))
	s.Pricing = o.Pricing
	e := &engine{
		Solver: s, seats: newResidents(s.N, home), parts: newParts(shard), comm: c,
		best: make(shortlist, 0, picks), elected: make(shortlist, 0, picks), visitors: make([]visitor, c.Size()*picks),
		pivot: s.NewPivot(), row: sparse.NewVector(s.N + s.M), product: make([]float64, s.N+s.M),
	}
	e.pass.init(shard, e.parts)
	if picks > 1 {
		e.trials = newTrials(s.Factor)
	}
	if c.Rank() == 0 {
		e.obey(o.Control)
	}
	e.typicalCost, err = typicalCost(c, e.parts)
	return e, err
}

// obey makes this rank watch the limits, and report to their observer.
func (e *engine) obey(limits *step.Control) {
	e.Control = step.NewControl(context.WithoutCancel(limits.Context)) // which reports as often as a trace asks
	e.limits, e.Control.Iterations = limits, limits.Iterations
	if limits.Report != nil {
		e.Control.Report = func(progress step.Progress) {
			limits.Iterations = e.Control.Iterations
			progress.DualInfeasibility += e.dualInfeasibility
			progress.Basis = e.basisOfProblem
			limits.Report(progress)
		}
	}
}

// Factorize also sends back the columns that made the basis singular.
func (e *engine) Factorize() bool {
	if e.Solver.Factorize() {
		return true
	}
	e.evictNonbasic()
	return false
}

func (e *engine) evictNonbasic() {
	for seat, index := range e.seats.index {
		if index != vacant && !e.IsBasic[seat] {
			e.evict(int32(seat))
		}
	}
}

// ComputePrimal sets the basic values from those of all other variables.
func (e *engine) ComputePrimal() {
	e.loadRest()
	e.Solver.ComputePrimal()
}

// ComputeDual prices every column afresh. It ends each refactorisation, so the
// ranks compare their bases here.
func (e *engine) ComputeDual() {
	cost := e.Change.RHS
	cost.Clear()
	for r, j := range e.Basic {
		cost.Value[r] = e.Cost[j]
	}
	cost.Relist()
	e.Btran(e.Change)
	y := e.Change.Result.Value
	clear(e.Reduced)
	for i, v := range y[:e.M] {
		if j := e.N + i; !e.IsBasic[j] {
			e.Reduced[j] = e.Cost[j] - v
		}
	}
	e.computeReduced(y)
	e.compareBases()
}

// compareBases fails the solve unless all ranks have the same variables in the
// same positions. The message also carries what the reports need.
func (e *engine) compareBases() {
	hash, infeasibility := uint64(0), 0.0
	for _, j := range e.Basic {
		hash = bits.RotateLeft64(hash, 1) + step.Scramble(e.nameAt(j))
	}
	for n := range e.parts {
		infeasibility += e.parts[n].dualInfeasibility(e.Tolerance)
	}
	e.out.Reset()
	e.out.Float(math.Float64frombits(hash))
	e.out.Float(infeasibility)
	e.dualInfeasibility = 0
	for rank, message := range e.exchange() {
		r := comm.NewReader(message)
		if math.Float64bits(r.Float()) != hash {
			comm.Must(fmt.Errorf("%w: ranks %d and %d have different bases", comm.ErrMismatch, e.comm.Rank(), rank))
		}
		e.dualInfeasibility += r.Float()
		comm.Must(r.Err())
	}
}

// StartPrimal sets the weights. At the basis of logicals they are the true
// squared lengths of the edges. At another they measure the edges on the
// variables that are nonbasic now, as the Solver's do.
func (e *engine) StartPrimal() {
	e.Solver.StartPrimal()
	e.resetOwnWeights()
	e.projected, e.pivot.Cross.RHS = nil, e.pivot.Column.Result
	switch {
	case e.Columns.Rule != step.SteepestEdge:
	case e.IsLogicalBasis():
		for n := range e.parts {
			e.parts[n].AddSquaredLengths(e.parts[n].weight)
		}
	default:
		projected := e.Factor.NewVector()
		e.projected, e.pivot.Cross.RHS = &projected, &projected
	}
}

func (e *engine) resetOwnWeights() {
	clear(e.seats.unreferenced)
	for n := range e.parts {
		e.parts[n].resetWeights()
	}
}

// typicalCost returns the mean magnitude of the nonzero costs, or +Inf. It sums
// whole shares of the greatest, which is exact in any order.
func typicalCost(c comm.Comm, parts []part) (float64, error) {
	const shares = 1 << 20
	greatest, sums := []float64{0}, []float64{0, 0}
	for n := range parts {
		for _, cost := range parts[n].Costs() {
			greatest[0] = step.Greater(math.Abs(cost), greatest[0])
		}
	}
	if err := comm.AllReduce(c, greatest, math.Max); err != nil || greatest[0] == 0 {
		return math.Inf(1), err
	}
	for n := range parts {
		for _, cost := range parts[n].Costs() {
			if cost != 0 {
				sums[0] += math.Ceil(math.Abs(cost) / greatest[0] * shares)
				sums[1]++
			}
		}
	}
	err := comm.AllReduce(c, sums, comm.Sum)
	return sums[0] / sums[1] / shares * greatest[0], err
}
