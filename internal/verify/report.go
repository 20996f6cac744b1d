package verify

import (
	"fmt"
	"strconv"

	"github.com/parplex/parplex/internal/lp"
)

// Report holds the largest absolute violations found in a solution.
type Report struct {
	// PrimalInfeasibility is how far a value or an activity passes its bound.
	PrimalInfeasibility float64
	// DualInfeasibility is the largest dual or reduced cost whose sign asks for
	// a bound on which its row or column does not rest.
	DualInfeasibility float64
}

// Place says what the index of a Violation counts.
type Place uint8

// The places of a violation.
const (
	Whole Place = iota // the solution as a whole: there is no index
	Row
	Column
)

// Violation is a condition of a proof that does not hold. Every error of Check
// is a *Violation.
type Violation struct {
	Place Place
	Index int
	// Fault says what fails and by how much.
	Fault string
}

// Error names the row or column by its index, from 0.
func (v *Violation) Error() string { return v.describe(strconv.Itoa, strconv.Itoa) }

// Named is Error with the row or column called by its name in m.
func (v *Violation) Named(m *lp.Model) string { return v.describe(m.RowName, m.ColName) }

func (v *Violation) describe(rowName, colName func(int) string) string {
	switch v.Place {
	case Row:
		return "row " + rowName(v.Index) + ": " + v.Fault
	case Column:
		return "column " + colName(v.Index) + ": " + v.Fault
	default:
		return v.Fault
	}
}

// site is a row, a column or, as the zero value, the whole solution.
type site struct {
	place Place
	index int
}

func (at site) violation(format string, args ...any) error {
	return &Violation{Place: at.place, Index: at.index, Fault: fmt.Sprintf(format, args...)}
}

// valueName and dualName are the usual words for the two numbers of a site.
func (at site) valueName() string {
	if at.place == Row {
		return "activity"
	}
	return "value"
}

func (at site) dualName() string {
	if at.place == Row {
		return "dual"
	}
	return "reduced cost"
}
