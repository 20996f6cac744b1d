package generate

import (
	"fmt"
	"slices"
	"testing"
)

func mustCrew(t *testing.T, rows, cols int, seed uint64) *Crew {
	t.Helper()
	c, err := NewCrew(rows, cols, seed)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func spellColumns(c *Crew) (all []string) {
	for _, column := range c.Columns() {
		all = append(all, fmt.Sprint(column.Cost, column.Rows))
	}
	return all
}

func TestCrewDependsOnItsSeedAlone(t *testing.T) {
	c := mustCrew(t, 100, 500, 1)
	first := spellColumns(c)
	if len(first) != 500 || !slices.Equal(first, spellColumns(c)) || !slices.Equal(first, spellColumns(mustCrew(t, 100, 500, 1))) {
		t.Error("one seed gives different columns")
	}
	if slices.Equal(first, spellColumns(mustCrew(t, 100, 500, 2))) {
		t.Error("two seeds give the same columns")
	}
}

func TestCrewHasAPartitionAtAnySize(t *testing.T) {
	for _, rows := range []int{2, 3, 4, 5, 11, 60, 449, 1742} {
		c := mustCrew(t, rows, rows, uint64(rows))
		columns, covered := spellColumns(c), make([]int, rows)
		for _, p := range c.partition {
			checkLegal(t, c.schedule, &p)
			if !slices.Contains(columns, fmt.Sprint(p.cost(), slices.Sorted(slices.Values(p.list())))) {
				t.Fatalf("with %d rows, %v is not a column", rows, p.list())
			}
			for _, i := range p.list() {
				covered[i]++
			}
		}
		if c.Outline().Rows() != rows || slices.Min(covered) != 1 || slices.Max(covered) != 1 {
			t.Errorf("the %d rows are covered %v times", rows, covered)
		}
	}
}

// checkLegal follows a pairing through the timetable, resting as late as it may.
func checkLegal(t *testing.T, s *schedule, p *pairing) {
	t.Helper()
	first := s.flights[p.flights[0]]
	station, clock, dutyStart := first.from, first.departure, first.departure
	duties, flying, legs := 1, int32(0), 0
	for k, i := range p.list() {
		f := s.flights[i]
		if f.from != station || slices.Contains(p.list()[:k], i) {
			t.Fatalf("%v is broken at flight %d", p.list(), i)
		}
		wait := (f.departure - clock%day + day) % day
		if k > 0 && (wait < shortestSit || wait > longestSit || legs == mostFlightsInDuty ||
			flying+f.duration > mostFlyingInDuty || clock+wait+f.duration-dutyStart > longestDuty) {
			for wait < shortestRest {
				wait += day
			}
			duties, flying, legs, dutyStart = duties+1, 0, 0, clock+wait
		}
		station, clock, flying, legs = f.to, clock+wait+f.duration, flying+f.duration, legs+1
	}
	if station != first.from || station >= s.hubs || duties > mostDuties || p.cost() < int32(duties)*dutyGuarantee {
		t.Fatalf("%v ends at station %d after %d duties, and costs %d", p.list(), station, duties, p.cost())
	}
}

func TestCrewPairingsAreLegalAndAThirdAreDuplicates(t *testing.T) {
	const count = 10_000
	w := walker{Crew: mustCrew(t, 837, count, 1)}
	distinct := map[string]bool{}
	for range count {
		p := w.next()
		if checkLegal(t, w.schedule, p); p.length < 7 || p.length > 10 {
			t.Fatalf("a pairing has %d flights", p.length)
		}
		distinct[fmt.Sprint(slices.Sorted(slices.Values(p.list())))] = true
	}
	if duplicates := count - len(distinct); duplicates < count/4 || duplicates > count*2/5 {
		t.Errorf("%d of %d pairings are duplicates", duplicates, count)
	}
}

func TestCrewRefusesImpossibleSizes(t *testing.T) {
	for _, size := range [][2]int{{1, 10}, {-5, 10}, {mostCrewRows + 1, 1e6}, {837, 20}, {837, mostCrewCols + 1}} {
		if _, err := NewCrew(size[0], size[1], 1); err == nil {
			t.Errorf("the size %v is accepted", size)
		}
	}
}
