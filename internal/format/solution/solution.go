// Package solution reads and writes solutions, as JSON, as CSV and in the text
// layout of HiGHS. Each reads back exactly what was written.
package solution

import (
	"bytes"
	"errors"
	"io"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

const (
	// formatName and version are stored in every layout. A reader refuses a
	// version that it does not know.
	formatName = "parplex-solution"
	version    = 1
)

// Write writes a solution in the layout for a file's lower-case extension.
func Write(dst io.Writer, extension string, m *lp.Model, s *lp.Solution) error {
	if !fits(m, s) {
		return errors.New("the solution does not have the model's size")
	}
	w := emit.NewWriter(dst)
	switch extension {
	case ".json":
		writeJSON(w, m, s)
	case ".csv":
		writeCSV(w, m, s)
	default:
		writeText(w, m, s)
	}
	return w.Flush()
}

// Read reads a solution of the model, in the layout that its content shows.
func Read(s *scan.Scanner, m *lp.Model) (*lp.Solution, error) {
	read, rule := readText, textNames
	switch first, _, _ := bytes.Cut(scan.Trim(s.Head()), []byte("\n")); {
	case bytes.HasPrefix(first, []byte("{")):
		read, rule = readJSON, jsonNames
	case isCSVHeader(first):
		read, rule = readCSV, csvNames
	}
	b := newBuilder(s, m, rule)
	if err := read(b); err != nil {
		return nil, err
	}
	return b.finish()
}

// quantity is one of the things that a solution may hold for each row or column.
type quantity int

const (
	value quantity = iota // a column's value or a row's activity
	dual                  // a column's reduced cost or a row's dual
	ray                   // the unbounded direction or the Farkas multipliers
	basis
	quantities
)

// side is the columns' or the rows' part of a solution. What is absent is nil.
type side struct {
	kind    string // "column" or "row"
	names   *lp.Names
	numbers [basis][]float64
	basis   []lp.BasisStatus
}

func sidesOf(s *lp.Solution, names *emit.Names) [2]side {
	sides := [2]side{
		{kind: "column", names: &names.Cols, numbers: [basis][]float64{s.ColValue, s.ColDual, s.Ray}},
		{kind: "row", names: &names.Rows, numbers: [basis][]float64{s.RowValue, s.RowDual, s.Farkas}},
	}
	if s.Basis != nil {
		sides[0].basis, sides[1].basis = s.Basis.Col, s.Basis.Row
	}
	return sides
}

// fits reports whether each part of the solution is absent or complete.
func fits(m *lp.Model, s *lp.Solution) bool {
	pair := func(cols, rows []float64) bool {
		return cols == nil && rows == nil || len(cols) == m.Cols() && len(rows) == m.Rows()
	}
	return pair(s.ColValue, s.RowValue) && pair(s.ColDual, s.RowDual) &&
		(s.Ray == nil || len(s.Ray) == m.Cols()) && (s.Farkas == nil || len(s.Farkas) == m.Rows()) &&
		(s.Basis == nil || len(s.Basis.Col) == m.Cols() && len(s.Basis.Row) == m.Rows())
}

// hasPoint reports whether there are values, and with them an objective.
func hasPoint(m *lp.Model, s *lp.Solution) bool {
	return s.ColValue != nil || s.RowValue != nil || s.Status == lp.Optimal && m.Rows()+m.Cols() == 0
}

// basisWords spell a basis status in JSON and CSV. The text layout has its index.
var basisWords = [...]string{lp.AtLower: "lower", lp.Basic: "basic", lp.AtUpper: "upper", lp.AtZero: "zero"}
