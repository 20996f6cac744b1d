package presolve_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/presolve"
)

// generator draws small problems from few distinct numbers, so that ties,
// degeneracy and the structure that each rule looks for are all common.
type generator struct {
	*rand.Rand
	dense
}

func (g *generator) pick(values ...float64) float64 { return values[g.IntN(len(values))] }

func (g *generator) coefficient() float64 { return g.pick(1, 1, 1, -1, -1, 2, -2, 3, 0.5, -0.1) }

// randomProblem returns a problem that is usually built around an optimum.
func randomProblem(seed uint64) dense {
	g := generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.drawMatrix(1+g.IntN(12), 1+g.IntN(14))
	for range g.IntN(5) {
		g.addStructure()
	}
	g.drawBoundsAndCosts()
	if g.IntN(5) == 0 {
		g.cols[g.IntN(len(g.cols))].cost += g.coefficient()
		r, shift := &g.rows[g.IntN(len(g.rows))], g.coefficient()
		r.lo, r.hi = r.lo+shift, r.hi+shift
	}
	return g.dense
}

func (g *generator) drawMatrix(m, n int) {
	g.cols, g.rows = make([]col, n), make([]row, m)
	longest := 2 + g.IntN(7)
	for i := range g.rows {
		g.rows[i].values = make([]float64, n)
		for range 1 + g.IntN(longest) {
			g.rows[i].values[g.IntN(n)] = g.coefficient()
		}
	}
}

// addStructure adds a parallel or dependent row, or a parallel or singleton column.
func (g *generator) addStructure() {
	a, b, factor := g.rows[g.IntN(len(g.rows))], g.rows[g.IntN(len(g.rows))], g.coefficient()
	if g.IntN(2) == 0 {
		values, share := make([]float64, len(g.cols)), g.pick(0, 1)
		for j := range values {
			values[j] = factor * (a.values[j] + share*b.values[j])
		}
		g.rows = append(g.rows, row{values: values})
		return
	}
	j, share := g.IntN(len(g.cols)), g.pick(0, 1, 1)
	for i := range g.rows {
		g.rows[i].values = append(g.rows[i].values, share*factor*g.rows[i].values[j])
	}
	if share == 0 {
		g.rows[g.IntN(len(g.rows))].values[len(g.cols)] = factor
	}
	g.cols = append(g.cols, col{})
}

// drawBoundsAndCosts makes a random point optimal, with random duals.
func (g *generator) drawBoundsAndCosts() {
	x := make([]float64, len(g.cols))
	for j := range g.cols {
		c := &g.cols[j]
		x[j] = g.pick(0, 0, 0, 1, 2, -1)
		c.lo, c.hi, c.cost = g.boundsAndDual(x[j], 0.05)
	}
	equations := g.pick(0, 0.3, 0.9)
	for i := range g.rows {
		r := &g.rows[i]
		var activity, y float64
		for j, a := range r.values {
			activity += a * x[j]
		}
		r.lo, r.hi, y = g.boundsAndDual(tidy(activity), equations)
		for j, a := range r.values {
			g.cols[j].cost = tidy(g.cols[j].cost + a*y)
		}
	}
}

// tidy rounds as a model's author would, so that a sum that should vanish does.
func tidy(v float64) float64 { return math.Round(v*1e9) / 1e9 }

// boundsAndDual returns bounds around a value, and a dual that complements them.
func (g *generator) boundsAndDual(value, fixedShare float64) (lo, hi, dual float64) {
	if g.Float64() < fixedShare {
		return value, value, g.pick(0, 1, -1, 2)
	}
	lo, hi = value-g.pick(0, 0, 0, 1, 4, inf, inf), value+g.pick(0, 0, 1, 4, inf, inf, inf)
	switch {
	case lo == value:
		dual = g.pick(0, 1, 2)
	case hi == value:
		dual = -g.pick(0, 1, 2)
	}
	return lo, hi, dual
}

