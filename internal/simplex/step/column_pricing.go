package step

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// ColumnPricing chooses the entering variable of the primal method. Its merit
// is its squared dual infeasibility over its weight, the squared length of its
// edge on a reference set of variables.
//
// Under steepest edge (Goldfarb and Reid 1977, projected as by Forrest and
// Goldfarb 1992), let v be the part of â in the reference set. A pivot on
// variable q changes the weights by
//
//	w_j += (α_j/α_q)² w_q - 2 (α_j/α_q) a_j·B⁻ᵀv
//
// Devex keeps the larger of w_j and the first term, which saves a solve and a
// second PRICE. The reference set starts as the nonbasic variables, so that all
// weights are 1 whatever the basis.
type ColumnPricing struct {
	Candidates
	Rule        Pricing // never AutoPricing
	Weight      []float64
	InReference []bool

	state *State
	cost  edgeCost
}

// edgeCost counts the entries of B⁻ᵀv, and those of ρ and α, over some pivots.
type edgeCost struct{ pivots, cross, row int }

const (
	// minColumnWeight keeps an edge that hardly shows in the reference set from
	// winning every choice.
	minColumnWeight = 1e-2
	// freePreference favours free variables: once basic, they never leave.
	freePreference = 100
	// Devex is the faster rule when, over costPivots pivots or more, B⁻ᵀv has
	// had dearCross times the entries of ρ and α.
	costPivots, dearCross = 200, 2
)

// Start sets every weight to 1, with the nonbasic variables as the reference set.
func (p *ColumnPricing) Start(s *State, rule Pricing) {
	p.state, p.Rule, p.cost = s, rule, edgeCost{}
	p.Init(s.N + s.M)
	p.ResetWeights()
}

// NoteCost takes the entries of a steepest-edge pivot's B⁻ᵀv, and of its ρ and α.
func (p *ColumnPricing) NoteCost(cross, row int) {
	p.cost = edgeCost{p.cost.pivots + 1, p.cost.cross + cross, p.cost.row + row}
}

// IsDear reports whether steepest edge has lately cost more than it is worth.
// Its extra solve can be dense while the pivot rows are hyper-sparse. It then
// buys little, since a pivot changes few weights and Devex's stay good.
func (p *ColumnPricing) IsDear() bool {
	cost := p.cost
	if cost.pivots < costPivots {
		return false
	}
	p.cost = edgeCost{}
	return cost.cross > dearCross*cost.row
}

// ResetWeights renews the reference set.
func (p *ColumnPricing) ResetWeights() {
	isBasic := p.state.IsBasic
	p.Weight = sparse.Filled(p.Weight, len(isBasic), 1)
	p.InReference = sparse.Resize(p.InReference, len(isBasic))
	for j, basic := range isBasic {
		p.InReference[j] = !basic
	}
}

// RateAll computes every merit.
func (p *ColumnPricing) RateAll() {
	s := p.state
	kernel.ColumnMerits(p.Merit, s.Reduced, s.Move, p.Weight, s.Tolerance)
	p.ChangedMany()
	p.Rate()
}

// RateAlong computes the merits of the variables that changed along a row.
func (p *ColumnPricing) RateAlong(row *sparse.Vector) {
	if row.IsDense() {
		p.RateAll()
	} else {
		p.Rate(row.Index...)
	}
}

// Rate computes the merits of some variables, and of the free ones.
func (p *ColumnPricing) Rate(variables ...int32) {
	s := p.state
	reduced := s.Reduced
	move, weight := s.Move[:len(reduced)], p.Weight[:len(reduced)]
	for _, j := range variables {
		merit := 0.0
		if v := -float64(move[j]) * reduced[j]; v > s.Tolerance {
			merit = v * v / weight[j]
		}
		p.Set(j, merit)
	}
	for _, j := range s.Free {
		merit := 0.0
		if d := reduced[j]; math.Abs(d) > s.Tolerance {
			merit = freePreference * d * d / weight[j]
		}
		p.Set(j, merit)
	}
}

