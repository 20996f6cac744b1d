package pipeline

import (
	"cmp"
	"runtime"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/memory"
)

// Choose returns the method that Auto takes for p, and the reason. It goes by the structure
// of p, the threads and fixed constants, so it is the same on every run. If the method
// presolves, Auto chooses again for what is left.
func Choose(p *lp.Problem) (method Method, reason string) {
	return chooseWithin(p, memory.Limit{}, runtime.GOMAXPROCS(0))
}

func chooseWithin(p *lp.Problem, limit memory.Limit, threads int) (method Method, reason string) {
	if p.Shape() == lp.TwoStage {
		return Scenarios, "the model has scenarios, which only its first stage links"
	}
	if yes, reason := prefersSifting(p); yes {
		return Sifting, reason
	}
	if yes, reason := prefersTableau(p); yes && roomForTableau(p, limit) == nil {
		return Tableau, reason
	}
	if yes, reason := prefersBlocks(p); yes {
		return Scenarios, reason
	}
	return chooseDual(p, threads)
}

// choose sets the method to run on the job's problem.
func (j *job) choose() {
	if j.result.Method = cmp.Or(j.options.Method, Auto); j.result.Method == Auto {
		j.result.Method, _ = chooseWithin(j.problem, j.memoryLimit(), j.threads())
	}
}

func hasManyColumns(p *lp.Problem) bool {
	yes, _ := prefersSifting(p)
	return yes
}
