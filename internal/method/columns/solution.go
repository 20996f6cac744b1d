package columns

import (
	"cmp"
	"maps"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/sifting"
)

func compareIndex(m sifting.Member, index int) int { return cmp.Compare(m.Index, index) }

// startFrom moves from the basis of logicals to that of a solution.
func (e *engine) startFrom(start *sifting.Solution) {
	basis := lp.NewBasis(e.M, e.N)
	copy(basis.Row, start.RowBasis)
	for k, at := range e.locate(start.Support) {
		m := &start.Support[k]
		seat := e.admit(&visitor{Column: m.Column, index: m.Index, place: at})
		switch {
		case m.Status == lp.Basic && len(e.seats.vacant) >= spareSeats:
			basis.Col[seat] = lp.Basic
			continue
		case m.Status == lp.AtUpper && !e.IsFree(seat):
			e.Place(seat, true)
		}
		e.evict(seat)
	}
	e.SetBasis(basis)
}

// locate returns the place of each member that is a column of this rank.
func (e *engine) locate(support []sifting.Member) []place {
	places := make([]place, len(support))
	for n := range e.parts {
		p := &e.parts[n]
		for k := range p.Len() {
			if at, found := slices.BinarySearchFunc(support, p.Index(k), compareIndex); found {
				places[at] = place{p, k}
			}
		}
	}
	return places
}

// basisOfProblem returns the present basis, without a word to the other ranks.
func (e *engine) basisOfProblem() *lp.Basis {
	away := maps.Clone(e.seats.atUpper)
	for _, j := range e.Basic {
		if !e.isLogical(j) {
			away[e.seats.index[j]] = lp.Basic
		}
	}
	return sifting.ListedBasis(e.Basis().Row, away)
}

// member returns a copy of the column at a seat, at its home.
func (e *engine) member(seat int32) sifting.Member {
	c := e.column(seat)
	c.Rows, c.Values = slices.Clone(c.Rows), slices.Clone(c.Values)
	return sifting.NewMember(e.seats.index[seat], c)
}

// solution gives every rank the basic solution at which a run ended.
func (e *engine) solution(status lp.Status) *sifting.Solution {
	e.loadRest()
	seated := e.Solution(status)
	s := &sifting.Solution{
		Status: status, Trouble: e.Trouble(), Objective: seated.Objective, Support: e.gatherAtUpper(),
		RowValue: seated.RowValue, RowDual: seated.RowDual, RowBasis: seated.Basis.Row, Farkas: seated.Farkas,
	}
	for _, j := range e.Basic {
		if !e.isLogical(j) {
			m := e.member(j)
			if m.Status, m.Value = lp.Basic, seated.ColValue[j]; status == lp.Unbounded {
				m.Ray = seated.Ray[j]
			}
			s.Support = append(s.Support, m)
		}
	}
	if status == lp.Unbounded && e.rayColumn != nil {
		s.Support = append(s.Support, *e.rayColumn)
	}
	slices.SortFunc(s.Support, func(a, b sifting.Member) int { return compareIndex(a, b.Index) })
	return s
}

// gatherAtUpper returns the nonbasic columns of all ranks that are away from home.
func (e *engine) gatherAtUpper() (members []sifting.Member) {
	e.out.Reset()
	for n := range e.parts {
		p := &e.parts[n]
		for k := range p.Len() {
			if p.isAtUpper(k) {
				e.describe(place{p, k})
			}
		}
	}
	for _, message := range e.exchange() {
		r := comm.NewReader(message)
		for r.More() {
			var v visitor
			v.read(&r, e.M)
			members = append(members, sifting.Member{Column: v.Column, Index: v.index, Status: lp.AtUpper, Value: v.Upper, Reduced: v.reduced})
		}
		comm.Must(r.Err())
	}
	return members
}
