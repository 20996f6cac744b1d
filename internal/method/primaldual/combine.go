package primaldual

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/wide"
)

// With δ_k = ρ_k - π, the next π is π + Σ α_k δ_k for the α ≥ 0 with Σ α_k ≤ 1
// that gives the greatest bound. Those α are the duals of the combining LP
//
//	minimise    z + (c - Aᵀπ)·x + π·r
//	subject to  z + δ_k·(Ax - r) ≥ 0  for each k
//
// with z ≥ 0, and x and r within the bounds of the columns and the rows. This is
// the paper's LP (3) for general bounds. It has p rows and all the columns, so it
// is solved by sifting; and a column's reduced cost in it is its reduced cost in
// the problem under π + Σ α_k δ_k, so its pricing is an ordinary pass.
type combination struct {
	pool  *sifting.Pool
	pi    []float64
	steps [][]float64 // δ
}

// combiningBatch is the columns added to the combining LP in a round. They come
// in the order in which they block the step, so a few are enough.
const combiningBatch = 200

// improveDuals moves π to its best combination with some other duals.
func (r *run) improveDuals(others [][]float64) error {
	if !r.hasFeasibleDuals() || len(others) == 0 {
		return nil
	}
	next := slices.Clone(r.pi)
	err := r.pool.Lead(0, func() (err error) {
		next, err = newCombination(r.pool, r.pi, others).solve(&r.rows, r.options)
		return err
	})
	if err == nil {
		err = r.shareDuals(next)
	}
	if err != nil {
		return err
	}
	return r.offerDuals(next)
}

// shareDuals overwrites the duals with those of rank 0.
func (r *run) shareDuals(duals []float64) error {
	var w comm.Writer
	w.Floats(duals)
	message, err := r.comm.Broadcast(0, w.Bytes)
	reader := comm.NewReader(message)
	reader.Floats(duals)
	return cmp.Or(err, reader.Err())
}

// offerDuals takes duals for π if they are feasible and their bound is better.
func (r *run) offerDuals(duals []float64) error {
	sifting.SuitRows(duals, r.rows.lower, r.rows.upper)
	bound, feasible, err := r.pool.DualBound(duals, r.rows.lower, r.rows.upper)
	if feasible && bound > r.bound {
		r.pi, r.bound = duals, bound
	}
	return err
}

func newCombination(pool *sifting.Pool, pi []float64, others [][]float64) *combination {
	c := &combination{pool: pool, pi: pi}
	for _, rho := range others {
		step := slices.Clone(rho)
		for i := range step {
			step[i] -= pi[i]
		}
		c.steps = append(c.steps, step)
	}
	return c
}

// solve returns the best combination, or π if the combining LP is not solved.
func (c *combination) solve(rows *perturbedRows, o *sifting.Options) ([]float64, error) {
	options := &sifting.Options{Control: simplex.NewControl(o.Control.Context), Tolerance: o.Tolerance, Scale: true}
	s := sifting.Sifter{Subproblem: c.firstSubproblem(rows, options), Ask: c.ask, Batch: combiningBatch}
	solution, err := s.Sift()
	if err != nil || solution.Status != lp.Optimal {
		return c.pi, err
	}
	return c.duals(solution.RowDual), nil
}

// firstSubproblem returns the combining LP over z and r. An r that is fixed goes
// into the right-hand side.
func (c *combination) firstSubproblem(rows *perturbedRows, o *sifting.Options) *sifting.Subproblem {
	p := len(c.steps)
	lower, home := make([]float64, p), make([]float64, p+1)
	z := wide.Column{Cost: 1, Upper: math.Inf(1)}
	for k := range c.steps {
		z.Rows, z.Values = append(z.Rows, int32(k)), append(z.Values, 1)
	}
	members := []sifting.Member{sifting.NewMember(sifting.Auxiliary, z)}
	for i, bound := range rows.lower {
		fixed := bound == rows.upper[i]
		for k, step := range c.steps {
			if home[k] += step[i] * c.pool.Home.Row(i); fixed {
				lower[k] += step[i] * bound
			}
		}
		if !fixed {
			logical := wide.Column{Lower: bound, Upper: rows.upper[i], Rows: []int32{int32(i)}, Values: []float64{-1}}
			members = append(members, sifting.NewMember(sifting.Auxiliary, c.project(&logical)))
		}
	}
	s := sifting.NewSubproblem(lower, slices.Repeat([]float64{math.Inf(1)}, p), sifting.NewActivity(home), o)
	s.Members = members
	return s
}

// negligible is the size below which an entry of the combining LP is rounding error.
const negligible = 1e-11

// project returns a column of the problem as a column of the combining LP.
func (c *combination) project(a *wide.Column) wide.Column {
	projected := wide.Column{Cost: a.Cost - a.Dot(c.pi), Lower: a.Lower, Upper: a.Upper}
	if projected.Cost < 0 && math.IsInf(a.Upper, 0) || projected.Cost > 0 && math.IsInf(a.Lower, 0) {
		projected.Cost = 0 // π is feasible but for rounding
	}
	for k, step := range c.steps {
		if v := a.Dot(step); math.Abs(v) > negligible {
			projected.Rows, projected.Values = append(projected.Rows, int32(k)), append(projected.Values, v)
		}
	}
	return projected
}

// duals returns π + Σ α_k δ_k.
func (c *combination) duals(alpha []float64) []float64 {
	duals := slices.Clone(c.pi)
	for k, step := range c.steps {
		for i, v := range step {
			duals[i] += max(alpha[k], 0) * v
		}
	}
	return duals
}

// ask answers a query of the combining LP from the columns of the problem.
func (c *combination) ask(q sifting.Query) ([]sifting.Member, error) {
	if q.Rule != sifting.Blocking { // z makes the LP feasible
		return nil, nil
	}
	q.Duals, q.Centre, q.Proof = c.duals(q.Duals), c.pi, false
	columns, err := c.pool.Ask(q)
	for k := range columns {
		columns[k].Column = c.project(&columns[k].Column)
	}
	return columns, err
}
