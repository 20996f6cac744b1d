// Package simplex holds the steps of a revised simplex iteration, and the
// serial dual and primal methods that are built from them.
//
// A problem is solved in the computational form
//
//	minimise c·x  subject to  [A I] x = 0,  l ≤ x ≤ u
//
// Variables 0 to n-1 are the columns. Variable n+i is the logical of row i: it
// is minus the row's activity. B is the basis, y = B⁻ᵀc_B the row duals and
// d = c - [A I]ᵀy the reduced costs. An iteration exchanges the basic variable
// at position r for the nonbasic variable q, and computes
//
//	ρ = B⁻ᵀe_r       the row of the inverse
//	α = [A I]ᵀρ      the pivot row
//	â = B⁻¹a_q       the pivot column
//
// The methods work on costs and bounds that they perturb and shift. They give
// a verdict only on the true ones, from a fresh factorisation.
package simplex

import (
	"math/rand/v2"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/sparse"
)

// Pricing is a rule for weighing the candidates for a pivot.
type Pricing uint8

// AutoPricing is steepest edge, which gives way to Devex when it costs too much.
const (
	AutoPricing Pricing = iota
	Dantzig
	Devex
	SteepestEdge
)

// DefaultTolerance is the violation of a bound, or of a reduced cost's sign,
// that a new Solver accepts.
const DefaultTolerance = 1e-7

// Solver holds a problem that minimises, a basis for it, and all that is
// derived from the two. Its fields may be changed between runs.
type Solver struct {
	Pricing   Pricing
	Tolerance float64
	Control   *Control

	problem *lp.Problem
	a       *sparse.Matrix
	m, n    int

	// By variable.
	cost, lower, upper []float64 // as perturbed and shifted
	value              []float64 // of a nonbasic variable; 0 for a basic one
	dual               []float64
	move               []int8 // the way in which it can leave its bound; 0 if basic, fixed or free
	isBasic            []bool
	free               []int32 // the nonbasic variables without a bound

	costsChanged, boundsChanged bool

	// By position.
	basic                              []int32
	basicValue, basicLower, basicUpper []float64

	factor   *lu.Factor
	factored bool // the factor is that of the present basis
	pricer   pricer

	rho, row, column sparse.Vector // ρ, α and â
	cross            sparse.Vector // the extra solve of steepest edge
	rhs, extra       sparse.Vector // scratch by row or position
	streams          streams

	breakpoints breakpoints
	rowWeights  rowWeights
	guard       guard
	random      *rand.Rand
	work        int64 // counted outside the streams, since the last poll

	farkas, ray []float64
	trouble     string
}

// streams has one stream for each kind of solve.
type streams struct {
	rho, column, cross, change, rebuild *lu.Stream
}

func (s *streams) all() [5]*lu.Stream {
	return [...]*lu.Stream{s.rho, s.column, s.cross, s.change, s.rebuild}
}

// New returns a solver for p at the basis of logicals. No bounds of p may cross.
func New(p *lp.Problem, control *Control) *Solver {
	m, n := p.Rows(), p.Cols()
	f := lu.New(m)
	s := &Solver{
		Tolerance: DefaultTolerance, Control: control,
		problem: p, a: &p.A, m: m, n: n, factor: f,
		cost: make([]float64, n+m), lower: make([]float64, n+m), upper: make([]float64, n+m),
		value: make([]float64, n+m), dual: make([]float64, n+m),
		move: make([]int8, n+m), isBasic: make([]bool, n+m),
		basic: make([]int32, m), basicValue: make([]float64, m),
		basicLower: make([]float64, m), basicUpper: make([]float64, m),
		rho: f.NewVector(), row: sparse.NewVector(n + m), column: f.NewVector(),
		cross: f.NewVector(), rhs: f.NewVector(), extra: f.NewVector(),
		streams: streams{f.NewUpdateStream(), f.NewUpdateStream(), f.NewStream(), f.NewStream(), f.NewStream()},
		random:  rand.New(rand.NewPCG(1, 2)), //nolint:gosec // perturbations must repeat from run to run
	}
	s.pricer.init(s.a, s.isBasic)
	s.restoreCosts()
	s.restoreBounds()
	s.SetBasis(lp.LogicalBasis(p))
	return s
}

// Trouble explains the last run's status NumericalTrouble.
func (s *Solver) Trouble() string { return s.trouble }

// variables returns the number of columns and logicals.
func (s *Solver) variables() int32 { return int32(s.n + s.m) }

// addColumn adds a multiple of the column of variable j to v.
func (s *Solver) addColumn(v *sparse.Vector, j int32, multiple float64) {
	if int(j) >= s.n {
		v.Add(j-int32(s.n), multiple)
		return
	}
	rows, values := s.a.Column(int(j))
	for k, i := range rows {
		v.Add(i, multiple*values[k])
	}
}
