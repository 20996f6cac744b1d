package simplex

import "math"

var inf = math.Inf(1)

// trueBounds returns the bounds of variable j in the problem as given.
func (s *Solver) trueBounds(j int32) (lower, upper float64) {
	p := s.problem
	if i := int(j) - s.n; i >= 0 {
		return -p.RowUpper[i], -p.RowLower[i]
	}
	return p.ColLower[j], p.ColUpper[j]
}

// restoreCosts removes every perturbation and shift from the costs.
func (s *Solver) restoreCosts() {
	copy(s.cost, s.problem.Cost)
	clear(s.cost[s.n:])
	s.costsChanged = false
}

// restoreBounds does the same for the bounds, and takes each nonbasic variable
// along to its side.
func (s *Solver) restoreBounds() {
	for j := range s.variables() {
		s.lower[j], s.upper[j] = s.trueBounds(j)
	}
	s.boundsChanged = false
	s.placeAll()
}

// placeAll puts each nonbasic variable on its side of its present bounds.
func (s *Solver) placeAll() {
	s.free = s.free[:0]
	for j := range s.variables() {
		if !s.isBasic[j] {
			s.place(j, s.move[j] < 0)
		}
	}
}

// place makes variable j, which is not listed as free, nonbasic at the bound
// asked for, or at the other if that one is missing.
func (s *Solver) place(j int32, atUpper bool) {
	lower, upper := s.lower[j], s.upper[j]
	s.isBasic[j] = false
	switch {
	case lower == upper:
		s.value[j], s.move[j] = lower, 0
	case upper < inf && (atUpper || lower == -inf):
		s.value[j], s.move[j] = upper, -1
	case lower > -inf:
		s.value[j], s.move[j] = lower, 1
	default:
		s.value[j], s.move[j] = 0, 0
		s.free = append(s.free, j)
	}
}

// flip moves a boxed nonbasic variable to its other bound, and returns the
// change of its value.
func (s *Solver) flip(j int32) float64 {
	old := s.value[j]
	s.place(j, s.move[j] > 0)
	return s.value[j] - old
}

func (s *Solver) span(j int32) float64 { return s.upper[j] - s.lower[j] }

func (s *Solver) isFree(j int32) bool { return s.lower[j] == -inf && s.upper[j] == inf }

// primalInfeasibility returns the number and the sum of the violated bounds.
func (s *Solver) primalInfeasibility() (count int, sum float64) {
	for r, j := range s.basic {
		x := s.basicValue[r]
		if v := greater(s.lower[j]-x, x-s.upper[j]); !(v <= s.Tolerance) {
			count++
			sum += v
		}
	}
	return count, sum
}

// dualInfeasibility returns the number and the sum of the reduced costs that
// have the wrong sign.
func (s *Solver) dualInfeasibility() (count int, sum float64) {
	add := func(v float64) {
		if !(v <= s.Tolerance) {
			count++
			sum += v
		}
	}
	for j, d := range s.dual {
		add(-float64(s.move[j]) * d)
	}
	for _, j := range s.free {
		add(math.Abs(s.dual[j]))
	}
	return count, sum
}

// greater is max without its care for NaN and signed zeros, which costs time.
func greater(a, b float64) float64 {
	if a > b {
		return a
	}
	return b
}
