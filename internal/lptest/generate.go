package lptest

// Each problem is built around its own proof: first the point, the duals or the
// ray are drawn, and then bounds and costs that suit them. All data are small
// integers, so the proof is exact.

import (
	"math"
	"math/rand/v2"

	"github.com/parplex/parplex/internal/lp"
)

// Case is a problem with its answer.
type Case struct {
	Problem *lp.Problem
	// Answer has the status, the optimum and a certificate, but no basis.
	Answer *lp.Solution
}

// Kind is a trait that a generated problem is built to have.
type Kind string

// The kinds. Any of them may also have empty rows and columns, an offset, and
// either sense.
const (
	Mixed          Kind = "mixed"
	Degenerate     Kind = "degenerate"
	Free           Kind = "free"
	Boxed          Kind = "boxed"
	Ranged         Kind = "ranged"
	RankDeficient  Kind = "rank-deficient"
	BadlyScaled    Kind = "badly-scaled"
	Hollow         Kind = "hollow" // many empty rows and columns
	NoRows         Kind = "no-rows"
	Infeasible     Kind = "infeasible"
	Unbounded      Kind = "unbounded"
	BothInfeasible Kind = "both-infeasible" // the dual is infeasible too
)

// Kinds lists every kind.
func Kinds() []Kind {
	return []Kind{
		Mixed, Degenerate, Free, Boxed, Ranged, RankDeficient, BadlyScaled, Hollow, NoRows,
		Infeasible, Unbounded, BothInfeasible,
	}
}

// badScale is the greatest binary exponent of a BadlyScaled row or column, which
// spreads the coefficients over twelve orders of magnitude.
const badScale = 10

// Generate returns a problem of the given kind with up to size rows and up to
// size columns, or 2 if size is less. Equal arguments give equal problems.
func Generate(kind Kind, size int, seed uint64) Case {
	g := newGenerator(kind, max(size, 2), seed)
	switch kind {
	case Infeasible, BothInfeasible:
		g.plantContradiction()
	case Unbounded:
		g.plantUnboundedness()
	default:
		g.plantOptimum()
	}
	c := g.finish()
	if kind == BadlyScaled {
		c = c.Rescale(g.Uint64(), badScale)
	}
	if g.chance(0.3) {
		c = c.Negate()
	}
	return c.Permute(g.Uint64())
}

// generator builds a minimisation with a dense matrix.
type generator struct {
	*rand.Rand
	kind       Kind
	a          [][]float64 // by rows
	cost       []float64
	rows, cols []variable
	answer     lp.Solution
}

// variable is a column's value or a row's activity, with its bounds.
type variable struct{ value, lower, upper float64 }

func newRand(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 0)) }

func newGenerator(kind Kind, size int, seed uint64) *generator {
	g := &generator{Rand: newRand(seed), kind: kind}
	m, n := 1+g.IntN(size), 1+g.IntN(size)
	switch kind {
	case NoRows:
		m, n = 0, n-1
	case RankDeficient, BothInfeasible:
		m, n = max(m, 2), max(n, 2)
	default:
	}
	g.rows, g.cols, g.cost = make([]variable, m), make([]variable, n), make([]float64, n)
	g.drawMatrix()
	return g
}

func (g *generator) chance(p float64) bool { return g.Float64() < p }

// positive and nonzero draw integers of magnitude 1 to limit.
func (g *generator) positive(limit int) float64 { return float64(1 + g.IntN(limit)) }

func (g *generator) nonzero(limit int) float64 { return float64(1-2*g.IntN(2)) * g.positive(limit) }

// vector draws integers, each of which is nonzero with the given chance.
func (g *generator) vector(size int, density float64, limit int) []float64 {
	v := make([]float64, size)
	for k := range v {
		if g.chance(density) {
			v[k] = g.nonzero(limit)
		}
	}
	return v
}

func (g *generator) drawMatrix() {
	n := len(g.cols)
	density := (1.5 + 4*g.Float64()) / float64(max(n, 6))
	if g.kind == Hollow {
		density /= 4
	}
	limit := 1 + g.IntN(9)
	for i := range g.rows {
		row := g.vector(n, density, limit)
		if g.kind == RankDeficient && i > 0 && 2*i >= len(g.rows)-1 {
			first, second := g.a[g.IntN(i)/2], g.a[g.IntN(i)/2]
			u, v := g.nonzero(2), float64(g.IntN(3))
			for j := range row {
				row[j] = u*first[j] + v*second[j]
			}
		}
		g.a = append(g.a, row)
	}
}

// drawPoint draws values, and bounds that they and their activities satisfy.
func (g *generator) drawPoint() {
	density := 0.7
	if g.kind == Degenerate {
		density = 0.2
	}
	x := g.vector(len(g.cols), density, 9)
	for j := range g.cols {
		g.cols[j] = g.surround(x[j])
		switch {
		case g.kind == Free && g.chance(0.6):
			g.cols[j].lower, g.cols[j].upper = math.Inf(-1), math.Inf(1)
		case g.kind == Boxed:
			g.box(&g.cols[j])
		}
	}
	for i, r := range g.times(x) {
		g.rows[i] = g.surround(r)
		switch {
		case g.kind == RankDeficient && g.chance(0.8):
			g.rows[i] = variable{r, r, r}
		case g.kind == Ranged:
			g.box(&g.rows[i])
		}
	}
}

// surround draws bounds for a value: each is missing, active or slack.
func (g *generator) surround(value float64) variable {
	distance := func() float64 {
		switch {
		case g.chance(0.4):
			return math.Inf(1)
		case g.chance(0.55) || (g.kind == Degenerate && g.chance(0.7)):
			return 0
		default:
			return g.positive(9)
		}
	}
	return variable{value, value - distance(), value + distance()}
}

// box makes both bounds finite and distinct.
func (g *generator) box(v *variable) {
	v.lower = max(v.lower, v.value-g.positive(9))
	v.upper = min(v.upper, v.value+g.positive(9))
	if v.lower == v.upper {
		v.upper += g.positive(9)
	}
}

// times returns Ax.
func (g *generator) times(x []float64) []float64 {
	r := make([]float64, len(g.rows))
	for i, row := range g.a {
		r[i] = dot(row, x)
	}
	return r
}

// transposeTimes returns Aᵀy.
func (g *generator) transposeTimes(y []float64) []float64 {
	z := make([]float64, len(g.cols))
	for i, row := range g.a {
		for j, a := range row {
			z[j] += a * y[i]
		}
	}
	return z
}

func dot(a, b []float64) float64 {
	total := 0.0
	for k, v := range a {
		total += v * b[k]
	}
	return total
}

func (g *generator) finish() Case {
	p := &lp.Problem{A: Matrix(len(g.cols), g.a...), Cost: g.cost}
	if g.chance(0.3) {
		p.Offset = g.nonzero(20)
	}
	s := &g.answer
	s.ColValue, p.ColLower, p.ColUpper = split(g.cols)
	s.RowValue, p.RowLower, p.RowUpper = split(g.rows)
	if s.Status == lp.Infeasible {
		s.ColValue, s.RowValue = nil, nil
	} else {
		s.Objective = dot(p.Cost, s.ColValue) + p.Offset
	}
	return Case{p, s}
}

func split(variables []variable) (value, lower, upper []float64) {
	n := len(variables)
	value, lower, upper = make([]float64, n), make([]float64, n), make([]float64, n)
	for k, v := range variables {
		value[k], lower[k], upper[k] = v.value, v.lower, v.upper
	}
	return value, lower, upper
}
