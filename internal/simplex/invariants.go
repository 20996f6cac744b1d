package simplex

func (s *Solver) checkInvariants() {}
