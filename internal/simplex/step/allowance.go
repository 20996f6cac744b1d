package step

import "github.com/parplex/parplex/internal/lp"

// within allows a run only so many pivots, and reports whether that cut it short,
// rather than the solve's own limit.
func (c *Control) within(pivots int, run func() lp.Status) (status lp.Status, cutShort bool) {
	limit := c.IterationLimit
	c.IterationLimit = min(limit, c.Iterations+int64(pivots))
	status = run()
	c.IterationLimit = limit
	return status, status == lp.IterationLimit && c.Iterations < limit
}

// minPolishPivots is what any polish may take. One that needs more than its share is
// chasing the rounding of an ill-conditioned basis.
const minPolishPivots = 200

// Briefly runs a polish, with some extra pivots for the size of the problem. It
// reports whether that ended at an optimum or at one of the solve's own limits.
func (s *State) Briefly(extra int, polish func() lp.Status) (status lp.Status, ended bool) {
	status, cutShort := s.Control.within(minPolishPivots+extra, polish)
	return status, !cutShort && (status == lp.Optimal || status == s.Limit)
}
