package sifting

import (
	"maps"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex"
)

// relayReports has the reports of a solve show a basis of the problem, until stop is called.
func (s *Subproblem) relayReports() (stop func()) {
	control := s.options.Control
	report := control.Report
	if report != nil {
		control.Report = func(progress simplex.Progress) {
			ofMembers := progress.Basis
			progress.Basis = func() *lp.Basis { return s.basisOfProblem(ofMembers()) }
			report(progress)
		}
	}
	return func() { control.Report = report }
}

// basisOfProblem lists the columns that a basis of the subproblem takes from their homes.
func (s *Subproblem) basisOfProblem(b *lp.Basis) *lp.Basis {
	away := map[int]lp.BasisStatus{}
	for k, status := range b.Col {
		switch m := &s.Members[k]; {
		case m.Index == Artificial && status == lp.Basic:
			b.Row[m.Rows[0]] = lp.Basic
		case m.Index >= 0 && status != lp.HomeStatus(m.Lower, m.Upper):
			away[m.Index] = status
		}
	}
	return ListedBasis(b.Row, away)
}

// ListedBasis returns the basis with some columns away from home. A rank does
// not know the number of all columns, and leaves it for the caller to set.
func ListedBasis(rows []lp.BasisStatus, away map[int]lp.BasisStatus) *lp.Basis {
	b := &lp.Basis{Row: rows, Support: &lp.Support{Index: slices.Sorted(maps.Keys(away))}}
	for _, index := range b.Support.Index {
		b.Col = append(b.Col, away[index])
	}
	return b
}

// Basis returns that of the last solve, as a basis of the problem.
func (s *Subproblem) Basis() *lp.Basis { return s.basisOfProblem(s.basis()) }

func (s *Subproblem) basis() *lp.Basis {
	b := &lp.Basis{Col: make([]lp.BasisStatus, len(s.Members)), Row: slices.Clone(s.Solution.RowBasis)}
	for k := range s.Members {
		b.Col[k] = s.Members[k].Status
	}
	return b
}
