package simplex

import "math"

// Degenerate vertices stall the simplex method, and ties in the ratio test can
// make it cycle. Small random changes to the costs (in the dual method) or to
// the bounds (in the primal) break the ties. They always widen the feasible
// side, and are removed before a verdict.

// perturbCosts moves each cost by a few tolerances, relative to its size.
func (s *Solver) perturbCosts() {
	largest, boxed := 0.0, 0
	for j := range s.variables() {
		largest = greater(math.Abs(s.cost[j]), largest)
		if s.span(j) < inf {
			boxed++
		}
	}
	size := largest
	if size > 100 {
		size = math.Sqrt(math.Sqrt(size))
	}
	if size == 0 || size > 1 && boxed*100 < s.n+s.m {
		size = 1
	}
	size *= Tune[1]
	for j := range int32(s.n) {
		c := s.cost[j]
		change := size * (1 + math.Abs(c)) * (1 + s.random.Float64())
		switch lower, upper := s.lower[j], s.upper[j]; {
		case lower == upper, s.isFree(j):
		case upper == inf, lower > -inf && s.leansToLower(j):
			s.cost[j] += change
		default:
			s.cost[j] -= change
		}
	}
	for j := int32(s.n); j < s.variables(); j++ {
		s.cost[j] += (0.5 - s.random.Float64()) * 1e-12
	}
	s.costsChanged = true
}

// leansToLower reports whether a boxed variable is, or will be put, at its lower bound.
func (s *Solver) leansToLower(j int32) bool {
	if d := s.dual[j]; math.Abs(d) > s.Tolerance {
		return d > 0
	}
	return s.move[j] >= 0
}

// shiftCost changes the cost of nonbasic j so that its reduced cost is dual.
func (s *Solver) shiftCost(j int32, dual float64) {
	s.cost[j] += dual - s.dual[j]
	s.dual[j] = dual
	s.costsChanged = true
}

// margin returns a random distance of one to two tolerances.
func (s *Solver) margin() float64 { return (1 + s.random.Float64()) * s.Tolerance }

// breakDualTies lifts the reduced costs that are about zero clear of it.
func (s *Solver) breakDualTies() {
	for j, move := range s.move {
		if direction := float64(move); move != 0 && direction*s.dual[j] < s.Tolerance {
			s.shiftCost(int32(j), direction*10*s.margin())
		}
	}
}

// widenBounds perturbs those bounds of the variable at position r that are
// still the true ones. A fixed variable stays fixed: it leaves only once.
func (s *Solver) widenBounds(r int32, size float64) {
	j := s.basic[r]
	lower, upper := s.trueBounds(j)
	if lower == upper {
		return
	}
	size *= 1 + s.random.Float64()
	if s.lower[j] == lower {
		s.lower[j] -= size * greater(math.Abs(lower), 1)
	}
	if s.upper[j] == upper {
		s.upper[j] += size * greater(math.Abs(upper), 1)
	}
	s.basicLower[r], s.basicUpper[r] = s.lower[j], s.upper[j]
	s.boundsChanged = true
}

// shiftBound moves one bound of variable j, and the other with it if they
// coincide or would cross.
func (s *Solver) shiftBound(j int32, upper bool, to float64) {
	switch {
	case s.lower[j] == s.upper[j], upper && to < s.lower[j], !upper && to > s.upper[j]:
		s.lower[j], s.upper[j] = to, to
	case upper:
		s.upper[j] = to
	default:
		s.lower[j] = to
	}
	s.boundsChanged = true
}

// breakPrimalTies moves the bounds that basic variables rest on away from them.
func (s *Solver) breakPrimalTies() {
	for r, j := range s.basic {
		x := s.basicValue[r]
		if s.lower[j] == s.upper[j] {
			continue
		}
		if math.Abs(x-s.lower[j]) <= s.Tolerance {
			s.shiftBound(j, false, x-10*s.margin())
		}
		if math.Abs(x-s.upper[j]) <= s.Tolerance {
			s.shiftBound(j, true, x+10*s.margin())
		}
	}
}
