package simplex

import "math"

// outcome is what an iteration tells the loop around it.
type outcome uint8

const (
	pivoted      outcome = iota
	mustRebuild          // the factors are stale or in doubt
	noCandidate          // nothing is infeasible
	noBreakpoint         // nothing limits the step
	limitReached         // see guard.limit
)

const (
	// pivotAgreement is the relative difference between the pivot as computed by
	// row and by column above which the factors are rebuilt, and freshAgreement
	// that above which a pivot from fresh factors is rejected.
	pivotAgreement, freshAgreement = 1e-7, 1e-4
	// earlyUpdates is the age below which a loss of accuracy is blamed on the
	// factorisation and not on its updates.
	earlyUpdates = 10
	// firstMinPivot is the least pivot from fresh factors, and lastMinPivot the
	// same when nothing else is left.
	firstMinPivot, lastMinPivot = 1e-9, 1e-11
	// maxSetbacks is the number of rejected pivots, singular bases and cycles
	// after which a run gives up.
	maxSetbacks = 2000
	// pardonAfter is the number of sound pivots after which rejected variables
	// are tried again, and the limit on updates is eased.
	pardonAfter = 50
	// recentBases is the number of bases remembered for finding cycles.
	recentBases = 1 << 10
)

// guard watches the pivots for loss of accuracy and for cycles.
type guard struct {
	rejected      []int32 // variables whose pivots were unsound
	soundPivots   int     // since the last setback
	setbacks      int
	updateLimit   int
	freshMinPivot float64

	hash    uint64 // of the basis, relative to the last one that was set
	recent  [recentBases]uint64
	cycling bool
}

func (g *guard) reset() {
	g.rejected, g.setbacks, g.updateLimit, g.freshMinPivot = g.rejected[:0], 0, math.MaxInt32, firstMinPivot
	g.forgetBases()
}

// forgetBases is for when returning to a basis would be no cycle, because the
// costs or bounds have changed.
func (g *guard) forgetBases() {
	g.hash, g.cycling = scramble(int32(g.hash)), false
}

func (g *guard) notePivot(entering, leaving int32) {
	g.hash ^= scramble(entering) ^ scramble(leaving)
	seen := &g.recent[g.hash%recentBases]
	g.cycling = g.cycling || *seen == g.hash
	*seen = g.hash
	if g.soundPivots++; g.soundPivots%pardonAfter == 0 {
		g.updateLimit = min(g.updateLimit, math.MaxInt32/2) * 5 / 4
	}
}

func (g *guard) setback() {
	g.setbacks++
	g.soundPivots = 0
	Stat[1]++
}

func (g *guard) exhausted() bool { return g.setbacks > maxSetbacks }

// reject bars variable j from pivots until enough others have succeeded.
func (g *guard) reject(j int32) {
	g.rejected = append(g.rejected, j)
	g.setback()
}

// pardon lifts the rejections if enough pivots have been made since the last.
func (g *guard) pardon(enough int) bool {
	if len(g.rejected) == 0 || g.soundPivots < enough {
		return false
	}
	g.rejected = g.rejected[:0]
	return true
}

// takeCycle reports, once, that a basis has come round again.
func (g *guard) takeCycle() bool {
	if !g.cycling {
		return false
	}
	g.setback()
	g.forgetBases()
	Stat[2]++
	return true
}

// distrustFactors makes the next factors more stable and shorter-lived.
func (s *Solver) distrustFactors() {
	s.factor.Tighten()
	s.guard.updateLimit = earlyUpdates
	s.guard.setback()
}

// isPivotSound compares the pivot's two computed values. If they disagree on
// fresh factors, it rejects the variable that was chosen first.
func (s *Solver) isPivotSound(r, q, chosenFirst int32) bool {
	byColumn, byRow := s.column.Value[r], s.row.Value[q]
	disagreement := math.Abs(byColumn-byRow) / math.Min(math.Abs(byColumn), math.Abs(byRow))
	switch {
	case disagreement <= pivotAgreement:
		return true
	case s.isFresh() && disagreement <= freshAgreement:
		s.guard.updateLimit = earlyUpdates
		return true
	case s.isFresh():
		s.guard.reject(chosenFirst)
		s.factored = !s.factor.Tighten()
	case s.factor.Updates() < earlyUpdates:
		s.factor.Tighten()
	}
	Stat[3]++
	return false
}
