package primaldual

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/method/sifting"
	"github.com/parplex/parplex/internal/simplex"
	"github.com/parplex/parplex/internal/wide"
)

const testRows, testRanks = 30, 2

// onRanks runs a body on a partitioning problem of 20,000 columns with the given costs.
func onRanks(t *testing.T, cost func(*rand.Rand) float64, body func(*run) error) {
	t.Helper()
	random, b := rand.New(rand.NewPCG(5, 6)), wide.NewBuilder(testRows)
	for range 20_000 {
		first := int32(random.IntN(testRows / 3))
		b.Add(cost(random), 0, math.Inf(1), []int32{first, int32(10 + random.IntN(10)), int32(20 + random.IntN(10))}, nil)
	}
	ones, shards := slices.Repeat([]float64{1}, testRows), b.Finish().Shard().Split(testRanks)
	err := comm.Run(t.Context(), testRanks, func(c comm.Comm) error {
		p := &sifting.Problem{RowLower: ones, RowUpper: ones, All: shards[c.Rank()], Distinct: shards[c.Rank()]}
		r, err := newRun(c, p, &sifting.Options{Control: simplex.NewControl(t.Context()), Tolerance: 1e-9})
		if err != nil {
			return err
		}
		return body(r)
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestNoCombinationBeatsTheChosenOne(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	others := [][]float64{make([]float64, testRows), make([]float64, testRows)}
	for i := range testRows {
		others[0][i] = 60 * random.Float64()
		others[1][i] = 70 - others[0][i]*random.Float64()
	}
	onRanks(t, func(r *rand.Rand) float64 { return 50 + 100*r.Float64() }, func(r *run) error {
		if err := r.findFeasibleDuals(0); err != nil {
			return err
		}
		c := newCombination(r.pool, r.pi, others)
		err := r.improveDuals(others)
		chosen := r.bound
		const grid = 20
		for k := 0; k < grid*grid && err == nil; k++ {
			if alpha := []float64{float64(k/grid) / grid, float64(k%grid) / grid}; alpha[0]+alpha[1] <= 1 {
				err = r.offerDuals(c.duals(alpha))
			}
		}
		if chosen <= 0 || r.bound > chosen {
			t.Errorf("the chosen bound is %v, and the best on a grid %v", chosen, r.bound)
		}
		return err
	})
}

func TestNegativeCostsGetFeasibleDuals(t *testing.T) {
	onRanks(t, func(r *rand.Rand) float64 { return 100*r.Float64() - 50 }, func(r *run) error {
		err := r.findFeasibleDuals(1)
		for pick := range r.pool.Problem.All.Below(r.pi, -1e-8) {
			t.Errorf("column %d violates the duals by %v", pick.Index(), pick.Score)
			break
		}
		return err
	})
}

func TestEachCaseDrawsAboutTheRightNumber(t *testing.T) {
	const size = 3000
	for name, c := range map[string]struct {
		tightShare float64
		getsTight  bool // each subproblem gets all the tight columns
	}{
		"few tight": {0.005, true}, "as many as are common": {0.055, true}, "too many": {0.4, false},
	} {
		cost := func(r *rand.Rand) float64 { return max(0, r.Float64()-c.tightShare) }
		var drawn [testRanks][]int
		onRanks(t, cost, func(r *run) error {
			r.draw.size = size
			err := r.refill()
			tightDrawn := 0.0
			for _, m := range r.sub.Members {
				if drawn[r.comm.Rank()] = append(drawn[r.comm.Rank()], m.Index); m.Cost == 0 {
					tightDrawn++
				}
			}
			if math.Abs(float64(len(r.sub.Members))/size-1) > 0.1 || (tightDrawn > 0.8*20_000*c.tightShare) != c.getsTight {
				t.Errorf("%s: %d columns are drawn, %v of them tight", name, len(r.sub.Members), tightDrawn)
			}
			return err
		})
		if slices.Equal(drawn[0], drawn[1]) {
			t.Errorf("%s: the subproblems are the same", name)
		}
	}
}

func TestPerturbationShrinksToNothing(t *testing.T) {
	p := &sifting.Problem{RowLower: []float64{1, math.Inf(-1)}, RowUpper: []float64{1, 5}}
	rows, last := perturbedRows{problem: p}, math.Inf(1)
	for rows.setWidth(firstWidth); rows.isPerturbed(); rows.shrink() {
		width := rows.upper[0] - rows.lower[0]
		if rows.lower[0] >= 1 || rows.upper[0] <= 1 || width >= last {
			t.Fatalf("the row has become %v to %v", rows.lower[0], rows.upper[0])
		}
		last = width
	}
	if math.IsInf(last, 0) || !slices.Equal(rows.lower, p.RowLower) || !slices.Equal(rows.upper, p.RowUpper) {
		t.Errorf("the rows end as %v and %v", rows.lower, rows.upper)
	}
}
