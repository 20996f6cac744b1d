package step

import "math"

var inf = math.Inf(1)

// trueBounds returns the bounds of variable j in the problem as given.
func (s *State) trueBounds(j int32) (lower, upper float64) {
	p := s.Problem
	if i := int(j) - s.N; i >= 0 {
		return -p.RowUpper[i], -p.RowLower[i]
	}
	return p.ColLower[j], p.ColUpper[j]
}

// restoreCosts removes every perturbation and shift from the costs.
func (s *State) restoreCosts() {
	s.inBlocks((*State).restoreCosts)
	s.Weight = s.probability
	copy(s.Cost, s.Problem.Cost)
	clear(s.Cost[s.N:])
}

// clearCosts makes every feasible point optimal.
func (s *State) clearCosts() {
	s.inBlocks((*State).clearCosts)
	clear(s.Cost)
}

// restoreBounds removes every change from the bounds, and takes each nonbasic
// variable along to its side.
func (s *State) restoreBounds() {
	s.inBlocks((*State).restoreBounds)
	s.loadBounds()
	s.placeAll()
}

// loadBounds gives every variable its trueBounds.
func (s *State) loadBounds() {
	p := s.Problem
	copy(s.Lower, p.ColLower)
	copy(s.Upper, p.ColUpper)
	for i := range s.M {
		s.Lower[s.N+i], s.Upper[s.N+i] = -p.RowUpper[i], -p.RowLower[i]
	}
	s.boundsChanged = false
}

// placeAll puts each nonbasic variable on its side of its present bounds.
func (s *State) placeAll() {
	s.Free = s.Free[:0]
	for j := range s.Variables() {
		if !s.IsBasic[j] {
			s.Place(j, s.Move[j] < 0)
		}
	}
}

// Place makes variable j, which is not listed as free, nonbasic at the bound
// asked for, or at the other if that one is missing.
func (s *State) Place(j int32, atUpper bool) {
	lower, upper := s.Lower[j], s.Upper[j]
	s.IsBasic[j] = false
	switch {
	case lower == upper:
		s.Value[j], s.Move[j] = lower, 0
	case upper < inf && (atUpper || lower == -inf):
		s.Value[j], s.Move[j] = upper, -1
	case lower > -inf:
		s.Value[j], s.Move[j] = lower, 1
	default:
		s.Value[j], s.Move[j] = 0, 0
		s.Free = append(s.Free, j)
	}
}

// Flip moves a boxed nonbasic variable to its other bound, and returns the
// change of its value.
func (s *State) Flip(j int32) float64 {
	old := s.Value[j]
	s.Place(j, s.Move[j] > 0)
	return s.Value[j] - old
}

// Span returns the distance between the bounds of variable j.
func (s *State) Span(j int32) float64 { return s.Upper[j] - s.Lower[j] }

// IsFree reports whether variable j has no bound.
func (s *State) IsFree(j int32) bool { return s.Lower[j] == -inf && s.Upper[j] == inf }

// PrimalInfeasibility returns the number and the sum of the violated bounds.
func (s *State) PrimalInfeasibility() (count int, sum float64) {
	count, sum = s.overBlocks((*State).PrimalInfeasibility)
	for r, j := range s.Basic {
		x := s.BasicValue[r]
		if v := Greater(s.Lower[j]-x, x-s.Upper[j]); !(v <= s.Tolerance) {
			count++
			sum += v
		}
	}
	return count, sum
}

// DualInfeasibility returns the number and the sum of the reduced costs that
// have the wrong sign.
func (s *State) DualInfeasibility() (count int, sum float64) {
	count, sum = s.overBlocks((*State).DualInfeasibility)
	add := func(v float64) {
		if !(v <= s.Tolerance) {
			count++
			sum += v
		}
	}
	for j, d := range s.Reduced {
		add(-float64(s.Move[j]) * d)
	}
	for _, j := range s.Free {
		add(math.Abs(s.Reduced[j]))
	}
	return count, sum
}

// Greater is max without its care for NaN and signed zeros, which costs time.
func Greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
