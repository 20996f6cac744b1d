package main

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/lptest"
)

// listWithOptimum lists a model whose true optimum is 7, at x = 1 and y = 2.
func listWithOptimum(t *testing.T, optimum string) string {
	dir := t.TempDir()
	for name, text := range map[string]string{
		"list.tsv": "files\tstatus\tobjective\nsmall.mps\toptimal\t" + optimum + "\n",
		"small.mps": `NAME          SMALL
ROWS
 N  COST
 G  NEED
COLUMNS
    X         COST               1.0   NEED               1.0
    Y         COST               3.0   NEED               1.0
RHS
    RHS       NEED               3.0
BOUNDS
 UP BND       X                  1.0
ENDATA
`,
	} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return filepath.Join(dir, "list.tsv")
}

func expect(t *testing.T, exitCode int, want string, args ...string) {
	t.Helper()
	var out strings.Builder
	if got := run(t.Context(), args, &out, &out); got != exitCode || !strings.Contains(out.String(), want) {
		t.Errorf("%q: exit code %d, want %d and %q in\n%s", args, got, exitCode, want, &out)
	}
}

func TestMistakesAreExplained(t *testing.T) {
	list := listWithOptimum(t, "7")
	expect(t, 0, "--highs-option", "--help")
	expect(t, exitUsage, "one list")
	expect(t, exitUsage, "positive", list, "--runs", "0")
	expect(t, exitUsage, "--time-limit", list, "--time-limit", "soon")
	expect(t, exitUsage, "none of", list, "--peers", "abacus")
	expect(t, exitUsage, "name and =", list, "--variant", "--method dual")
	expect(t, exitUsage, "solves nothing", list, "--read", "--", "--method", "dual")
	expect(t, exitUsage, "KIND:ROWSxCOLUMNS", "--generate", "crew")
	expect(t, exitUsage, "needs --compare", list, "--cut-off", "1.5")
	expect(t, exitUsage, "runs nothing", "--load", list, "--runs", "3")
	expect(t, exitFailure, "no saved results", "--load", list)
	expect(t, exitFailure, `no variant is named "dual"`, list, "--parplex", os.Args[0], "--compare", "parplex=dual")
	expect(t, exitFailure, "no model", list, "--match", "large")
	expect(t, exitFailure, "absent", list, "--parplex", filepath.Join(t.TempDir(), "absent"))
}

func TestVariantsAndPeersAreCompared(t *testing.T) {
	lptest.Program(t, "clp")
	lptest.Program(t, "glpsol")
	saved := filepath.Join(t.TempDir(), "runs.csv")
	expect(t, 0, "primal / the faster peer", listWithOptimum(t, "7"), "--peers", "clp,glpsol", "--time-limit", "90", "--save", saved,
		"--variant", "dual=--method dual", "--variant", "primal=--method primal", "--", "--presolve", "off")
	expect(t, 0, "the best of primal on", "--load", saved, "--compare", "dual=primal")
}

func TestWrongAnswerFails(t *testing.T) {
	expect(t, exitFailure, "the objective is 7, want 8", listWithOptimum(t, "8"), "--peers", "none")
}

func TestGeneratedModelsAreMeasured(t *testing.T) {
	lptest.Program(t, "clp")
	expect(t, 0, "| packing-20x30-density-0.5 |", "--peers", "clp", "--generate", "packing:20x30 --density 0.5", "--generate", "crew:60x500.spp")
}
