package generate

import "math/rand/v2"

// Times are in minutes, and the schedule repeats every day.
const (
	hour = 60
	day  = 24 * hour

	firstDeparture, lastDeparture = 6 * hour, 20 * hour
	shortestFlight, longestFlight = 45, 150
	shortestTurn, longestTurn     = 35, 70

	// flightsPerSpoke gives a crew several ways out of each spoke. With one way,
	// the rows of the flights in and out would be equal.
	flightsPerSpoke = 14
	flightsPerHub   = 300
	// One trip in so many visits a second station, and one stop in so many is a hub.
	tripsPerTriangle, stopsPerHubStop = 6, 8
)

type flight struct {
	from, to            int32
	departure, duration int32
}

// schedule is a hub-and-spoke timetable. Its first stations are the hubs, which
// are also the crews' bases.
type schedule struct {
	hubs    int32
	flights []flight
	// trips are the runs of flights that take an aircraft from a hub back to it.
	trips [][]int32
	// departures lists the flights from each station, and connections those that
	// a crew can take after each flight without a rest.
	departures, connections [][]int32
}

// newSchedule returns a schedule of two flights or more.
func newSchedule(flights int, random *rand.Rand) *schedule {
	s := &schedule{hubs: int32(1 + flights/flightsPerHub)}
	spokes := int32(2 + flights/flightsPerSpoke)
	for left := flights; left > 0; left = flights - len(s.flights) {
		legs := 2
		if left == 3 || left > 4 && random.IntN(tripsPerTriangle) == 0 {
			legs = 3
		}
		s.addTrip(s.route(legs, spokes, random), random)
	}
	s.connect(s.hubs + spokes)
	return s
}

// route returns the stations of a trip. Each spoke is served from two hubs.
func (s *schedule) route(legs int, spokes int32, random *rand.Rand) []int32 {
	spoke := random.Int32N(spokes)
	hub := (spoke + random.Int32N(2)) % s.hubs
	stations := []int32{hub, s.hubs + spoke}
	if s.hubs > 1 && random.IntN(stopsPerHubStop) == 0 {
		stations[1] = (hub + 1 + random.Int32N(s.hubs-1)) % s.hubs
	}
	if legs == 3 {
		stations = append(stations, s.hubs+(spoke+1)%spokes)
	}
	return append(stations, hub)
}

func (s *schedule) addTrip(stations []int32, random *rand.Rand) {
	between := func(least, most int32) int32 { return least + random.Int32N(most-least+1) }
	var trip []int32
	clock := between(firstDeparture, lastDeparture)
	for k, to := range stations[1:] {
		f := flight{from: stations[k], to: to, departure: clock % day, duration: between(shortestFlight, longestFlight)}
		trip, s.flights = append(trip, int32(len(s.flights))), append(s.flights, f)
		clock += f.duration + between(shortestTurn, longestTurn)
	}
	s.trips = append(s.trips, trip)
}

func (s *schedule) connect(stations int32) {
	s.departures = make([][]int32, stations)
	for i, f := range s.flights {
		s.departures[f.from] = append(s.departures[f.from], int32(i))
	}
	s.connections = make([][]int32, len(s.flights))
	for i, f := range s.flights {
		for _, next := range s.departures[f.to] {
			if isSit(f.waitFor(s.flights[next])) {
				s.connections[i] = append(s.connections[i], next)
			}
		}
	}
}

// waitFor returns the time from the flight's arrival until another next departs.
func (f flight) waitFor(next flight) int32 {
	return int32(uint32(next.departure-f.departure-f.duration+2*day) % day)
}
