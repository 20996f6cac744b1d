package lptest_test

import (
	"reflect"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/verify"
)

func TestPlantedAnswersAreProven(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		for seed := range uint64(300) {
			c := lptest.Generate(kind, int(seed%30), seed)
			for name, c := range map[string]lptest.Case{
				"as generated": c, "permuted": c.Permute(seed), "rescaled": c.Rescale(seed, 8), "negated": c.Negate(),
				"in other units": c.InUnits(-30, 20, 10),
			} {
				report, err := verify.Check(c.Problem, c.Answer)
				if err != nil || report != (verify.Report{}) {
					t.Fatalf("%s, seed %d, %s: %+v, %v", kind, seed, name, report, err)
				}
			}
		}
	}
}

func TestSeedDecidesTheProblem(t *testing.T) {
	for _, kind := range lptest.Kinds() {
		first := lptest.Generate(kind, 20, 1)
		if !reflect.DeepEqual(first, lptest.Generate(kind, 20, 1)) {
			t.Errorf("%s: one seed gave two problems", kind)
		}
		if reflect.DeepEqual(first, lptest.Generate(kind, 20, 2)) {
			t.Errorf("%s: two seeds gave one problem", kind)
		}
	}
}

func TestKindsHaveTheirStatus(t *testing.T) {
	for kind, want := range map[lptest.Kind]lp.Status{
		lptest.Mixed: lp.Optimal, lptest.Infeasible: lp.Infeasible,
		lptest.BothInfeasible: lp.Infeasible, lptest.Unbounded: lp.Unbounded,
	} {
		if got := lptest.Generate(kind, 10, 1).Answer.Status; got != want {
			t.Errorf("%s: status %s, want %s", kind, got, want)
		}
	}
}
