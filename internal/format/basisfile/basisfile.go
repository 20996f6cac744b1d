// Package basisfile reads and writes bases in the MPS basis format.
//
// A file lists how its basis differs from that of all rows, with every column
// at its lower bound:
//
//	XU column row   the column is basic, and the row's activity at its upper bound
//	XL column row   the same at the lower bound
//	UL column       the column is at its upper bound
//	LL column       the column is at its lower bound
//	BS column       the column is nonbasic and at neither bound, as Clp uses it
package basisfile

import (
	"bytes"
	"math"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

// nameRule drops the blanks from a name, as Clp does when it reads a model.
var nameRule = emit.NameRule{MaxLength: scan.MaxName, Repair: func(dst, name []byte) []byte {
	if bytes.IndexByte(name, ' ') >= 0 && len(scan.Trim(name)) > 0 {
		name = bytes.ReplaceAll(name, []byte(" "), nil)
	}
	return emit.AppendWord(dst, name)
}}

// Where a record's names start, and how long they are, in the fixed layout.
const firstNameAt, secondNameAt, nameWidth = 4, 14, 8

// resting returns the nonbasic status nearest to the wanted one that the bounds allow.
func resting(wanted lp.BasisStatus, lower, upper float64) lp.BasisStatus {
	hasLower, hasUpper := !math.IsInf(lower, -1), !math.IsInf(upper, 1)
	switch {
	case hasUpper && (wanted == lp.AtUpper || !hasLower):
		return lp.AtUpper
	case hasLower:
		return lp.AtLower
	default:
		return lp.AtZero
	}
}
