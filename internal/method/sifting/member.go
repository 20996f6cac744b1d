package sifting

import (
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/wide"
)

// Member is a column of a subproblem. Its entries are never changed, so copies
// may share them.
type Member struct {
	wide.Column
	// Index is the column's index in the problem, or Auxiliary or Artificial.
	Index  int
	Status lp.BasisStatus
	// Value and Reduced are its value and reduced cost at the last solve, and Ray
	// its part in the ray if the subproblem was unbounded.
	Value, Reduced, Ray float64
}

// The indices of the members that are not columns of the problem.
const (
	Auxiliary  = -1 // stays for good
	Artificial = -2 // buys a row's feasibility at a high price
)

// NewMember returns a column at its home.
func NewMember(index int, c wide.Column) Member {
	return Member{Column: c, Index: index, Status: lp.HomeStatus(c.Lower, c.Upper), Value: wide.Home(c.Lower, c.Upper)}
}

func (m *Member) home() float64 { return wide.Home(m.Lower, m.Upper) }

// IsAtHome reports whether the subproblem's solution is the same without the member.
func (m *Member) IsAtHome() bool { return m.Status != lp.Basic && m.Value == m.home() }

func (m *Member) slack() float64 { return wide.Slack(m.Reduced, m.Lower, m.Upper) }
