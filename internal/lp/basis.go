package lp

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
