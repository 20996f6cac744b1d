package presolve

import "github.com/parplex/parplex/internal/lp"

// sum is a variable that stands for first + factor·second, where the two have
// parallel columns and costs, so that only the sum matters to the problem.
type sum struct {
	first, second interval
	factor        float64
}

func (s *sum) bounds() interval { return s.first.plus(s.second.times(s.factor)) }

// split shares the sum, which is in the first variable's place, between the two.
// If it is nonbasic both are, and if it is basic one of them is.
func (s *sum) split(firsts variables, i int32, seconds variables, j int32) {
	total, dual, status := firsts.value[i], firsts.dual[i], firsts.status[i]
	if status != lp.Basic {
		firstStatus, secondStatus := s.first.rest(), s.second.rest()
		if s.bounds().isPoint() {
			status = favoured(dual)
		}
		if status != lp.AtZero {
			firstStatus, secondStatus = status, scaledStatus(status, s.factor)
		}
		firsts.set(i, s.first.at(firstStatus), dual, firstStatus)
		seconds.set(j, s.second.at(secondStatus), s.factor*dual, secondStatus)
		return
	}
	rest := s.second.rest()
	first := total - s.factor*s.second.at(rest)
	switch {
	case first <= s.first.lo:
		status = lp.AtLower
	case first >= s.first.hi:
		status = lp.AtUpper
	default:
		firsts.value[i] = first
		seconds.set(j, s.second.at(rest), 0, rest)
		return
	}
	firsts.set(i, s.first.at(status), 0, status)
	seconds.set(j, (total-s.first.at(status))/s.factor, 0, lp.Basic)
}
