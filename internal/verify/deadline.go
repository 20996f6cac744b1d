package verify

import (
	"errors"
	"sync/atomic"

	"github.com/parplex/parplex/internal/lp"
)

// ErrCutShort says that a check was given up, and has neither proven nor measured anything.
var ErrCutShort = errors.New("the check was cut short")

// CheckUntil is CheckParallel, or else Check on a share that is not nil, but gives
// up soon after done is closed on any rank. A small problem is checked in any case.
func (sh *Share) CheckUntil(done <-chan struct{}, p *lp.Problem, s *lp.Solution, threads int) (report Report, err error) {
	cut := &cutoff{done: done}
	if sh == nil {
		report, err = check(model{Problem: p, threads: max(threads, 1), cutoff: cut}, s)
	} else {
		sh.cutoff = cut
		report, err = sh.Check(p, s, threads)
		sh.cutoff = nil
	}
	if sh.anyRank(cut.skipped.Load() > 0) {
		return Report{}, ErrCutShort
	}
	return report, err
}

// cutoff has the passes skip their parts once done is closed, and counts those.
type cutoff struct {
	done    <-chan struct{}
	skipped atomic.Int64
}

// rangeOf returns what a part has of count things. The cutoff may be nil.
func (c *cutoff) rangeOf(part, parts int64, count int) (from, to int) {
	if c != nil && part > 0 {
		select {
		case <-c.done:
			c.skipped.Add(1)
			return 0, 0
		default:
		}
	}
	return int(int64(count) * part / parts), int(int64(count) * (part + 1) / parts)
}
