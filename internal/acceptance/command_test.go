package acceptance

import (
	"cmp"
	"context"
	"encoding/json"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/parplex/parplex/internal/bench"
	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
)

// The tests share one build of the command, in a directory that TestMain owns.
var (
	binaryDir    string
	buildParplex = sync.OnceValue(func() string { return orPanic(bench.Build(context.Background(), binaryDir)) })
)

// run requires the exit code, and returns the standard output.
func run(t *testing.T, exitCode int, program string, args ...string) []byte {
	t.Helper()
	var stderr strings.Builder
	cmd := exec.CommandContext(t.Context(), program, args...)
	cmd.Stderr = &stderr
	stdout, err := cmd.Output()
	if cmd.ProcessState.ExitCode() != exitCode {
		t.Fatalf("%s: %v, want exit code %d\n%s%s", cmd, err, exitCode, stdout, &stderr)
	}
	return stdout
}

func TestCheckAcceptsWhatSolveWrites(t *testing.T) {
	models := append(netlib(t, "afiro", "boeing2", "e226", "forplan", "pilot4"), publicModels(t,
		"infeasible/galenet.", "infeasible/refinery.", "readers/gas11.", "dialects/max-duals.", "large/kleemin8.")...)
	parplex := buildParplex()
	for _, m := range models {
		model := read(t, m.Files[0])
		for _, name := range []string{"answer.sol", "answer.json", "answer.csv"} {
			t.Run(m.Label()+"/"+name, func(t *testing.T) {
				file := filepath.Join(t.TempDir(), name)
				run(t, 0, parplex, "solve", m.Files[0], "--solution", file)
				run(t, 0, parplex, "check", m.Files[0], file)
				s, err := format.ReadSolutionFile(file, model)
				if err != nil {
					t.Fatal(err)
				}
				if err := m.Check(s.Status, s.Objective, bench.Accuracy); err != nil {
					t.Fatal(err)
				}
				for _, version := range tampered(&model.Problem, *s) {
					if err := format.WriteSolutionFile(file, model, &version); err != nil {
						t.Fatal(err)
					}
					run(t, 1, parplex, "check", m.Files[0], file)
				}
			})
		}
	}
}

// The models have ranges, free, fixed and boxed columns, an objective constant
// and degeneracy between them. Clp's own bases do not round-trip on boeing1 and stair.
func TestBasesAreExchangedWithClp(t *testing.T) {
	clp := lptest.Program(t, "clp")
	models := netlib(t, "afiro", "adlittle", "25fv47", "boeing2", "bore3d", "capri", "czprob", "degen2", "e226",
		"fit1d", "grow15", "israel", "kb2", "recipe", "sc205", "seba", "share2b", "ship04s", "stocfor1", "vtpbase")
	parplex := buildParplex()
	for _, m := range models {
		t.Run(m.Label(), func(t *testing.T) {
			dir := t.TempDir()
			staged, err := m.Stage(dir)
			if err != nil {
				t.Fatal(err)
			}
			model, ours, theirs := staged[0], filepath.Join(dir, "parplex.bas"), filepath.Join(dir, "clp.bas")
			run(t, 0, clp, model, "-solve", "-basisO", theirs)
			for _, method := range []string{"dual", "primal"} {
				// Clp's primal starts from the file's values, and leaves even some of its own bases.
				run(t, 0, parplex, "solve", model, "--method", method, "--basis-out", ours)
				requireNoClpPivot(t, m, run(t, 0, clp, model, "-presolve", "off", "-basisI", ours, "-dualS"))
				requireNoPivot(t, m, run(t, 0, parplex, "solve", model, "--method", method, "--basis-in", theirs, "--json"))
			}
		})
	}
}

var clpOptimumAtOnce = regexp.MustCompile(`(?m)^Optimal objective (\S+) - 0 iterations`)

func requireNoClpPivot(t *testing.T, m bench.Model, output []byte) {
	t.Helper()
	match := clpOptimumAtOnce.FindSubmatch(output)
	if match == nil {
		t.Fatalf("Clp does not find the basis optimal:\n%s", output)
	}
	objective, err := strconv.ParseFloat(string(match[1]), 64)
	if err = cmp.Or(err, m.Check(lp.Optimal, objective, bench.Accuracy)); err != nil {
		t.Errorf("Clp from parplex's basis: %v", err)
	}
}

func requireNoPivot(t *testing.T, m bench.Model, output []byte) {
	t.Helper()
	var result struct {
		Status                string
		Objective, Iterations float64
	}
	err := json.Unmarshal(output, &result)
	if err = cmp.Or(err, m.Check(lp.Optimal, result.Objective, bench.Accuracy)); err != nil || result.Status != "optimal" || result.Iterations != 0 {
		t.Errorf("parplex does not find Clp's basis optimal (%v):\n%s", err, output)
	}
}
