package bench

import (
	"io"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/parplex/parplex/internal/lp"
)

// HiGHS runs its serial dual simplex. Each option is "name=value", and may
// override that.
func HiGHS(path string, options []string) Program {
	options = slices.Concat([]string{"solver=simplex", "simplex_strategy=1", "threads=1", "solve_relaxation=true"}, options)
	return Program{
		Name: "highs", Path: path, Peer: true, families: []string{".mps", ".lp"}, parse: parseHiGHS,
		files: map[string]string{"highs.options": strings.Join(options, "\n") + "\n"},
		args:  func(model []string) []string { return []string{"--options_file", "highs.options", model[0]} },
	}
}

// HiGHSParallel runs one of its parallel duals, "sip" or "pami", on two threads
// unless an option says otherwise.
func HiGHSParallel(path, method string, options []string) Program {
	strategy := map[string]string{"sip": "2", "pami": "3"}[method]
	p := HiGHS(path, slices.Concat([]string{"parallel=on", "threads=2", "simplex_strategy=" + strategy}, options))
	p.Name += "-" + method
	return p
}

func parseHiGHS(output string) answer {
	statuses := map[string]lp.Status{"Optimal": lp.Optimal, "Infeasible": lp.Infeasible, "Unbounded": lp.Unbounded}
	return answer{
		status:     statuses[lastMatch(`^Model\s+status\s*: (\w+)\s*$`, output)],
		objective:  lastNumber(`^Objective value\s*:\s*(\S+)`, output),
		iterations: lastCount(`^Simplex\s+iterations: (\d+)`, output),
	}
}

// HiGHSReader reads an MPS file and solves nothing. HiGHS has no flag for that,
// and a time limit would stop its reader. But it turns to a starting basis
// straight after the model, and exits if it cannot read it.
func HiGHSReader(path string) Program {
	return Program{
		Name: "highs", Path: path, Peer: true, families: []string{".mps"},
		files: map[string]string{"unreadable.bas": "not a basis\n"},
		args:  func(model []string) []string { return []string{"--read_basis_file", "unreadable.bas", model[0]} },
		done:  func(output string, _ int) bool { return strings.Contains(output, "Cannot read basis file") },
	}
}

// Clp runs the method that Clp picks for itself.
func Clp(path string) Program {
	return Program{
		Name: "clp", Path: path, Peer: true, families: []string{".mps", ".lp"}, parse: parseClp,
		args: func(model []string) []string {
			if statesMaximum(model[0]) {
				return []string{model[0], "-maximize", "-solve"}
			}
			return []string{model[0], "-solve"}
		},
	}
}

var maximumSense = regexp.MustCompile(`(?m)^OBJSENSE\s+MAX`)

// statesMaximum reports whether an MPS file starts with OBJSENSE MAX, which Clp ignores.
func statesMaximum(path string) bool {
	const headBytes = 4096
	file, err := os.Open(path)
	if err != nil {
		return false // Clp will report it
	}
	defer func() { _ = file.Close() }()
	head, _ := io.ReadAll(io.LimitReader(file, headBytes))
	return maximumSense.Match(head)
}

func parseClp(output string) answer {
	statuses := map[string]lp.Status{"Optimal": lp.Optimal, "PrimalInfeasible": lp.Infeasible, "DualInfeasible": lp.Unbounded}
	return answer{
		status:     statuses[lastMatch(`^(\w+) objective \S+ - \d+ iterations`, output)],
		objective:  lastNumber(`^\w+ objective (\S+) - \d+ iterations`, output),
		iterations: lastCount(`^\w+ objective \S+ - (\d+) iterations`, output),
	}
}

// GLPK runs the simplex method of glpsol.
func GLPK(path string) Program {
	return Program{
		Name: "glpsol", Path: path, Peer: true, families: []string{".mps"}, parse: parseGLPK,
		args: func(model []string) []string { return []string{"--nomip", "--freemps", model[0]} },
	}
}

func parseGLPK(output string) answer {
	statuses := map[string]lp.Status{
		"OPTIMAL": lp.Optimal, "NO PRIMAL": lp.Infeasible, "NO DUAL": lp.Unbounded, "UNBOUNDED": lp.Unbounded,
	}
	return answer{
		status:     statuses[lastMatch(`^(?:LP HAS |PROBLEM HAS )?(OPTIMAL|NO PRIMAL|NO DUAL|UNBOUNDED) `, output)],
		objective:  lastNumber(`^\W*\d+: obj =\s*(\S+)`, output),
		iterations: lastCount(`^\W*(\d+): obj =`, output),
	}
}
