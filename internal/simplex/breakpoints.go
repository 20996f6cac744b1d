package simplex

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
type breakpoint struct {
	id              int32
	rate, gap, drop float64
}

type breakpoints struct {
	list []breakpoint
	// reach is a step that no choice can exceed, given the breakpoints so far.
	reach            float64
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

func (b *breakpoints) begin(slope, tolerance float64) {
	b.list, b.reach, b.slope, b.tolerance = b.list[:0], inf, slope, tolerance
	if b.hits == nil {
		b.hits = make([]int32, lastChunk)
	}
}

// within reports whether a breakpoint is near enough to matter.
func (b *breakpoints) within(rate, gap float64) bool { return gap <= b.reach*rate }

func (b *breakpoints) add(id int32, rate, gap, drop float64) {
	p := breakpoint{id, rate, gap, drop}
	b.list = append(b.list, p)
	if drop >= b.slope {
		b.reach = b.tightened(b.reach, &p)
	}
}

// tightened returns the lesser of step and the step that oversteps p by the
// tolerance, which is rounded up so that p itself is always within it.
func (b *breakpoints) tightened(step float64, p *breakpoint) float64 {
	if room := greater(p.gap+b.tolerance, 0); room < step*p.rate {
		return room / p.rate * (1 + 0x1p-50)
	}
	return step
}

// harrisStep returns the longest step that oversteps none of the breakpoints.
func (b *breakpoints) harrisStep(list []breakpoint) float64 {
	step := inf
	for k := range list {
		step = b.tightened(step, &list[k])
	}
	return step
}

// gather moves the breakpoints within a step to the front, and returns their
// number and their total drop.
func gather(list []breakpoint, step float64) (count int, drop float64) {
	for k := range list {
		if p := list[k]; !(p.gap > step*p.rate) {
			list[k], list[count] = list[count], p
			count++
			drop += p.drop
		}
	}
	return count, drop
}

// choose returns the breakpoint to pivot on, and the number at the front of the
// list that are passed on the way to it. The list must not be empty.
func (b *breakpoints) choose() (chosen breakpoint, passed int) {
	count, _ := gather(b.list, b.reach)
	b.list = b.list[:count]
	b.formGroups()

	largest := 0.0
	for _, p := range b.list[:b.groupEnds[len(b.groupEnds)-1]] {
		largest = greater(p.rate, largest)
	}
	fit := math.Min(1, Tune[3]*largest)
	for g := len(b.groupEnds) - 1; ; g-- {
		from, to := b.groupEnds[g-1], b.groupEnds[g]
		best := from + steadiest(b.list[from:to])
		if chosen = b.list[best]; chosen.rate >= fit || g == 1 {
			return chosen, from + b.gatherOverstepped(b.list[from:to], chosen)
		}
	}
}

// formGroups orders the list by groups, up to the one in which the slope ends.
func (b *breakpoints) formGroups() {
	b.groupEnds = append(b.groupEnds[:0], 0)
	from, to, slope := 0, len(b.list), b.slope
	for to-from >= bisectFrom {
		open := b.list[from:to]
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
		open := b.list[from:to]
		count, drop := gather(open, b.harrisStep(open))
		from, slope = from+count, slope-drop
		b.groupEnds = append(b.groupEnds, from)
	}
}

// steadiest returns the place of the largest rate. Ties go by a fixed scramble
// of the ids, which does not depend on the order of the list.
func steadiest(group []breakpoint) int {
	best := 0
	for k, p := range group {
		if rate := group[best].rate; p.rate > rate || p.rate == rate && scramble(p.id) < scramble(group[best].id) {
			best = k
		}
	}
	return best
}

// gatherOverstepped moves to the front, and counts, the breakpoints of a group
// that the step to the chosen one passes by more than the tolerance. Only a
// group made by bisection has any.
func (b *breakpoints) gatherOverstepped(group []breakpoint, chosen breakpoint) (count int) {
	step := chosen.gap / chosen.rate
	for k, p := range group {
		if step > 0 && p.drop < inf && p.gap+b.tolerance < step*p.rate && p.id != chosen.id {
			group[k], group[count] = group[count], p
			count++
		}
	}
	return count
}

// scramble is the finaliser of SplitMix64.
func scramble(id int32) uint64 {
	x := (uint64(id) + 1) * 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

func (b *breakpoints) totalDrop() float64 {
	sum := 0.0
	for _, p := range b.list {
		sum += p.drop
	}
	return sum
}
