package bench

import (
	"testing"

	"github.com/parplex/parplex/internal/lp"
)

func TestOutputsAreParsed(t *testing.T) {
	for _, c := range []struct {
		parse  func(string) answer
		output string
		want   answer
	}{
		{parseParplex, `{"status": "optimal", "objective": -2.5, "iterations": 7}`, answer{lp.Optimal, -2.5, 7}},
		{parseParplex, `{"status": "numerical_trouble", "objective": null, "iterations": 7}`, answer{lp.NumericalTrouble, 0, 7}},
		{parseParplex, `{"status": "opt`, answer{}},
		{parseHiGHS, "Model status        : Optimal\r\nSimplex   iterations: 12\r\nObjective value     :  1.25e+02\r\n", answer{lp.Optimal, 125, 12}},
		{parseHiGHS, "Model status        : Infeasible\nObjective value     :  0.0\n", answer{status: lp.Infeasible}},
		{parseHiGHS, "Model status        : Primal infeasible or unbounded\n", answer{}},
		{parseClp, "Optimal - objective value 3.1\nOptimal objective 3.125 - 9 iterations time 0.002\n", answer{lp.Optimal, 3.125, 9}},
		{parseClp, "PrimalInfeasible objective 0 - 4 iterations time 0.002\n", answer{lp.Infeasible, 0, 4}},
		{parseClp, "DualInfeasible objective -5e+10 - 1 iterations time 0.002\n", answer{lp.Unbounded, 0, 1}},
		{parseClp, "Stopped objective 2 - 3 iterations time 9\n", answer{iterations: 3}},
		{parseGLPK, "      0: obj =   9.0e+00 inf = 1\n*    15: obj =  -4.5e+00 inf = 0\nOPTIMAL LP SOLUTION FOUND\n", answer{lp.Optimal, -4.5, 15}},
		{parseGLPK, "PROBLEM HAS NO PRIMAL FEASIBLE SOLUTION\n", answer{status: lp.Infeasible}},
		{parseGLPK, "LP HAS UNBOUNDED PRIMAL SOLUTION\n", answer{status: lp.Unbounded}},
	} {
		got := c.parse(c.output)
		if got.status != lp.Optimal {
			got.objective = 0
		}
		if got != c.want {
			t.Errorf("%q: %+v, want %+v", c.output, got, c.want)
		}
	}
}

func TestReadingCountsOnlyIfTheModelWasRead(t *testing.T) {
	highs, own := HiGHSReader(""), ParplexReader("", "")
	for _, c := range []struct {
		program  *Program
		output   string
		exitCode int
		want     outcome
	}{
		{&highs, "ERROR:   readBasisFile: Cannot read basis file for HiGHS\n", 255, finished},
		{&highs, "Error loading file\n", 255, failed},
		{&own, "", 0, finished},
		{&own, "", 1, failed},
	} {
		if got := c.program.judge(measurement{outcome: finished}, Model{}, c.output, "", c.exitCode); got.outcome != c.want {
			t.Errorf("%q, exit code %d: %+v", c.output, c.exitCode, got)
		}
	}
}
