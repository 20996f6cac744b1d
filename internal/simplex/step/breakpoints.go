package step

import "math"

// Both ratio tests maximise a concave piecewise linear gain along a line. At a
// step of gap/rate a variable reaches a limit: a reduced cost changes sign, or
// a basic value meets a bound. There the slope of the gain falls by the
// breakpoint's drop, which is infinite if the limit must not be passed.
//
// Following Harris (1973), a limit may be overstepped by the tolerance. That
// gathers the breakpoints into groups of nearly equal steps, from which the
// largest rate, and so the most stable pivot, can be taken. Whole groups are
// passed while the slope stays positive (Fourer 1994, Koberstein 2005).

// Breakpoint is such a limit, of the variable or position ID.
type Breakpoint struct {
	ID              int32
	Rate, Gap, Drop float64
}

// Breakpoints collects the breakpoints of one ratio test, and chooses among them.
type Breakpoints struct {
	List []Breakpoint
	// Reach is a step that no choice can exceed, given the breakpoints so far.
	Reach            float64
	slope, tolerance float64
	groupEnds        []int
	hits             []int32
}

const (
	// bisectFrom is the number of breakpoints from which halving them beats
	// peeling off one group at a time.
	bisectFrom = 48
	// A group is fit to pivot in if its largest rate is 1, or this share of the
	// largest rate that was passed.
	fitPivotShare = 0.1
	// The dense filters look at this many places at first, and then at ever more
	// as the reach settles.
	firstChunk, lastChunk = 64, 2048
)

// Begin starts a test with the given slope.
func (b *Breakpoints) Begin(slope, tolerance float64) {
	b.List, b.Reach, b.slope, b.tolerance = b.List[:0], inf, slope, tolerance
	if b.hits == nil {
		b.hits = make([]int32, lastChunk)
	}
}

// Within reports whether a breakpoint is near enough to matter.
func (b *Breakpoints) Within(rate, gap float64) bool { return gap <= b.Reach*rate }

// Add adds a breakpoint.
func (b *Breakpoints) Add(id int32, rate, gap, drop float64) {
	p := Breakpoint{id, rate, gap, drop}
	b.List = append(b.List, p)
	if drop >= b.slope {
		b.Reach = b.tightened(b.Reach, &p)
	}
}

// tightened returns the lesser of step and the step that oversteps p by the
// tolerance, which is rounded up so that p itself is always within it.
func (b *Breakpoints) tightened(step float64, p *Breakpoint) float64 {
	if room := Greater(p.Gap+b.tolerance, 0); room < step*p.Rate {
		return room / p.Rate * (1 + 0x1p-50)
	}
	return step
}

// harrisStep returns the longest step that oversteps none of the breakpoints.
func (b *Breakpoints) harrisStep(list []Breakpoint) float64 {
	step := inf
	for k := range list {
		step = b.tightened(step, &list[k])
	}
	return step
}

// gather moves the breakpoints within a step to the front, and returns their
// number and their total drop.
func gather(list []Breakpoint, step float64) (count int, drop float64) {
	for k := range list {
		if p := list[k]; !(p.Gap > step*p.Rate) {
			list[k], list[count] = list[count], p
			count++
			drop += p.Drop
		}
	}
	return count, drop
}

// Choose returns the breakpoint to pivot on, and the number at the front of the
// list that are passed on the way to it. The list must not be empty.
func (b *Breakpoints) Choose() (chosen Breakpoint, passed int) {
	count, _ := gather(b.List, b.Reach)
	b.List = b.List[:count]
	b.formGroups()

	largest := 0.0
	for _, p := range b.List[:b.groupEnds[len(b.groupEnds)-1]] {
		largest = Greater(p.Rate, largest)
	}
	fit := math.Min(1, fitPivotShare*largest)
	for g := len(b.groupEnds) - 1; ; g-- {
		from, to := b.groupEnds[g-1], b.groupEnds[g]
		best := from + steadiest(b.List[from:to])
		if chosen = b.List[best]; chosen.Rate >= fit || g == 1 {
			return chosen, from + b.gatherOverstepped(b.List[from:to], chosen)
		}
	}
}

// formGroups orders the list by groups, up to the one in which the slope ends.
func (b *Breakpoints) formGroups() {
	b.groupEnds = append(b.groupEnds[:0], 0)
	from, to, slope := 0, len(b.List), b.slope
	for to-from >= bisectFrom {
		open := b.List[from:to]
		middle := &open[len(open)/2]
		count, drop := gather(open, b.tightened(inf, middle))
		if count == len(open) {
			break
		}
		if drop < slope {
			from, slope = from+count, slope-drop
			b.groupEnds = append(b.groupEnds, from)
		} else {
			to = from + count
		}
	}
	for from < to && (slope > 0 || from == 0) {
		open := b.List[from:to]
		count, drop := gather(open, b.harrisStep(open))
		from, slope = from+count, slope-drop
		b.groupEnds = append(b.groupEnds, from)
	}
}

// steadiest returns the place of the largest rate. Ties go by a fixed scramble
// of the ids, which does not depend on the order of the list.
func steadiest(group []Breakpoint) int {
	best := 0
	for k, p := range group {
		if rate := group[best].Rate; p.Rate > rate || p.Rate == rate && Scramble(p.ID) < Scramble(group[best].ID) {
			best = k
		}
	}
	return best
}

// gatherOverstepped moves to the front, and counts, the breakpoints of a group
// that the step to the chosen one passes by more than the tolerance. Only a
// group made by bisection has any.
func (b *Breakpoints) gatherOverstepped(group []Breakpoint, chosen Breakpoint) (count int) {
	step := chosen.Gap / chosen.Rate
	for k, p := range group {
		if step > 0 && p.Drop < inf && p.Gap+b.tolerance < step*p.Rate && p.ID != chosen.ID {
			group[k], group[count] = group[count], p
			count++
		}
	}
	return count
}

// Scramble is the finaliser of SplitMix64.
func Scramble(id int32) uint64 {
	x := (uint64(id) + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// Merge adds the breakpoints that were collected from another part of the line.
func (b *Breakpoints) Merge(other *Breakpoints) {
	b.Reach = math.Min(b.Reach, other.Reach)
	for _, p := range other.List {
		if b.Within(p.Rate, p.Gap) {
			b.List = append(b.List, p)
		}
	}
}

// TotalDrop returns the fall of the slope over all the breakpoints.
func (b *Breakpoints) TotalDrop() float64 {
	sum := 0.0
	for _, p := range b.List {
		sum += p.Drop
	}
	return sum
}
