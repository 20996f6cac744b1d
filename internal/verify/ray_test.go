package verify_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/verify"
)

var scales = vector{5e-324, 1e-200, 1, 1e200, 1e308}

func TestFarkasRay(t *testing.T) {
	p := minimize(vector{0, 0, 0}, []bounds{free, free, free},
		row{vector{1, -1, 0}, 1, inf}, row{vector{1, -1, 0}, -inf, 0}, row{vector{0, 0, 1}, 0, inf})
	for _, s := range scales {
		accept(t, p, claimInfeasible(s, -s, 0))
		refuse(t, p, claimInfeasible(-s, s, 0), "row 0: the Farkas multiplier")
		refuse(t, p, claimInfeasible(s, 0, 0), "column 0")
	}
	accept(t, p, claimInfeasible(1, -1+1e-15, 1e-14))
	accept(t, p, claimInfeasible(1, -1, -1e-14))
	refuse(t, p, claimInfeasible(1, -1+1e-9, 0), "column 0")
	refuse(t, p, claimInfeasible(1, -1, 1e-6), "column 2")
	refuse(t, p, claimInfeasible(0, 0, 0), "no contradiction")
	refuse(t, p, claimInfeasible(1, -1, math.NaN()), "row 2")
}

func TestCrossedBoundsNeedNoRay(t *testing.T) {
	accept(t, minimize(vector{0}, []bounds{{1, 0}}), claimInfeasible())
	accept(t, minimize(vector{0}, []bounds{free}, row{vector{1}, 2, 1}), claimInfeasible(0))
}

func TestRoundingIsNoContradiction(t *testing.T) {
	decimal := minimize(vector{0, 0}, []bounds{{0.1, 0.1}, {0.2, 0.2}}, row{vector{1, 1}, 0.3, 0.3})
	refuse(t, decimal, claimInfeasible(-1), "no contradiction")

	tinyEntry := minimize(vector{0, 0}, []bounds{{0, 0}, nonnegative}, row{vector{1, 1e-20}, 1, inf})
	refuse(t, tinyEntry, claimInfeasible(1), "column 1")

	// The first two rows cancel, and their terms would hide the third's residue.
	hiding := minimize(vector{0, 0}, []bounds{free, free},
		row{vector{1, -1}, 0, inf}, row{vector{-1, 1}, 0, inf}, row{vector{1, 0}, 1, inf})
	for _, dust := range (vector{1e-12, 1e-17, 1e-40}) {
		refuse(t, hiding, claimInfeasible(1, 1, dust), "no contradiction")
	}
}

func TestImprovingRay(t *testing.T) {
	p := minimize(vector{-1, 0, 0}, []bounds{nonnegative, nonnegative, {0, 1}}, row{vector{1, -1, 1}, -inf, 1})
	origin := vector{0, 0, 0}
	for _, s := range scales {
		accept(t, p, claimUnbounded(p, origin, vector{s, s, 0}))
		refuse(t, p, claimUnbounded(p, origin, vector{-s, -s, 0}), "column 0: the ray moves it")
		refuse(t, p, claimUnbounded(p, origin, vector{s, 0, 0}), "row 0: the ray moves it")
		refuse(t, p, claimUnbounded(p, origin, vector{0, s, 0}), "does not improve")
	}
	accept(t, p, claimUnbounded(p, origin, vector{1, 1 - 1e-15, 1e-14}))
	refuse(t, p, claimUnbounded(p, origin, vector{1, 1 - 1e-9, 0}), "row 0")
	refuse(t, p, claimUnbounded(p, origin, origin), "does not improve")
	refuse(t, p, claimUnbounded(p, vector{2, 0, 0}, vector{1, 1, 0}), "row 0: the activity 2 is above")
	p.Maximize = true
	refuse(t, p, claimUnbounded(p, origin, vector{1, 1, 0}), "does not improve")
}

func TestRoundingIsNoImprovement(t *testing.T) {
	p := minimize(vector{0, 0, -1}, []bounds{free, free, free}, row{vector{1, -1, 1}, -inf, 1}, row{vector{1, -1, 0}, 0, inf})
	for _, dust := range (vector{1e-12, 1e-17, 1e-40}) {
		refuse(t, p, claimUnbounded(p, vector{0, 0, 0}, vector{1, 1, dust}), "does not improve")
	}
}

// blur adds errors of the given size to every entry, relative to the largest.
func blur(v vector, size float64, random *rand.Rand) vector {
	largest := 0.0
	for _, x := range v {
		largest = max(largest, math.Abs(x))
	}
	blurred := make(vector, len(v))
	for k, x := range v {
		blurred[k] = x + size*largest*(2*random.Float64()-1)
	}
	return blurred
}

func TestRaysSurviveRoundingErrors(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for seed := range uint64(300) {
		c := lptest.Generate(lptest.Infeasible, 12, seed)
		accept(t, c.Problem, claimInfeasible(blur(c.Answer.Farkas, 1e-14, random)...))
		c = lptest.Generate(lptest.Unbounded, 12, seed)
		c.Answer.Ray = blur(c.Answer.Ray, 1e-14, random)
		accept(t, c.Problem, c.Answer)
	}
}

// Entries of -1, 0 and 1 often cancel exactly in small problems, which leaves the
// verdict to the errors that are added.
func TestNoRayRefutesAnOptimum(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	draw := func(size int) vector {
		v := make(vector, size)
		for k := range v {
			v[k] = float64(random.IntN(3) - 1)
		}
		return blur(v, math.Pow(10, -8-12*random.Float64()), random)
	}
	for seed := range uint64(1500) {
		c := lptest.Generate([]lptest.Kind{lptest.RankDeficient, lptest.Free, lptest.Degenerate}[seed%3], 4, seed)
		p := c.Problem
		for range 20 {
			for _, s := range []*lp.Solution{claimInfeasible(draw(p.Rows())...), claimUnbounded(p, c.Answer.ColValue, draw(p.Cols()))} {
				if _, err := verify.Check(p, s); err == nil {
					t.Fatalf("seed %d: accepted %+v", seed, s)
				}
			}
		}
	}
}
