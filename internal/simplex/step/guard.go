package step

import (
	"math"
	"slices"
)

const (
	// pivotAgreement is the relative difference between the pivot as computed by
	// row and by column above which the algebra is rebuilt, and freshAgreement
	// that above which a pivot from a fresh one is rejected.
	pivotAgreement, freshAgreement = 1e-7, 1e-4
	// EarlyUpdates is the age below which a loss of accuracy is blamed on the
	// factorisation and not on its updates.
	EarlyUpdates = 10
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

// Guard watches the pivots for loss of accuracy and for cycles.
type Guard struct {
	rejected      []int32 // variables whose pivots were unsound
	soundPivots   int     // since the last setback
	setbacks      int
	updateLimit   int
	freshMinPivot float64

	hash    uint64 // of the basis, relative to the last one forgotten
	recent  [recentBases]uint64
	cycling bool
}

func (g *Guard) reset() {
	g.rejected, g.setbacks, g.updateLimit, g.freshMinPivot = g.rejected[:0], 0, math.MaxInt32, firstMinPivot
	g.ForgetBases()
}

// ForgetBases is for when returning to a basis would be no cycle, because the
// costs or the nonbasic values have changed.
func (g *Guard) ForgetBases() { g.hash, g.cycling = Scramble(int32(g.hash)), false }

func (g *Guard) notePivot(entering, leaving int32) {
	g.hash ^= Scramble(entering) ^ Scramble(leaving)
	seen := &g.recent[g.hash%recentBases]
	g.cycling = g.cycling || *seen == g.hash
	*seen = g.hash
	if g.soundPivots++; g.soundPivots%pardonAfter == 0 {
		g.updateLimit = min(g.updateLimit, math.MaxInt32/2)/4*5 + 3
	}
}

// WantsRebuild reports whether a cycle, or distrust of factors that carry this
// many updates, calls for a rebuild.
func (g *Guard) WantsRebuild(updates int) bool { return g.cycling || updates >= g.updateLimit }

// MinPivot returns the least entry that may be a pivot. It rises with the error
// that updates bring.
func (g *Guard) MinPivot(updates int) float64 {
	switch {
	case updates == 0:
		return g.freshMinPivot
	case updates < EarlyUpdates:
		return 1e-8
	default:
		return 1e-7
	}
}

// IsSound compares the pivot's two computed values. If they disagree although
// there was no update, it rejects the variable that was chosen first.
func (g *Guard) IsSound(byColumn, byRow float64, updates int, chosenFirst int32) bool {
	disagreement := math.Abs(byColumn-byRow) / math.Min(math.Abs(byColumn), math.Abs(byRow))
	switch {
	case disagreement <= pivotAgreement:
		return true
	case updates > 0:
		return false
	case disagreement <= freshAgreement:
		g.updateLimit = EarlyUpdates
		return true
	default:
		g.reject(chosenFirst)
		return false
	}
}

// NoteSingular makes the factors shorter-lived for a while.
func (g *Guard) NoteSingular() {
	g.updateLimit = EarlyUpdates
	g.setback()
}

// IsRejected reports whether variable j is barred from pivots for now.
func (g *Guard) IsRejected(j int32) bool { return slices.Contains(g.rejected, j) }

func (g *Guard) setback() {
	g.setbacks++
	g.soundPivots = 0
}

func (g *Guard) exhausted() bool { return g.setbacks > maxSetbacks }

func (g *Guard) reject(j int32) {
	g.rejected = append(g.rejected, j)
	g.setback()
}

// pardon lifts the rejections if enough pivots have been made since the last.
func (g *Guard) pardon(enough int) bool {
	if g.soundPivots < enough {
		return false
	}
	g.rejected = g.rejected[:0]
	return true
}

// pardonOrGiveUp is for when only rejected variables are left to choose from.
func (g *Guard) pardonOrGiveUp() {
	if !g.pardon(1) {
		g.setbacks = maxSetbacks + 1
	}
}

// allowSmallerPivots lowers the least pivot, and reports false if it cannot.
func (g *Guard) allowSmallerPivots() bool {
	could := g.freshMinPivot > lastMinPivot
	g.freshMinPivot = lastMinPivot
	return could
}

// takeCycle reports, once, that a basis has come round again.
func (g *Guard) takeCycle() bool {
	if !g.cycling {
		return false
	}
	g.setback()
	g.ForgetBases()
	return true
}
