package step

import "slices"

// A mirror is a State that has only what ColumnPricing reads. It lets reduced
// costs be updated some iterations behind the State that makes the pivots.

// Mirror makes s a mirror of another State.
func (s *State) Mirror(of *State) {
	s.M, s.N, s.Tolerance = of.M, of.N, of.Tolerance
	s.Reduced = append(s.Reduced[:0], of.Reduced...)
	s.Move = append(s.Move[:0], of.Move...)
	s.IsBasic = append(s.IsBasic[:0], of.IsBasic...)
	s.Free = append(s.Free[:0], of.Free...)
}

// Follow repeats an exchange in a mirror, or a flip if the two variables are one.
// The leaving variable gets the given Move.
func (s *State) Follow(entering, leaving int32, move int8) {
	if s.Move[entering] == 0 {
		s.Free = slices.DeleteFunc(s.Free, func(j int32) bool { return j == entering })
	}
	s.IsBasic[entering], s.Move[entering] = true, 0
	s.IsBasic[leaving], s.Move[leaving] = false, move
}
