package generate

import (
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/wide"
)

const (
	// mostCrewRows is far beyond any airline's flights of a day.
	mostCrewRows = 100_000
	// mostCrewCols leaves rows and columns together within what a reader takes.
	mostCrewCols = 1_999_000_000
	// patience is how many walks may fail before a schedule is taken to be too
	// small for pairings of the usual length.
	patience = 200
	// homewardDraws is how often a flight is drawn in the hope that it ends at base.
	homewardDraws = 4
	// One connection in so many is passed over for a rest.
	connectionsPerRest = 8
)

// Crew is an airline's crew pairing problem: cover each flight of a daily
// schedule exactly once by pairings, at the least pay.
//
//	minimise c·x  subject to  A x = 1, x ≥ 0
//
// Most pairings are random walks through the schedule. A walk's flights can often
// be flown from another stop at a base too, which gives a duplicate column with
// another cost. A few dear pairings partition the flights, so that the problem is
// feasible at any width.
type Crew struct {
	schedule  *schedule
	partition []pairing
	cols      int
	seed      uint64
}

// NewCrew returns the problem with so many flights and pairings.
func NewCrew(rows, cols int, seed uint64) (*Crew, error) {
	if rows < 2 || rows > mostCrewRows {
		return nil, fmt.Errorf("a crew model cannot have %d rows: ask for 2 to %d", rows, mostCrewRows)
	}
	s := newSchedule(rows, newRandom(seed))
	c := &Crew{schedule: s, partition: partition(s), cols: cols, seed: seed}
	if cols < len(c.partition) || cols > mostCrewCols {
		return nil, fmt.Errorf("a crew model of %d rows cannot have %d columns: ask for %d to %d", rows, cols, len(c.partition), mostCrewCols)
	}
	return c, nil
}

// partition strings each hub's trips together as they come, which wastes time.
func partition(s *schedule) []pairing {
	var all []pairing
	open := make([]pairing, s.hubs)
	for _, trip := range s.trips {
		p := &open[s.flights[trip[0]].from]
		if !p.extendAll(s, trip) {
			all, *p = append(all, *p), pairing{}
			p.extendAll(s, trip)
		}
	}
	return append(all, slices.DeleteFunc(open, func(p pairing) bool { return p.length == 0 })...)
}

// Outline returns the model without its columns, of which it has only the number.
func (c *Crew) Outline() *lp.Model {
	rows := len(c.schedule.flights)
	ones := slices.Repeat([]float64{1}, rows)
	return &lp.Model{
		Name:    "crew",
		Problem: lp.Problem{A: sparse.Matrix{Rows: rows, Cols: c.cols}, RowLower: ones, RowUpper: slices.Clone(ones)},
		// An spp file implies these names, so a solution fits the model in any format.
		RowNames: lp.Names{Numbering: &lp.Numbering{Prefix: "R", First: 1}},
		ColNames: lp.Names{Numbering: &lp.Numbering{Prefix: "C", First: 1}},
	}
}

// Columns makes the columns one by one, the same on each call. A column is valid
// until the next.
func (c *Crew) Columns() iter.Seq2[int, *wide.Column] {
	return func(yield func(int, *wide.Column) bool) {
		w := walker{Crew: c, random: *rand.NewPCG(c.seed, 1)}
		column := wide.Column{Upper: math.Inf(1), Values: slices.Repeat([]float64{1}, mostFlights)}
		spacing := c.cols / len(c.partition)
		for j := range c.cols {
			var p *pairing
			if k := j / spacing; j%spacing == 0 && k < len(c.partition) {
				p = &c.partition[k]
			} else {
				p = w.next()
			}
			column.Cost = float64(p.cost())
			column.Rows, column.Values = append(column.Rows[:0], p.list()...), column.Values[:p.length]
			slices.Sort(column.Rows)
			if !yield(j, &column) {
				return
			}
		}
	}
}

// walker draws pairings.
type walker struct {
	*Crew
	random          rand.PCG
	walked, rotated pairing
	mayRotate       bool
}

// below returns a number from 0 to n-1, with a bias of less than n in 2³².
func (w *walker) below(n int) int { return int(w.random.Uint64() >> 32 * uint64(n) >> 32) }

func (w *walker) pick(flights []int32) int32 { return flights[w.below(len(flights))] }

func (w *walker) next() *pairing {
	if w.mayRotate {
		if w.mayRotate = false; w.rotate() {
			return &w.rotated
		}
	}
	for range patience {
		if w.mayRotate = w.walk(); w.mayRotate {
			return &w.walked
		}
	}
	return &w.partition[w.below(len(w.partition))]
}

// walk leaves a base by a random flight, and reports whether it got back in time.
func (w *walker) walk() bool {
	s, p := w.schedule, &w.walked
	*p = pairing{}
	first := s.trips[w.below(len(s.trips))][0]
	base, wanted := s.flights[first].from, fewestFlights+w.below(mostFlights-fewestFlights)
	for next := first; p.extend(s, next); {
		if p.length >= wanted && s.flights[next].to == base {
			return true
		}
		choices := s.connections[next]
		if len(choices) == 0 || w.below(connectionsPerRest) == 0 {
			choices = s.departures[s.flights[next].to]
		}
		next = w.pick(choices)
		for k := 1; k < homewardDraws && p.length+1 >= wanted && s.flights[next].to != base; k++ {
			next = w.pick(choices)
		}
	}
	return false
}

// rotate reports whether the last walk is legal if begun at a random other flight.
func (w *walker) rotate() bool {
	s, flights := w.schedule, w.walked.list()
	k := 1 + w.below(len(flights)-1)
	w.rotated = pairing{}
	return s.flights[flights[k]].from < s.hubs && w.rotated.extendAll(s, flights[k:]) && w.rotated.extendAll(s, flights[:k])
}
