package basisfile

import (
	"errors"
	"io"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/lp"
)

// placeholder fills the place of the row where there is none: Clp skips a
// record with one name.
const placeholder = "_dummy_"

// Write writes a proper basis of the model.
func Write(dst io.Writer, m *lp.Model, b *lp.Basis) error {
	if b.Cols() != m.Cols() || len(b.Row) != m.Rows() {
		return errors.New("the basis does not have the model's size")
	}
	if countBasic(b.Col)+countBasic(b.Row) != m.Rows() {
		return errors.New("the basis does not have as many basic entries as the model has rows")
	}
	w, names := emit.NewWriter(dst), emit.SafeNames(m, nameRule)
	w.Text("NAME")
	w.Tab(secondNameAt)
	w.Line(title(m))
	i := 0
	for j := range m.Cols() {
		switch b.ColStatus(&m.Problem, j) {
		case lp.Basic:
			for b.Row[i] == lp.Basic {
				i++
			}
			code := "XL"
			if b.Row[i] == lp.AtUpper {
				code = "XU"
			}
			writeRecord(w, code, names.Cols.Bytes(j), names.Rows.Bytes(i))
			i++
		case lp.AtUpper:
			writeRecord(w, "UL", names.Cols.Bytes(j), []byte(placeholder))
		default:
		}
	}
	w.Line("ENDATA")
	return w.Flush()
}

// title returns the model's name, and the mark that makes Clp split records at
// their blanks.
func title(m *lp.Model) string {
	name := emit.AppendWord(nil, emit.Title(m))
	if len(name) == 0 {
		return "no_name FREE"
	}
	return string(name) + " FREE"
}

func countBasic(statuses []lp.BasisStatus) int {
	n := 0
	for _, status := range statuses {
		if status == lp.Basic {
			n++
		}
	}
	return n
}

func writeRecord(w *emit.Writer, code string, column, row []byte) {
	w.Text(" ")
	w.Text(code)
	w.Tab(firstNameAt)
	w.Bytes(column)
	w.Tab(secondNameAt)
	w.Bytes(row)
	w.Line("")
}
