package tableau

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/generate"
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/simplex/step"
)

// pivotEagerly is the textbook's pivot, on a tableau by columns.
func pivotEagerly(columns [][]float64, r, q int) {
	pivotColumn := slices.Clone(columns[q])
	clear(columns[q])
	columns[q][r] = 1
	for _, column := range columns {
		multiple := column[r] / pivotColumn[r]
		for i, v := range pivotColumn {
			column[i] -= multiple * v
		}
		column[r] = multiple
	}
}

func TestHeldPivotsMatchEagerOnes(t *testing.T) {
	const rows, cols, delay = 310, 70, 7
	for _, density := range []float64{0.005, 1} {
		random := rand.New(rand.NewPCG(1, 2))
		b, want := newBlock(rows, cols, delay), make([][]float64, cols)
		for j := range want {
			for i := range rows {
				if i == j || random.Float64() < density {
					b.storedColumn(j)[i] = random.NormFloat64() * 20 // pivots on both sides of largePivot
				}
			}
			want[j] = slices.Clone(b.storedColumn(j))
		}
		column, row := make([]float64, rows), make([]float64, cols)
		for range 60 {
			q := random.IntN(cols)
			b.column(column, q)
			r := kernel.ArgMaxAbs(column)
			b.row(row, r)
			if b.pivot(r, q, column, row); b.isFull() {
				b.flush(nil)
			}
			pivotEagerly(want, r, q)
		}
		b.flush(func(j int, got []float64) {
			if !slices.EqualFunc(got, want[j], near) {
				t.Fatalf("density %g: column %d is %v, want %v", density, j, got, want[j])
			}
		})
	}
}

func TestSumsOfSquaresIgnoreTheGrouping(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, size := range []float64{0.1, 1, 1e3, 1e6} {
		x := make([]float64, 1000)
		for i := range x {
			x[i] = size * random.NormFloat64()
		}
		want := cutSquares(sumSquares(x))
		if exact := cutSquares(kernel.Dot(x, x)); math.Abs(want-exact) > 1e-3*exact {
			t.Errorf("the sum is %v, want about %v", want, exact)
		}
		for cut := 1; cut < len(x); cut += 37 {
			if got := cutSquares(sumSquares(x[cut:]) + sumSquares(x[:cut])); got != want {
				t.Fatalf("cut at %d, the sum is %v and not %v", cut, got, want)
			}
		}
	}
}

func TestTheSketchFollowsTheEdges(t *testing.T) {
	p := generated(generate.Packing(80, 300, 1, 1))
	err := onRanks(t, p, 1, func(e *engine) {
		e.Control.IterationLimit = 100
		e.SolvePrimal(e)
		// The reference set is the columns, which were nonbasic at the start.
		meanError := 0.0
		e.block.flush(func(k int, column []float64) {
			length := 0.0
			if int(e.nonbasic[k]) < e.N {
				length = 1
			}
			for r, j := range e.Basic {
				if int(j) < e.N {
					length += column[r] * column[r]
				}
			}
			meanError += math.Abs(e.weights.columns.Weight[k]/length-1) / float64(e.N)
		})
		if expected := math.Sqrt(2 / float64(SketchSize(e.M))); !(meanError < expected) {
			t.Errorf("the weights are off by %.2f on average, want under %.2f", meanError, expected)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestIterationsDoNotAllocate(t *testing.T) {
	p := generated(generate.Packing(150, 600, 1, 1))
	err := onRanks(t, p, 1, func(e *engine) {
		e.Control.IterationLimit = 50
		e.SolvePrimal(e)
		e.Control.IterationLimit = math.MaxInt64
		if n := testing.AllocsPerRun(100, func() { e.primalIteration() }); n != 0 {
			t.Errorf("an iteration allocates %v times", n)
		}
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestTrimmingPartsOfThePoolChangesNothing(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	list := make([]step.Breakpoint, 500)
	for k := range list {
		list[k] = step.Breakpoint{ID: int32(k), Rate: random.Float64(), Gap: random.Float64(), Drop: random.Float64()}
	}
	for _, slope := range []float64{0.5, 3, 40} {
		trim := func(list []step.Breakpoint) []step.Breakpoint { return withinReach(slices.Clone(list), slope, 1e-7) }
		want := trim(list)
		if drop := (&step.Breakpoints{List: want}).TotalDrop(); drop < slope || drop > 2*slope+2 {
			t.Errorf("slope %v: the drops that remain add up to %v", slope, drop)
		}
		for cut := 0; cut < len(list); cut += 41 {
			if got := trim(append(trim(list[:cut]), trim(list[cut:])...)); !slices.Equal(got, want) {
				t.Fatalf("slope %v, cut at %d: %d breakpoints remain, not %d", slope, cut, len(got), len(want))
			}
		}
	}
}
