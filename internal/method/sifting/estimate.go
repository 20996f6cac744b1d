package sifting

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/wide"
)

func rms(v []float64) float64 { return math.Sqrt(kernel.Dot(v, v) / float64(max(1, len(v)))) }

// Estimate sifts with cheap steps in place of pivots. It leaves the subproblem
// with a guess at an optimal basis, and returns a guess at the optimal duals.
// Those steps converge well only if the entries are of one size: if they are not,
// it does nothing and returns nil. Only the rank that leads may call it.
func (s *Subproblem) Estimate(pool *Pool) ([]float64, error) {
	size := BaseSize(s.rows())
	sample, err := pool.Ask(Query{Rule: Random, Count: int(Knob("RS", 2) * float64(size))})
	if err != nil || len(sample) == 0 || !hasUnitEntries(sample) {
		return nil, err
	}
	s.Members = sample
	rowScale := s.rowScale()
	damping = Knob("DA", 0.5)
	m, random := newMultipliers(s.rows(), Knob("K0", 1)*DualScale(sample)/rowScale), rand.New(rand.NewPCG(1, 2)) //nolint:gosec // it must repeat
	for round := 0; ; round++ {
		random.Shuffle(len(s.Members), func(a, b int) { s.Members[a], s.Members[b] = s.Members[b], s.Members[a] })
		s.approximate(m, int(min(Knob("SW", 30), Knob("S0", 5)+Knob("SG", 3)*float64(round))))
		s.keepBest(int(Knob("EK", 0.5) * float64(size)))
		count := int(Knob("EA", 0.5) * float64(size))
		entering, err := pool.Ask(s.lowestQuery(m.pi, count))
		if err != nil {
			return nil, err
		}
		worst, nn := 0.0, 0
		for k := range entering {
			entering[k].Reduced = entering[k].Cost - entering[k].Dot(m.pi)
			worst = min(worst, entering[k].Reduced)
			if entering[k].Reduced < 0 {
				nn++
			}
		}
		res := 0.0
		for i := range m.y {
			res += math.Abs(m.y[i]-m.pi[i]) / m.penalty
		}
		Debug("est %d pen %.3g obj %.8g dual %.8g res %.3g cols %d out %.3g (%d) y %.3g", round, m.penalty, kernel.Dot(m.x, m.problem.Cost), kernel.Dot(m.pi, m.r), res/float64(s.rows()), len(s.Members), worst, nn, rms(m.pi))
		s.Members = append(s.Members, entering...)
		if round+1 >= int(Knob("ER", 15)) || s.options.Control.Stopped() != 0 {
			break
		}
		m.penalty = cmp.Or(math.Sqrt(m.penalty*Knob("K", 1)*rms(m.pi)/rowScale), m.penalty)
	}
	s.guessBasis(m)
	SuitRows(m.pi, s.RowLower, s.RowUpper)
	return m.pi, nil
}

func (s *Subproblem) lowestQuery(duals []float64, count int) Query {
	return Query{Rule: Lowest, Count: count, Exclude: s.indices(), Duals: duals}
}

func hasUnitEntries(columns []Member) bool {
	return !slices.ContainsFunc(columns, func(c Member) bool {
		return slices.ContainsFunc(c.Values, func(v float64) bool { return math.Abs(v) != 1 })
	})
}

// rowScale returns the typical distance of a row's activity from where it must be.
func (s *Subproblem) rowScale() float64 {
	distance := make([]float64, s.rows())
	for i := range distance {
		distance[i] = wide.Home(s.RowLower[i]-s.home.Row(i), s.RowUpper[i]-s.home.Row(i))
	}
	return cmp.Or(rms(distance), 1)
}

// approximate stands in for Solve, with so many steps.
func (s *Subproblem) approximate(m *multipliers, steps int) {
	m.load(s.assemble(), s.Members)
	for range steps {
		m.step()
	}
	for k := range s.Members {
		c := &s.Members[k]
		c.Value, c.Reduced = m.x[k], c.Cost-c.Dot(m.pi)
	}
}

// guessBasis makes basic the rows that are within their bounds, and then the
// columns that are deepest within theirs, or else have the least reduced cost.
func (s *Subproblem) guessBasis(m *multipliers) {
	room := s.rows()
	s.Solution.RowBasis = make([]lp.BasisStatus, room)
	for i, r := range m.r {
		switch {
		case r == m.problem.RowLower[i]:
		case r == m.problem.RowUpper[i]:
			s.Solution.RowBasis[i] = lp.AtUpper
		default:
			s.Solution.RowBasis[i] = lp.Basic
			room--
		}
	}
	depth := func(c *Member) float64 { return min(c.Value-c.Lower, c.Upper-c.Value) }
	slices.SortStableFunc(s.Members, func(a, b Member) int {
		return cmp.Or(cmp.Compare(depth(&b), depth(&a)), cmp.Compare(math.Abs(a.Reduced), math.Abs(b.Reduced)))
	})
	for k := range s.Members {
		switch c := &s.Members[k]; {
		case k < room:
			c.Status = lp.Basic
		case c.Upper-c.Value < c.Value-c.Lower:
			c.Status = lp.AtUpper
		}
	}
}

// DualScale returns the size of the duals that would pay for some columns, or 1.
func DualScale(columns []Member) float64 {
	var cost, entries float64
	for k := range columns {
		cost += math.Abs(columns[k].Cost)
		for _, v := range columns[k].Values {
			entries += math.Abs(v)
		}
	}
	if cost == 0 || entries == 0 {
		return 1
	}
	return cost / entries
}
