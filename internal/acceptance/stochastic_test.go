package acceptance

import (
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"

	"github.com/parplex/parplex/internal/bench"
	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/pipeline"
)

const (
	// lightNonzeros is the size of the largest stochastic model that is solved without -large.
	lightNonzeros = 40_000
	// coldScenarios is the most with which the advanced start is also switched off.
	coldScenarios = 64
)

// TestStochastic solves each listed SMPS model by scenarios on 1 to 3 ranks, with and
// without the advanced start, and by the dual after conversion to an MPS file.
func TestStochastic(t *testing.T) {
	for _, m := range publicModels(t, "smps/") {
		t.Run(filepath.Base(m.Files[len(m.Files)-1]), func(t *testing.T) {
			t.Parallel()
			model := read(t, m.Files...)
			if size := model.Nonzeros(); size > lightNonzeros {
				needLarge(t)
			} else if testing.Short() && size > shortNonzeros {
				t.Skip("too large for -short")
			}
			solveByScenarios(t, model, m)
			if model.Nonzeros() <= shortNonzeros {
				requireAnswer(t, m.Name, &model.Problem, solve(t.Context(), t, &model.Problem, on(pipeline.Dual, 1).options), m)
			}
			t.Run("converted", func(t *testing.T) {
				p := &read(t, converted(t, model)).Problem
				requireAnswer(t, m.Name, p, solve(t.Context(), t, p, on(pipeline.Dual, 1).options), m)
			})
		})
	}
}

func solveByScenarios(t *testing.T, model *lp.Model, want bench.Model) {
	settings := onEach([]pipeline.Method{pipeline.Scenarios}, 1, 2, 3)
	if model.Stages.Count() <= coldScenarios {
		for _, s := range settings {
			s.name, s.options.NoAdvancedStart = s.name+"-cold", true
			settings = append(settings, s)
		}
	}
	for _, s := range settings {
		t.Run(s.name, func(t *testing.T) {
			r := solve(t.Context(), t, &model.Problem, s.options)
			requireAnswer(t, want.Name, &model.Problem, r, want)
			if r.Method != pipeline.Scenarios || r.SerialIterations > 0 || r.SerialReason != "" {
				t.Errorf("%s left %d pivots to the serial solver: %s", r.Method, r.SerialIterations, r.SerialReason)
			}
		})
	}
}

func TestThreeStagesAgreeWithClp(t *testing.T) {
	if testing.Short() {
		t.Skip("too large for -short")
	}
	dir, clp := filepath.Join(lptest.SharedData(t), "smps", "fxm"), lptest.Program(t, "clp")
	model := read(t, filepath.Join(dir, "fxm.cor"), filepath.Join(dir, "fxm-3.tim"), filepath.Join(dir, "fxm-3-6.sto"))
	output := run(t, 0, clp, converted(t, model), "-solve")
	found := regexp.MustCompile(`Optimal objective (\S+)`).FindSubmatch(output)
	if found == nil {
		t.Fatalf("Clp finds no optimum:\n%s", output)
	}
	optimum := orPanic(strconv.ParseFloat(string(found[1]), 64))
	solveByScenarios(t, model, bench.Model{Name: "fxm-3-6", Status: "optimal", Objective: optimum})
}

// A sample is drawn before any rank exists, so that each number of them solves the same model.
func TestASampleHasOneOptimumOnAnyRanks(t *testing.T) {
	options := format.Options{Sample: format.Sample{Size: 40, Seed: 5}}
	var first float64
	for options.Threads = 1; options.Threads <= 3; options.Threads++ {
		model, _, err := options.ReadFile(t.Context(), filepath.Join(lptest.Root(t), "examples", "orchard.sto"))
		if err != nil {
			t.Fatal(err)
		}
		r := solve(t.Context(), t, &model.Problem, on(pipeline.Scenarios, options.Threads).options)
		if options.Threads == 1 {
			first = r.Objective
		}
		if r.Status != lp.Optimal || math.Abs(r.Objective-first) > bench.Accuracy*math.Abs(first) {
			t.Errorf("on %d ranks: %v at %v, not %v", options.Threads, r.Status, r.Objective, first)
		}
	}
}

// converted returns the path of an MPS file with the extensive form.
func converted(t *testing.T, model *lp.Model) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "extensive.mps")
	if _, err := format.WriteFile(path, model, format.Auto); err != nil {
		t.Fatal(err)
	}
	return path
}
