package sifting

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
)

// Solution is a basic solution. The columns that it does not list are at home.
type Solution struct {
	Status    lp.Status
	Trouble   string // explains NumericalTrouble
	Objective float64
	// Support lists in rising order the columns that are basic, away from home or on the ray.
	Support           []Member
	RowValue, RowDual []float64
	RowBasis          []lp.BasisStatus
	Farkas            []float64
}

// Broadcast returns on every rank the solution of one, to a problem with so many
// rows. Every rank must call it.
func Broadcast(c comm.Comm, rows, owner int, s *Solution) (*Solution, error) {
	var w parcel
	if c.Rank() == owner {
		s.write(&w)
	}
	message, err := c.Broadcast(owner, w.Bytes)
	if err != nil {
		return nil, err
	}
	return readSolution(message, rows)
}

// Join returns on every rank a start whose members are those of all ranks' starts.
func Join(c comm.Comm, own *Solution) (*Solution, error) {
	var w parcel
	(&Solution{Support: own.Support}).write(&w)
	messages, err := c.AllGather(w.Bytes)
	if err != nil {
		return nil, err
	}
	joined := &Solution{RowBasis: own.RowBasis}
	for _, message := range messages {
		part, err := readSolution(message, len(own.RowBasis))
		if err != nil {
			return nil, err
		}
		joined.Support = append(joined.Support, part.Support...)
	}
	slices.SortFunc(joined.Support, func(a, b Member) int { return cmp.Compare(a.Index, b.Index) })
	return joined, nil
}

func (s *Solution) rowVectors() [3]*[]float64 {
	return [...]*[]float64{&s.RowValue, &s.RowDual, &s.Farkas}
}

func (s *Solution) write(w *parcel) {
	w.Int(int(s.Status))
	w.Text(s.Trouble)
	w.Float(s.Objective)
	for _, vector := range s.rowVectors() {
		if w.Bool(*vector != nil); *vector != nil {
			w.Floats(*vector)
		}
	}
	w.Bool(s.RowBasis != nil)
	for _, status := range s.RowBasis {
		w.Int(int(status))
	}
	for k := range s.Support {
		m := &s.Support[k]
		w.add(m.Index, m.Reduced, &m.Column)
		w.Int(int(m.Status))
		w.Float(m.Value)
		w.Float(m.Ray)
	}
}

func readSolution(message []byte, rows int) (*Solution, error) {
	const statuses = int(lp.AtZero) + 1
	r, ones := new(comm.NewReader(message)), slices.Repeat([]float64{1}, rows)
	s := &Solution{Status: lp.Status(r.Below(math.MaxUint8)), Trouble: r.Text(), Objective: r.Float()}
	for _, vector := range s.rowVectors() {
		if r.Bool() {
			*vector = make([]float64, rows)
			r.Floats(*vector)
		}
	}
	if r.Bool() {
		s.RowBasis = make([]lp.BasisStatus, rows)
	}
	for i := range s.RowBasis {
		s.RowBasis[i] = lp.BasisStatus(r.Below(statuses))
	}
	for r.More() {
		if o := nextOffer(r, rows); r.Err() == nil {
			m := o.member(ones)
			m.Reduced, m.Status, m.Value, m.Ray = o.score, lp.BasisStatus(r.Below(statuses)), r.Float(), r.Float()
			s.Support = append(s.Support, m)
		}
	}
	return s, r.Err()
}
