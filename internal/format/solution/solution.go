// Package solution reads and writes solutions, as JSON, as CSV and in the text
// layout of HiGHS. Each reads back exactly what was written.
package solution

import (
	"bytes"
	"errors"
	"io"
	"iter"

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

// side is the columns' or the rows' part of a solution.
type side struct {
	kind  string // "column" or "row"
	names *emit.List
	has   [quantities]bool
	// entries visits all of them in order, and fills in the quantities that there are.
	entries iter.Seq2[int, *entry]
}

type entry struct {
	numbers [basis]float64
	basis   lp.BasisStatus
}

const columnKind, rowKind = "column", "row"

func sidesOf(m *lp.Model, s *lp.Solution, names *emit.Names) [2]side {
	return [2]side{columnSide(&m.Problem, s, &names.Cols), rowSide(s, &names.Rows)}
}

func columnSide(p *lp.Problem, s *lp.Solution, names *emit.List) side {
	has := [quantities]bool{s.HasPoint(), s.HasDuals(), s.Ray != nil, s.Basis != nil}
	return side{columnKind, names, has, func(yield func(int, *entry) bool) {
		var e entry
		for j, c := range p.Columns() {
			if has[value] {
				e.numbers[value] = s.Value(p, j)
			}
			if has[dual] {
				e.numbers[dual] = s.ReducedCost(j, c)
			}
			if has[ray] {
				e.numbers[ray] = s.RayEntry(j)
			}
			if has[basis] {
				e.basis = s.Basis.ColStatus(p, j)
			}
			if !yield(j, &e) {
				return
			}
		}
	}}
}

func rowSide(s *lp.Solution, names *emit.List) side {
	has := [quantities]bool{s.RowValue != nil, s.RowDual != nil, s.Farkas != nil, s.Basis != nil}
	return side{rowKind, names, has, func(yield func(int, *entry) bool) {
		var e entry
		for i := range names.Len() {
			for q, numbers := range [basis][]float64{s.RowValue, s.RowDual, s.Farkas} {
				if has[q] {
					e.numbers[q] = numbers[i]
				}
			}
			if has[basis] {
				e.basis = s.Basis.Row[i]
			}
			if !yield(i, &e) {
				return
			}
		}
	}}
}

// fits reports whether each part of the solution is absent or complete.
func fits(m *lp.Model, s *lp.Solution) bool {
	pair := func(cols, rows []float64, count int) bool {
		return cols == nil && rows == nil || len(cols) == count && len(rows) == m.Rows()
	}
	listed := listedColumns(m, s.Support)
	colDuals := listed
	if s.Support != nil {
		colDuals = 0
	}
	return pair(s.ColValue, s.RowValue, listed) && pair(s.ColDual, s.RowDual, colDuals) &&
		(s.Ray == nil || len(s.Ray) == listed) && (s.Farkas == nil || len(s.Farkas) == m.Rows()) &&
		(s.Basis == nil || len(s.Basis.Col) == listedColumns(m, s.Basis.Support) && len(s.Basis.Row) == m.Rows())
}

// listedColumns returns the number of columns in a support, or -1 if it is another model's.
func listedColumns(m *lp.Model, support *lp.Support) int {
	switch {
	case support == nil:
		return m.Cols()
	case support.Cols != m.Cols():
		return -1
	default:
		return len(support.Index)
	}
}

// hasPoint reports whether there are values, and with them an objective.
func hasPoint(m *lp.Model, s *lp.Solution) bool {
	return s.ColValue != nil || s.RowValue != nil || s.Status == lp.Optimal && m.Rows()+m.Cols() == 0
}

// basisWords spell a basis status in JSON and CSV. The text layout has its index.
var basisWords = [...]string{lp.AtLower: "lower", lp.Basic: "basic", lp.AtUpper: "upper", lp.AtZero: "zero"}
