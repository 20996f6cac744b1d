package lp

import "math"

// BasisStatus says where a column's value, or a row's activity, rests.
type BasisStatus uint8

// A nonbasic entry whose bounds are equal may be AtLower or AtUpper.
const (
	AtLower BasisStatus = iota
	Basic
	AtUpper
	AtZero // nonbasic, with neither bound
)

// Basis gives the status of each column and row. In a proper basis as many
// are Basic as there are rows.
type Basis struct {
	Col, Row []BasisStatus
}

// NewBasis returns a basis of the given size with every entry AtLower.
func NewBasis(rows, cols int) *Basis {
	return &Basis{Col: make([]BasisStatus, cols), Row: make([]BasisStatus, rows)}
}

// LogicalBasis returns the basis of p in which every row is basic.
func LogicalBasis(p *Problem) *Basis {
	b := NewBasis(p.Rows(), p.Cols())
	for i := range b.Row {
		b.Row[i] = Basic
	}
	for j, lower := range p.ColLower {
		if math.IsInf(lower, -1) {
			if b.Col[j] = AtUpper; math.IsInf(p.ColUpper[j], 1) {
				b.Col[j] = AtZero
			}
		}
	}
	return b
}
