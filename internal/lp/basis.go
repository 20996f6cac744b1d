package lp

import (
	"math"
	"slices"
)

// BasisStatus says where a column's value, or a row's activity, rests.
type BasisStatus uint8

// A nonbasic entry whose bounds are equal may be AtLower or AtUpper.
const (
	AtLower BasisStatus = iota
	Basic
	AtUpper
	AtZero // nonbasic, with neither bound
)

// HomeStatus returns the status of a nonbasic column that rests at its home:
// its lower bound, or else its upper bound, or else zero.
func HomeStatus(lower, upper float64) BasisStatus {
	switch {
	case !math.IsInf(lower, 0):
		return AtLower
	case !math.IsInf(upper, 0):
		return AtUpper
	default:
		return AtZero
	}
}

// Basis gives the status of each column and row. In a proper basis as many
// are Basic as there are rows.
type Basis struct {
	Col, Row []BasisStatus
	// Support, if it is not nil, names the columns whose status Col gives.
	Support *Support
}

// NewBasis returns a basis of the given size with every entry AtLower.
func NewBasis(rows, cols int) *Basis {
	return &Basis{Col: make([]BasisStatus, cols), Row: make([]BasisStatus, rows)}
}

// LogicalBasis returns the basis of p in which every row is basic.
func LogicalBasis(p *Problem) *Basis {
	b := &Basis{Row: slices.Repeat([]BasisStatus{Basic}, p.Rows()), Support: &Support{Cols: p.Cols()}}
	if p.Shape() == Wide {
		return b
	}
	return b.Expanded(p)
}

// Cols returns the number of columns in the problem of the basis.
func (b *Basis) Cols() int {
	if b.Support != nil {
		return b.Support.Cols
	}
	return len(b.Col)
}

// ColStatus returns the status of column j of p.
func (b *Basis) ColStatus(p *Problem, j int) BasisStatus {
	if k, listed := b.Support.Find(j); listed {
		return b.Col[k]
	}
	return HomeStatus(p.ColBounds(j))
}

// Expanded returns b, which may be nil, with a status for every column of p.
func (b *Basis) Expanded(p *Problem) *Basis {
	if b == nil || b.Support == nil {
		return b
	}
	home := func(j int) BasisStatus { return HomeStatus(p.ColBounds(j)) }
	return &Basis{Row: b.Row, Col: expand(b.Support, b.Col, home)}
}

// Listed returns b, which may be nil, with a Support.
func (b *Basis) Listed(p *Problem) *Basis {
	if b == nil || b.Support != nil {
		return b
	}
	listed := &Basis{Row: b.Row, Support: &Support{Cols: len(b.Col)}}
	for j, status := range b.Col {
		if status != HomeStatus(p.ColBounds(j)) {
			listed.Support.Index, listed.Col = append(listed.Support.Index, j), append(listed.Col, status)
		}
	}
	return listed
}
