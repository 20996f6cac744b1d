package generate

import "slices"

// The rules of work. A pairing is a few duties with a rest after each, which
// begins and ends at one base.
const (
	shortestSit, longestSit = 30, 3 * hour
	shortestRest            = 9 * hour
	longestDuty             = 12 * hour
	mostFlyingInDuty        = 8 * hour
	mostFlightsInDuty       = 5
	mostDuties              = 4
	fewestFlights           = 7
	mostFlights             = 10
)

// The rules of pay, in minutes of flying. A duty earns its flying, or a share of
// its length, or a guarantee. A pairing earns what its duties do, or a share of
// the time away from base. Expenses come on top.
const (
	dutyRig       = 2
	dutyGuarantee = 4 * hour
	awayRig       = 4
	hotelNight    = 40
	perDiemRig    = 50
)

func isSit(wait int32) bool { return shortestSit <= wait && wait <= longestSit }

// pairing is a sequence of flights. Its times count from the first departure.
type pairing struct {
	flights [mostFlights]int32
	length  int
	duties  int32
	clock   int32 // at the last arrival
	earned  int32 // by the duties before the last
	duty    duty
}

type duty struct{ start, flying, flights int32 }

func (p *pairing) list() []int32 { return p.flights[:p.length] }

func (p *pairing) last() int32 { return p.flights[p.length-1] }

// extend adds a flight from the station that the pairing has reached, in the same
// duty if the rules allow. It returns false, and changes nothing, if they forbid it.
func (p *pairing) extend(s *schedule, next int32) bool {
	f := s.flights[next]
	switch {
	case p.length == 0:
		p.duties = 1
	case p.length == mostFlights || slices.Contains(p.list(), next):
		return false
	default:
		wait := s.flights[p.last()].waitFor(f)
		if isSit(wait) && p.dutyHolds(wait, f) {
			p.clock += wait
		} else if !p.rest(wait) {
			return false
		}
	}
	p.clock += f.duration
	p.duty.flying += f.duration
	p.duty.flights++
	p.flights[p.length] = next
	p.length++
	return true
}

func (p *pairing) dutyHolds(wait int32, f flight) bool {
	return p.duty.flights < mostFlightsInDuty && p.duty.flying+f.duration <= mostFlyingInDuty &&
		p.clock+wait+f.duration-p.duty.start <= longestDuty
}

// rest begins another duty, a day later if the wait is too short.
func (p *pairing) rest(wait int32) bool {
	if p.duties == mostDuties {
		return false
	}
	if wait < shortestRest {
		wait += day
	}
	p.earned += p.dutyPay()
	p.clock += wait
	p.duties, p.duty = p.duties+1, duty{start: p.clock}
	return true
}

// extendAll is extend for several flights.
func (p *pairing) extendAll(s *schedule, flights []int32) bool {
	longer := *p
	for _, f := range flights {
		if !longer.extend(s, f) {
			return false
		}
	}
	*p = longer
	return true
}

func (p *pairing) dutyPay() int32 {
	return max(p.duty.flying, (p.clock-p.duty.start)/dutyRig, dutyGuarantee)
}

func (p *pairing) cost() int32 {
	return max(p.earned+p.dutyPay(), p.clock/awayRig) + hotelNight*(p.duties-1) + p.clock/perDiemRig
}
