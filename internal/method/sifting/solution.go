package sifting

import (
	"math"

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

// Share returns on every rank the solution of one. Every rank must call it.
func (p *Pool) Share(owner int, s *Solution) (*Solution, error) {
	p.reply.Reset()
	if p.comm.Rank() == owner {
		s.write(&p.reply)
	}
	message, err := p.comm.Broadcast(owner, p.reply.Bytes)
	if err != nil {
		return nil, err
	}
	r := comm.NewReader(message)
	s = p.readSolution(&r)
	return s, r.Err()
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

func (p *Pool) readSolution(r *comm.Reader) *Solution {
	const statuses = int(lp.AtZero) + 1
	rows := p.Problem.rows()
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
			m := o.member(p.ones)
			m.Reduced, m.Status, m.Value, m.Ray = o.score, lp.BasisStatus(r.Below(statuses)), r.Float(), r.Float()
			s.Support = append(s.Support, m)
		}
	}
	return s
}
