package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/sparse"
)

// randomMatrix returns n columns of about perColumn entries. Column j has a
// large entry in row j mod m, which keeps the first m well conditioned.
func randomMatrix(rng *rand.Rand, m, n, perColumn int) *sparse.Matrix {
	a := sparse.NewMatrix(m, n, 0)
	for j := range n {
		a.Push(int32(j%m), 2+rng.Float64())
		for _, i := range rng.Perm(m)[:rng.IntN(min(m, 2*perColumn))] {
			if i != j%m {
				a.Push(int32(i), rng.NormFloat64()/math.Sqrt(float64(perColumn)))
			}
		}
		a.EndColumn()
	}
	return &a
}

func load(v *sparse.Vector, a *sparse.Matrix, j int32) {
	v.Clear()
	if int(j) >= a.Cols {
		v.Set(j-int32(a.Cols), 1)
		return
	}
	rows, values := a.Column(int(j))
	for k, i := range rows {
		v.Set(i, values[k])
	}
}

// checkSolution fails unless B x = b, or Bᵀx = b, and x is listed properly.
func checkSolution(t *testing.T, a *sparse.Matrix, basic []int32, x, b *sparse.Vector, transposed bool) {
	t.Helper()
	residual, column := slices.Clone(b.Value), sparse.NewVector(a.Rows)
	for position, j := range basic {
		load(&column, a, j)
		for _, i := range column.Index {
			if transposed {
				residual[position] -= column.Value[i] * x.Value[i]
			} else {
				residual[i] -= column.Value[i] * x.Value[position]
			}
		}
	}
	unlisted, size := slices.Clone(x.Value), 1.0
	for _, i := range x.Index {
		if unlisted[i] == 0 || int(i) >= a.Rows {
			t.Fatalf("place %d is listed twice, or is zero, or is scratch", i)
		}
		unlisted[i], size = 0, max(size, math.Abs(x.Value[i]))
	}
	for i, r := range residual {
		if unlisted[i] != 0 || !(math.Abs(r) < 1e-9*size) {
			t.Fatalf("place %d: residual %g, unlisted value %g (transposed: %v)", i, r, unlisted[i], transposed)
		}
	}
}

func TestSolvesStayRightThroughUpdates(t *testing.T) {
	shapes := map[string]struct{ m, perColumn int }{
		"tiny": {3, 2}, "hyper-sparse": {900, 1}, "mixed": {500, 2}, "sparse nucleus": {200, 3}, "dense tail": {150, 20},
	}
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			rng := rand.New(rand.NewPCG(1, uint64(shape.m)))
			a := randomMatrix(rng, shape.m, 3*shape.m, shape.perColumn)
			basic := make([]int32, shape.m)
			for i := range basic {
				if basic[i] = int32(i); rng.IntN(5) == 0 {
					basic[i] += int32(a.Cols)
				}
			}
			f := New(shape.m)
			for range 3 {
				before := slices.Clone(basic)
				origin, replaced := f.Factorize(a, basic, nil)
				for position, j := range basic {
					if replaced != 0 || before[origin[position]] != j {
						t.Fatalf("replaced %d; position %d has a wrong origin", replaced, position)
					}
				}
				if name == "dense tail" && f.tail.size == 0 {
					t.Fatal("no dense tail")
				}
				updateUntilFull(t, rng, f, a, basic)
			}
		})
	}
}

func updateUntilFull(t *testing.T, rng *rand.Rand, f *Factor, a *sparse.Matrix, basic []int32) {
	t.Helper()
	columnStream, rowStream, other := f.NewStream(true), f.NewStream(true), f.NewStream(false)
	column, row, extra := f.NewVector(), f.NewVector(), f.NewVector()
	rhs, unit := f.NewVector(), f.NewVector()
	for f.Room() > 0 {
		entering := int32(rng.IntN(a.Cols + a.Rows))
		if slices.Contains(basic, entering) {
			continue
		}
		// Random histories send the solves down every kind of sweep.
		for _, s := range []*Stream{columnStream, rowStream, other} {
			s.denseHalfway, s.denseAtEnd = 0.8*rng.Float64(), 0.8*rng.Float64()
		}
		load(&rhs, a, entering)
		f.FtranPair(Solve{&column, &rhs, columnStream}, Solve{&extra, &row, other})
		checkSolution(t, a, basic, &column, &rhs, false)
		checkSolution(t, a, basic, &extra, &row, false)

		position := slices.MaxFunc(column.Index, func(i, k int32) int {
			return int(math.Copysign(1, math.Abs(column.Value[i])-math.Abs(column.Value[k])))
		})
		unit.Clear()
		unit.Set(position, 1)
		f.BtranPair(Solve{&row, &unit, rowStream}, Solve{&extra, &column, other})
		checkSolution(t, a, basic, &row, &unit, true)
		checkSolution(t, a, basic, &extra, &column, true)

		f.Update(position, column.Value[position], columnStream, rowStream)
		basic[position] = entering
	}
}

// withSums returns a with count more columns, each the sum of two of its own.
func withSums(a *sparse.Matrix, count int) *sparse.Matrix {
	sum := sparse.NewVector(a.Rows)
	for c := range count {
		sum.Clear()
		for _, j := range []int{2 * c, 2*c + 1} {
			rows, values := a.Column(j)
			for k, i := range rows {
				sum.Add(i, values[k])
			}
		}
		for _, i := range sum.Index {
			a.Push(i, sum.Value[i])
		}
		a.EndColumn()
	}
	return a
}

func TestSingularBasisIsRepaired(t *testing.T) {
	const m, dependent = 120, 5
	for _, perColumn := range []int{1, 3, 40} {
		a := withSums(randomMatrix(rand.New(rand.NewPCG(2, 0)), m, m-dependent, perColumn), dependent)
		basic := make([]int32, m)
		for i := range basic {
			basic[i] = int32(i)
		}
		f := New(m)
		if _, replaced := f.Factorize(a, basic, nil); replaced != dependent {
			t.Fatalf("%d entries a column: replaced %d columns, want %d", perColumn, replaced, dependent)
		}
		x, b := f.NewVector(), f.NewVector()
		load(&b, a, m-1)
		f.Ftran(&x, &b, f.NewStream(false))
		checkSolution(t, a, basic, &x, &b, false)
	}
}

func TestStoppedFactorisationLeavesTheBasis(t *testing.T) {
	const m = 200
	a := randomMatrix(rand.New(rand.NewPCG(3, 0)), m, m, 50)
	basic := make([]int32, m)
	for i := range basic {
		basic[i] = int32(i)
	}
	f := New(m)
	if origin, _ := f.Factorize(a, basic, func() bool { return true }); origin != nil || !slices.IsSorted(basic) {
		t.Fatal("the stop was ignored, or changed the basis")
	}
	f.Factorize(a, basic, nil)
	x, b := f.NewVector(), f.NewVector()
	load(&b, a, 7)
	f.Ftran(&x, &b, f.NewStream(false))
	checkSolution(t, a, basic, &x, &b, false)
}

func TestDependentColumns(t *testing.T) {
	a := withSums(randomMatrix(rand.New(rand.NewPCG(4, 0)), 90, 40, 4), 3)
	dependent := DependentColumns(a, 1e9)
	if len(dependent) != 3 {
		t.Fatalf("got %v, want three columns", dependent)
	}
	for _, j := range dependent {
		if j >= 6 && j < 40 {
			t.Errorf("column %d is in no dependency", j)
		}
	}
	if got := DependentColumns(a, 1); got != nil {
		t.Errorf("past the work limit: got %v, want nil", got)
	}
}
