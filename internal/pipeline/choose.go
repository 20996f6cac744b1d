package pipeline

import "github.com/parplex/parplex/internal/lp"

// Choose returns the method that Auto takes for p, and the reason.
func Choose(_ *lp.Problem) (method Method, reason string) {
	return Dual, "the dual simplex is the fastest on most sparse models"
}
