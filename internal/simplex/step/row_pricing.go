package step

import (
	"slices"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// RowPricing chooses the leaving row of the dual method. A row's merit is its
// squared infeasibility over its weight, the squared length of its dual edge.
//
// Under steepest edge (Forrest and Goldfarb 1992) the weight of row i is
// ‖B⁻ᵀe_i‖², and with τ = B⁻¹ρ a pivot on row r changes it by
//
//	w_i += (â_i/â_r)² w_r - 2 (â_i/â_r) τ_i
//
// Devex (Harris 1973) saves the solve for τ. It measures the pivot rows on a
// reference set of variables only, and keeps the larger of w_i and the first term.
type RowPricing struct {
	Candidates
	Rule   Pricing // never AutoPricing
	Weight []float64

	state       *State
	scratch     []float64
	inReference []bool
}

// minRowWeight keeps a weight that rounding has eaten from winning every choice.
const minRowWeight = 1e-4

// Start sets every weight to 1, with the basic variables as the reference set.
func (p *RowPricing) Start(s *State, rule Pricing) {
	p.state, p.Rule = s, rule
	p.Init(s.M)
	p.resetWeights()
}

func (p *RowPricing) resetWeights() {
	p.Weight = sparse.Filled(p.Weight, p.state.M, 1)
	p.inReference = append(p.inReference[:0], p.state.IsBasic...)
}

// InReference reports whether variable j is in the reference set of the Devex
// weights, for a method whose pivot row is not ordered by variable.
func (p *RowPricing) InReference(j int32) bool { return p.inReference[j] }

// Permute follows a sorting of the basis. Origin gives each former position.
func (p *RowPricing) Permute(origin []int32) {
	if p.Weight == nil {
		return
	}
	p.scratch = sparse.Resize(p.scratch, len(origin))
	for r, old := range origin {
		p.scratch[r] = p.Weight[old]
	}
	p.Weight, p.scratch = p.scratch, p.Weight
}

// RateAll computes every merit.
func (p *RowPricing) RateAll() {
	s := p.state
	kernel.RowMerits(p.Merit, s.BasicValue, s.BasicLower, s.BasicUpper, p.Weight, s.Tolerance)
	p.ChangedMany()
}

// Rate computes the merits of some positions.
func (p *RowPricing) Rate(positions ...int32) {
	s := p.state
	value := s.BasicValue
	lower, upper, weight := s.BasicLower[:len(value)], s.BasicUpper[:len(value)], p.Weight[:len(value)]
	for _, r := range positions {
		merit := 0.0
		if v := Greater(lower[r]-value[r], value[r]-upper[r]); v > s.Tolerance {
			merit = v * v / weight[r]
		}
		p.Set(r, merit)
	}
}

// RateAlong computes the merits of the rows that changed along some vectors.
func (p *RowPricing) RateAlong(vectors ...*sparse.Vector) {
	for _, v := range vectors {
		if v.IsDense() {
			p.RateAll()
			return
		}
	}
	for _, v := range vectors {
		p.Rate(v.Index...)
	}
}

// Choose returns the row of greatest merit that is not rejected, or None.
func (p *RowPricing) Choose() int32 {
	for {
		r := p.Best()
		if r == None || !p.state.Guard.IsRejected(p.state.Basic[r]) {
			return r
		}
		p.Set(r, 0)
	}
}

// ChooseSeveral is Several without the rejected rows.
func (p *RowPricing) ChooseSeveral(out []int32, count int) []int32 {
	isRejected := func(r int32) bool { return p.state.Guard.IsRejected(p.state.Basic[r]) }
	for {
		out = p.Several(out, count)
		at := slices.IndexFunc(out, isRejected)
		if at < 0 {
			return out
		}
		p.Set(out[at], 0)
	}
}

// Confirm replaces the steepest-edge weight of row r by the true one, and
// reports whether its choice stands. If not, the row is rated again.
func (p *RowPricing) Confirm(r int32, rho *sparse.Vector) bool {
	if p.Rule != SteepestEdge {
		return true
	}
	old := p.Weight[r]
	if p.Weight[r] = rho.Dot(rho); old < trustedShare*p.Weight[r] {
		p.Rate(r)
		return false
	}
	return true
}

// ReferenceNorm returns the squared length on the reference set of a part of
// the pivot row, that of the variables from first on.
func (p *RowPricing) ReferenceNorm(row *sparse.Vector, first int32) float64 {
	inReference, isBasic, sum := p.inReference[first:], p.state.IsBasic[first:], 0.0
	for _, k := range row.Index {
		if inReference[k] && !isBasic[k] {
			sum += row.Value[k] * row.Value[k]
		}
	}
	return sum
}

// DevexWeight returns the true weight of row r from its ReferenceNorm.
func (p *RowPricing) DevexWeight(r int32, referenceNorm float64) float64 {
	if p.inReference[p.state.Basic[r]] {
		referenceNorm++
	}
	return Greater(referenceNorm, 1)
}

// Update carries the weights over a pivot on row r, whose true weight is given,
// and whose variables are already exchanged. Only steepest edge reads cross, τ.
func (p *RowPricing) Update(r int32, weight float64, column, cross *sparse.Vector) {
	pivot := column.Value[r]
	scaled := weight / (pivot * pivot)
	switch {
	case p.Rule == SteepestEdge:
		updateSteepestEdge(p.Weight, column, cross.Value, scaled, -2/pivot, minRowWeight)
		p.Weight[r] = Greater(scaled, minRowWeight)
	case p.Rule == Dantzig:
	case p.Weight[r] > devexDrift*weight || weight > devexDrift*p.Weight[r]:
		p.resetWeights()
		p.RateAll()
	default:
		updateDevex(p.Weight, column, scaled)
		p.Weight[r] = Greater(scaled, 1)
	}
}
