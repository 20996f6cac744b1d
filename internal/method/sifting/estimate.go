package sifting

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/wide"
)

// While the columns change fast, steps on any one set of them are wasted. So each
// round of an estimate makes stepGrowth more steps than the last, up to maxSteps.
const stepGrowth, maxSteps = 5, 100

// An estimate is good enough once fewer than one in settledShare of a batch
// price out, and it has made a step for each row, up to enoughSteps, which costs
// less than the pivots that it saves. It ends after maxEstimateRounds in any case.
const settledShare, enoughSteps, maxEstimateRounds = 10, 2000, 60

// Estimate sifts with cheap steps in place of pivots. It leaves the subproblem
// with a guess at an optimal basis, and returns a guess at the optimal duals.
// Those steps converge well only if the entries are of one size: if they are not,
// it does nothing and returns nil. The steps do not count as iterations, but there
// are no more of them than iterations are left. Only the rank that leads may call it.
func (s *Subproblem) Estimate(pool *Pool) ([]float64, error) {
	batch, control := BaseBatch(s.rows()), s.options.Control
	allowed := int(min(control.IterationLimit-control.Iterations, maxEstimateRounds*maxSteps))
	if allowed <= 0 {
		return nil, nil
	}
	sample, err := unitSample(pool, batch)
	if err != nil || len(sample) == 0 && !s.isStopped() {
		return nil, err
	}
	s.Members = sample
	rowScale, random := s.rowScale(), rand.New(rand.NewPCG(1, 2)) //nolint:gosec // the order must repeat from run to run
	m := newMultipliers(s.rows(), DualScale(sample)/rowScale)
	for round := 1; round <= maxEstimateRounds && m.steps < allowed && !s.isStopped(); round++ {
		random.Shuffle(len(s.Members), func(a, b int) { s.Members[a], s.Members[b] = s.Members[b], s.Members[a] })
		if s.approximate(m, min(round*stepGrowth, maxSteps, allowed-m.steps)); s.isStopped() {
			break
		}
		s.keepBest(batch)
		entering, err := pool.Ask(s.lowestQuery(m.pi, batch))
		if err != nil {
			return nil, err
		}
		violated := s.admit(entering, m.pi)
		s.reportEstimate(m)
		if violated*settledShare < batch && m.steps >= min(s.rows(), enoughSteps) {
			break
		}
		// The penalty turns an error in a row into one in its dual, so it follows their sizes.
		m.penalty = cmp.Or(math.Sqrt(m.penalty*rms(m.pi)/rowScale), m.penalty)
	}
	if s.isStopped() { // the guess would only be thrown away
		s.Members, s.Solution.RowBasis = nil, slices.Repeat([]lp.BasisStatus{lp.Basic}, s.rows())
		return make([]float64, s.rows()), nil
	}
	s.guessBasis(m)
	s.Rough = 2*s.countEquations() > s.rows() // inequalities forgive a wrong guess
	SuitRows(m.pi, s.RowLower, s.RowUpper)
	return m.pi, nil
}

// EstimatePhase names the reports of an estimate, which have no basis.
const EstimatePhase = "estimate"

// reportEstimate gives the objective of the approximate point, its distance from the
// rows, and how far the members violate its duals.
func (s *Subproblem) reportEstimate(m *multipliers) {
	report := s.options.Control.Report
	if report == nil {
		return
	}
	now := step.Progress{Phase: EstimatePhase, Objective: m.problem.Offset + kernel.Dot(m.problem.Cost, m.x)}
	for i, y := range m.y {
		now.PrimalInfeasibility += math.Abs(y-m.pi[i]) / m.penalty
	}
	for k := range s.Members {
		now.DualInfeasibility += max(0, -s.Members[k].slack())
	}
	report(now)
}

// unitSample returns random columns if their entries are all ±1. A glance at the first
// few spares a dense problem the rest, which could be all of it.
func unitSample(pool *Pool, batch int) (sample []Member, err error) {
	const glance, sampleBatches = 16, 4 // enough batches to cover nearly every row
	for _, count := range [...]int{glance, sampleBatches * batch} {
		if sample, err = pool.Ask(Query{Rule: Random, Count: count}); err != nil || !hasUnitEntries(sample) {
			return nil, err
		}
	}
	return sample, nil
}

// admit adds columns with their reduced costs under some duals, and counts those that violate them.
func (s *Subproblem) admit(columns []Member, duals []float64) (violated int) {
	for _, c := range columns {
		if c.Reduced = c.Cost - c.Dot(duals); c.slack() < 0 {
			violated++
		}
		s.Members = append(s.Members, c)
	}
	return violated
}

func rms(v []float64) float64 { return math.Sqrt(kernel.Dot(v, v) / float64(max(1, len(v)))) }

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

func (s *Subproblem) countEquations() (count int) {
	for i, lower := range s.RowLower {
		if lower == s.RowUpper[i] {
			count++
		}
	}
	return count
}

// approximate stands in for Solve, with so many steps.
func (s *Subproblem) approximate(m *multipliers, steps int) {
	m.load(s.assemble(), s.Members)
	for k := 0; k < steps && !s.isStopped(); k++ {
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
		switch r {
		case m.problem.RowLower[i]:
		case m.problem.RowUpper[i]:
			s.Solution.RowBasis[i] = lp.AtUpper
		default:
			s.Solution.RowBasis[i] = lp.Basic
			room--
		}
	}
	order, unsorted := make([]ranked, len(s.Members)), slices.Clone(s.Members)
	for k := range order {
		c := &s.Members[k]
		order[k] = ranked{-min(c.Value-c.Lower, c.Upper-c.Value), math.Abs(c.Reduced), k}
	}
	slices.SortFunc(order, compareRanked)
	for k, next := range order {
		s.Members[k] = unsorted[next.member]
	}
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
