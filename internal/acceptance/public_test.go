package acceptance

import (
	"path"
	"testing"

	"github.com/parplex/parplex/internal/bench"
	"github.com/parplex/parplex/internal/format"
)

// shortNonzeros is the size of the largest model that -short solves.
const shortNonzeros = 5000

func TestNetlib(t *testing.T)     { solveAll(t, publicModels(t, "netlib/"), everyMethod()) }
func TestInfeasible(t *testing.T) { solveAll(t, publicModels(t, "infeasible/"), everyMethod()) }
func TestDialects(t *testing.T)   { solveAll(t, publicModels(t, "dialects/"), everyMethod()) }
func TestReaders(t *testing.T)    { solveAll(t, publicModels(t, "readers/"), everyMethod()) }

func TestKennington(t *testing.T) {
	needLarge(t)
	solveAll(t, publicModels(t, "kennington/"), everyMethod())
}

func TestLargeAndWide(t *testing.T) {
	needLarge(t)
	solveAll(t, publicModels(t, "large/", "wide/"), byDefault)
}

func needLarge(t *testing.T) {
	t.Helper()
	if !*large {
		t.Skip("takes minutes; run it with -large")
	}
}

func solveAll(t *testing.T, models []bench.Model, settings []setting) {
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
			if testing.Short() && p.A.Nonzeros() > shortNonzeros {
				t.Skip("too large for -short")
			}
			for _, s := range settings {
				t.Run(s.name, func(t *testing.T) {
					requireAnswer(t, m.Name, p, solve(t.Context(), t, p, s.options), m)
				})
			}
		})
	}
}
