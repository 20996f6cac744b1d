package format_test

import (
	"math"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
)

func run(t *testing.T, program string, arguments ...string) string {
	t.Helper()
	command := exec.CommandContext(t.Context(), lptest.Program(t, program), arguments...)
	command.Dir = t.TempDir()
	output, err := command.CombinedOutput()
	if len(output) == 0 {
		check(t, err)
	}
	return string(output)
}

// peerOptimum returns what a peer printed, and the optimum in it or NaN.
func peerOptimum(t *testing.T, program, path string, f format.Format) (string, float64) {
	var output, pattern string
	switch program {
	case "clp":
		output, pattern = run(t, program, path, "-solve"), `Optimal objective (\S+)`
	case "highs":
		output, pattern = run(t, program, path), `(?s): Optimal.*Objective value *: *(\S+)`
	default:
		flag := map[format.Format]string{format.MPS: "--freemps", format.FixedMPS: "--mps", format.LP: "--lp"}[f]
		output, pattern = run(t, program, flag, path, "--nopresol"), `obj = +(\S+).*\s+OPTIMAL`
	}
	if match := regexp.MustCompile(pattern).FindStringSubmatch(output); match != nil {
		return output, must(strconv.ParseFloat(match[1], 64))(t)
	}
	return output, math.NaN()
}

func TestPeersReadWhatIsWritten(t *testing.T) {
	n := float64(len(awkwardNames))
	shifted := mustRead(t, "max -x + 2 y + 4 st free: x - y >= -inf r: -0.1 <= x + y <= 0.7 empty: 0 x <= 1 end")
	for _, program := range []string{"clp", "glpsol", "highs"} {
		t.Run(program, func(t *testing.T) {
			for _, c := range []struct {
				model   *lp.Model
				optimum float64
				formats []format.Format
			}{
				{mustReadFile(t, planPath), -13.5, modelFormats},
				{awkwardModel(), n * (n + 1) / 2, modelFormats},
				{shifted, 5.4, []format.Format{format.LP}},
			} {
				for _, f := range c.formats {
					path := store(t, "model."+strings.TrimPrefix(string(f), "fixed-"), written(t, c.model, f))
					if output, got := peerOptimum(t, program, path, f); !(math.Abs(got-c.optimum) < 1e-9) {
						t.Errorf("%s: wanted %g, got\n%s", f, c.optimum, output)
					}
				}
			}
		})
	}
}

func TestBasesAreExchangedWithClp(t *testing.T) {
	model := must(filepath.Abs(planPath))(t)
	ours, theirs := store(t, "ours.bas", ""), store(t, "theirs.bas", "")
	m := mustReadFile(t, model)
	check(t, format.WriteBasisFile(ours, m, planOptimum().Basis))
	if output := run(t, "clp", model, "-presolve", "off", "-basisI", ours, "-dualS"); !strings.Contains(output, "Optimal objective -13.5 - 0 iterations") {
		t.Errorf("Clp printed\n%s", output)
	}
	run(t, "clp", model, "-presolve", "off", "-dualS", "-basisO", theirs)
	if got := must(format.ReadBasisFile(theirs, m))(t); !reflect.DeepEqual(got, planOptimum().Basis) {
		t.Errorf("read %v from\n%s", got, load(t, theirs))
	}
}

func TestSolutionsAreExchangedWithHiGHS(t *testing.T) {
	model := store(t, "plan.mps", written(t, mustReadFile(t, planPath), format.MPS))
	ours, theirs := store(t, "ours.sol", ""), store(t, "theirs.sol", "")
	m := mustReadFile(t, model)
	check(t, format.WriteSolutionFile(ours, m, planOptimum()))
	output := run(t, "highs", model, "--read_solution_file", ours, "--solution_file", theirs)
	if strings.Contains(output, "ERROR") || !strings.Contains(output, ": Optimal") {
		t.Fatalf("HiGHS printed\n%s", output)
	}
	got, want := must(format.ReadSolutionFile(theirs, m))(t), planOptimum()
	got.Basis, want.Basis = nil, nil // a fixed entry may rest on either bound
	if !reflect.DeepEqual(got, want) {
		t.Errorf("read %s", spell(got))
	}
}

func TestPublicModelsRoundTrip(t *testing.T) {
	data := lptest.SharedData(t)
	for _, name := range []string{"forplan", "boeing1", "e226", "pilot4"} {
		m := mustReadFile(t, filepath.Join(data, "netlib", name+".mps.gz"))
		for _, f := range modelFormats {
			if back := mustRead(t, written(t, m, f)); numbers(back) != numbers(m) || back.Name != m.Name {
				t.Errorf("%s changed as %s", name, f)
			}
		}
	}
}
