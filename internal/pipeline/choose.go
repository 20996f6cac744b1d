package pipeline

import (
	"cmp"

	"github.com/parplex/parplex/internal/lp"
)

// Choose returns the method that Auto takes for p, and the reason. It goes by
// the structure of p and by fixed constants, so it is the same on every run. If
// the method presolves, Auto chooses again for what is left.
func Choose(p *lp.Problem) (method Method, reason string) {
	if yes, reason := prefersSifting(p); yes {
		return Sifting, reason
	}
	if yes, reason := prefersTableau(p); yes {
		return Tableau, reason
	}
	return Dual, "the dual simplex is the fastest on most sparse models"
}

// choose sets the method to run on the job's problem.
func (j *job) choose() {
	if j.result.Method = cmp.Or(j.options.Method, Auto); j.result.Method == Auto {
		j.result.Method, _ = Choose(j.problem)
	}
}

func hasManyColumns(p *lp.Problem) bool {
	yes, _ := prefersSifting(p)
	return yes
}
