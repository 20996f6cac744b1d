package acceptance

import (
	"path"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/parplex/parplex/internal/bench"
	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
)

const (
	// shortNonzeros is the size of the largest model that -short solves.
	shortNonzeros = 5000
	// spreadStep is the step by which TestSpread goes through the models.
	spreadStep = 3
	// tableauBytes is the size of the largest tableau that is solved.
	tableauBytes = 2 << 30
	// serialShare is the most of a method's pivots that the serial solver may make.
	serialShare = 0.02
)

func TestNetlib(t *testing.T)     { solveAll(t, publicModels(t, "netlib/"), serialMethods()) }
func TestInfeasible(t *testing.T) { solveAll(t, publicModels(t, "infeasible/"), serialMethods()) }
func TestReaders(t *testing.T)    { solveAll(t, publicModels(t, "readers/"), serialMethods()) }

func TestDialects(t *testing.T) {
	solveAll(t, publicModels(t, "dialects/"), slices.Concat(serialMethods(), onEach(otherMethods, 2)))
}

// TestSpread runs the other methods on some of the small models.
func TestSpread(t *testing.T) {
	var models []bench.Model
	for k, m := range publicModels(t, "netlib/", "infeasible/") {
		if k%spreadStep == 0 && read(t, m.Files[0]).Nonzeros() <= shortNonzeros {
			models = append(models, m)
		}
	}
	solveAll(t, models, onEach(otherMethods, 1, 3))
}

func TestSmallWideFiles(t *testing.T) {
	solveAll(t, publicModels(t, "wide/sppnw41.", "wide/sppkl01."), slices.Concat(byDefault, serialMethods(), onEach(wideMethods, 1, 2, 5)))
}

func TestKennington(t *testing.T) {
	needLarge(t)
	solveAll(t, publicModels(t, "kennington/"), serialMethods())
}

func TestLargeAndWide(t *testing.T) {
	needLarge(t)
	solveAll(t, publicModels(t, "large/", "wide/"), byDefault)
}

func TestWholeSetsInParallel(t *testing.T) {
	needLarge(t)
	solveAllUnaided(t, publicModels(t, "netlib/", "infeasible/", "kennington/"), onEach(parallelMethods, 1, 2, 4, 8))
}

func TestWholeSetsAsWide(t *testing.T) {
	needLarge(t)
	models := publicModels(t, "netlib/", "infeasible/", "wide/", "kennington/osa-07.", "kennington/osa-30.")
	solveAll(t, models, onEach(wideMethods, 1, 2, 5))
}

func TestWholeSetsAsDense(t *testing.T) {
	needLarge(t)
	models := slices.DeleteFunc(publicModels(t, "netlib/", "infeasible/"), func(m bench.Model) bool {
		p := read(t, m.Files[0])
		return 8*int64(p.Rows())*int64(p.Cols()) > tableauBytes
	})
	solveAllUnaided(t, models, onEach([]pipeline.Method{pipeline.Tableau}, 1, 2, 3))
}

func needLarge(t *testing.T) {
	t.Helper()
	if !*large {
		t.Skip("takes minutes; run it with -large")
	}
}

// pivots counts those made under one setting on the feasible models.
type pivots struct{ all, serial atomic.Int64 }

// solveAllUnaided is solveAll, and requires that the serial solver did little of the work.
func solveAllUnaided(t *testing.T, models []bench.Model, settings []setting) {
	counts := solveAll(t, models, settings)
	t.Cleanup(func() { // which runs after the parallel subtests
		for k, s := range settings {
			if all, serial := counts[k].all.Load(), counts[k].serial.Load(); float64(serial) > serialShare*float64(all) {
				t.Errorf("%s: the serial solver made %d of %d pivots", s.name, serial, all)
			}
		}
	})
}

// solveAll starts a parallel subtest for each model, which adds to the counts by setting.
func solveAll(t *testing.T, models []bench.Model, settings []setting) []pivots {
	counts := make([]pivots, len(settings))
	for _, m := range models {
		t.Run(path.Base(m.Label()), func(t *testing.T) {
			t.Parallel()
			if m.Status == bench.Refused {
				if _, _, err := format.ReadFile(t.Context(), m.Files[0], format.Auto); err == nil {
					t.Error("a file that holds no linear program was read")
				}
				return
			}
			p := &read(t, m.Files[0]).Problem
			if testing.Short() && p.Nonzeros() > shortNonzeros {
				t.Skip("too large for -short")
			}
			for k, s := range settings {
				t.Run(s.name, func(t *testing.T) {
					r := solve(t.Context(), t, p, s.options)
					requireAnswer(t, m.Name, p, r, m)
					if r.Status == lp.Optimal {
						counts[k].all.Add(r.Iterations)
						counts[k].serial.Add(r.SerialIterations)
					}
				})
			}
		})
	}
	return counts
}