// Choose returns the variable of greatest merit that is not rejected, or None.
func (p *ColumnPricing) Choose() int32 {
	for {
		q := p.Best()
		if q == None || !p.state.Guard.IsRejected(q) {
			return q
		}
		p.Set(q, 0)
	}
}

// Edge is what a pivot column says of its variable.
type Edge struct {
	Reduced, Weight float64
}

// Measure computes the true reduced cost and weight of variable q from its
// pivot column. Unless projected is nil, it receives v.
func (p *ColumnPricing) Measure(q int32, column, projected *sparse.Vector) Edge {
	s, inReference := p.state, p.InReference
	basic, cost, values := s.Basic, s.Cost[:len(inReference)], column.Value
	reduced, length := cost[q], 0.0
	for _, r := range column.Index {
		j, v := basic[r], values[r]
		reduced -= cost[j] * v
		length += v * v * indicator(inReference[j])
	}
	if projected != nil {
		p.project(column, projected)
	}
	switch length += indicator(inReference[q]); p.Rule {
	case Dantzig:
		return Edge{reduced, 1}
	case Devex:
		return Edge{reduced, Greater(length, 1)}
	default:
		return Edge{reduced, Greater(length, minColumnWeight)}
	}
}

func (p *ColumnPricing) project(column, projected *sparse.Vector) {
	projected.Clear()
	list, count := projected.Index[:len(column.Index)], 0
	basic, inReference := p.state.Basic, p.InReference
	for _, r := range column.Index {
		list[count] = r
		if inReference[basic[r]] {
			count++
		}
	}
	projected.Index = list[:count]
	for _, r := range projected.Index {
		projected.Value[r] = column.Value[r]
	}
}

// indicator is written so that it compiles without a branch.
func indicator(b bool) float64 {
	var one uint8
	if b {
		one = 1
	}
	return float64(one)
}

// HasDrifted reports whether an estimated Devex weight was so far above the
// true one that the reference set should be renewed after the pivot.
func (p *ColumnPricing) HasDrifted(estimate float64, edge Edge) bool {
	return p.Rule == Devex && estimate > devexDrift*edge.Weight
}

// Confirm takes the true edge of variable q, and reports whether its choice
// stands. If not, the variable is rated again.
func (p *ColumnPricing) Confirm(q int32, edge Edge) bool {
	s := p.state
	flattered := p.Rule == SteepestEdge && p.Weight[q] < trustedShare*edge.Weight
	s.Reduced[q], p.Weight[q] = edge.Reduced, edge.Weight
	if flattered || !s.IsAttractive(q, edge.Reduced) {
		p.Rate(q)
		return false
	}
	return true
}

// IsAttractive reports whether variable q, with the given reduced cost, can
// move so as to improve the objective.
func (s *State) IsAttractive(q int32, reduced float64) bool {
	if s.IsFree(q) && !s.IsBasic[q] {
		return math.Abs(reduced) > s.Tolerance
	}
	return float64(s.Move[q])*reduced < -s.Tolerance
}

// UpdateOutside is Update for the weights of columns outside the State, given
// their entries of the pivot row and their products.
func (p *ColumnPricing) UpdateOutside(q int32, pivot float64, weight, row, product []float64) {
	scaled := p.Weight[q] / (pivot * pivot)
	switch p.Rule {
	case SteepestEdge:
		kernel.SteepestEdge(weight, row, product, scaled, -2/pivot, minColumnWeight)
	case Devex:
		kernel.Devex(weight, row, scaled)
	}
}

// Update carries the weights over a pivot along row, in which q enters and
// leaving leaves. Only steepest edge reads product, which holds a_j·B⁻ᵀv.
func (p *ColumnPricing) Update(q, leaving int32, pivot float64, row *sparse.Vector, product []float64) {
	scaled := p.Weight[q] / (pivot * pivot)
	switch p.Rule {
	case SteepestEdge:
		updateSteepestEdge(p.Weight, row, product, scaled, -2/pivot, minColumnWeight)
		p.Weight[leaving] = Greater(scaled, minColumnWeight)
	case Devex:
		updateDevex(p.Weight, row, scaled)
		p.Weight[leaving] = Greater(scaled, 1)
	}
}