// rescaled returns d with each row and column multiplied by a power of base
// from -2 to 2.
func (d dense) rescaled(seed uint64, base float64) dense {
	random := rand.New(rand.NewPCG(seed, 2))
	scale := func() float64 { return math.Pow(base, float64(random.IntN(5)-2)) }
	scaled := dense{cols: slices.Clone(d.cols)}
	for _, r := range d.rows {
		s := scale()
		r = row{s * r.lo, slices.Clone(r.values), s * r.hi}
		for j := range r.values {
			r.values[j] *= s
		}
		scaled.rows = append(scaled.rows, r)
	}
	for j, c := range d.cols {
		s := scale()
		scaled.cols[j] = col{c.lo / s, c.hi / s, c.cost * s}
		for _, r := range scaled.rows {
			r.values[j] *= s
		}
	}
	return scaled
}

func forSeeds(t *testing.T, seeds uint64, test func(t *testing.T, seed uint64)) {
	t.Helper()
	for seed := range seeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) { test(t, seed) })
	}
}

func TestRandomProblemsKeepTheirAnswers(t *testing.T) {
	forSeeds(t, 4000, func(t *testing.T, seed uint64) {
		p := randomProblem(seed).problem()
		checkReduction(t, p, reduce(t, p))
	})
}

func TestBadlyScaledProblemsKeepTheirAnswers(t *testing.T) {
	forSeeds(t, 2000, func(t *testing.T, seed uint64) {
		p := randomProblem(seed).rescaled(seed, 10).problem()
		checkReduction(t, p, reduce(t, p))
	})
}

func TestPlantedProblemsKeepTheirAnswers(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		t.Run(string(kind), func(t *testing.T) {
			forSeeds(t, 100, func(t *testing.T, seed uint64) {
				p := lptest.Generate(kind, 20, seed).Problem.Minimization()
				checkReduction(t, p, reduce(t, p))
			})
		})
	}
}

func TestRandomProblemsReachEveryRule(t *testing.T) {
	var counts [presolve.RuleCount]int
	for seed := range uint64(2000) {
		reduce(t, randomProblem(seed).problem()).CountRecords(&counts)
	}
	if slices.Min(counts[:]) < 50 {
		t.Errorf("some rule is seldom tested: %v", counts)
	}
}

func TestUnfinishedSolvesRestoreToProperBases(t *testing.T) {
	forSeeds(t, 2000, func(t *testing.T, seed uint64) {
		p := randomProblem(seed).problem()
		r := reduce(t, p)
		if r.Outcome != presolve.Reduced {
			return
		}
		limit := int64(seed % 3)
		small := solve(t, r.Problem, pipeline.Options{IterationLimit: &limit})
		if small.ColValue != nil && small.ColDual != nil { // a certificate lacks one or the other
			checkBasicSolution(t, p, r.Restore(&small.Solution))
		}
	})
}

func TestExtremeEntriesLeaveNoNaN(t *testing.T) {
	forSeeds(t, 2000, func(t *testing.T, seed uint64) {
		p, random := randomProblem(seed).problem(), rand.New(rand.NewPCG(seed, 3))
		for k := range p.A.Value {
			p.A.Value[k] *= []float64{1, 1, 1e-300, 1e300}[random.IntN(4)]
		}
		q := reduce(t, p).Problem
		numbers := slices.Concat(q.A.Value, q.Cost, q.ColLower, q.ColUpper, q.RowLower, q.RowUpper, []float64{q.Offset})
		if slices.ContainsFunc(numbers, math.IsNaN) || slices.Contains(q.A.Value, 0) {
			t.Errorf("the reduced problem is %v", q)
		}
	})
}

func TestReduceIsDeterministicAndLeavesItsInput(t *testing.T) {
	forSeeds(t, 200, func(t *testing.T, seed uint64) {
		p, q := randomProblem(seed).problem(), randomProblem(seed).problem()
		first := reduce(t, p)
		if !reflect.DeepEqual(p, q) {
			t.Error("the problem was changed")
		}
		if !reflect.DeepEqual(first, reduce(t, q)) {
			t.Error("two runs differ")
		}
	})
}
