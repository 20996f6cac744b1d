package orlib

import (
	"errors"
	"fmt"
	"io"
	"slices"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

const otherFormat = "; write an MPS or LP file instead"

// Write writes a model that the format can express, and returns warnings.
func Write(dst io.Writer, m *lp.Model, columns emit.Columns, kind Kind) (warnings []string, err error) {
	if err := checkRows(m, kind); err != nil {
		return nil, err
	}
	w := emit.NewWriter(dst)
	w.Line(fmt.Sprint(m.Rows(), m.Cols()))
	for j, c := range columns {
		if err := checkColumn(m, j, c); err != nil {
			return nil, err
		}
		w.Number(c.Cost)
		w.Text(" ")
		w.Int(len(c.Rows))
		for _, i := range c.Rows {
			w.Text(" ")
			w.Int(int(i) + 1)
		}
		if w.Line(""); w.Failed() {
			break
		}
	}
	if m.RowNames.Len()+m.ColNames.Len() > 0 {
		warnings = append(warnings, "the format has no names, so rows and columns are numbered from 1")
	}
	return warnings, w.Flush()
}

func checkRows(m *lp.Model, kind Kind) error {
	if m.Maximize || m.Offset != 0 {
		return errors.New("the format has only an objective that is minimised and has no constant" + otherFormat)
	}
	if m.Rows() > maxRows {
		return fmt.Errorf("the format is read with at most %d rows%s", maxRows, otherFormat)
	}
	for i, lower := range m.RowLower {
		if lower != 1 || m.RowUpper[i] != kind.rowUpper() {
			return fmt.Errorf("row %s does not fit: rows are = 1 in an spp file and >= 1 in a rail file%s",
				scan.Quote([]byte(m.RowName(i))), otherFormat)
		}
	}
	return nil
}

func checkColumn(m *lp.Model, j int, c *lp.Column) error {
	var cause string
	switch {
	case c.Lower != 0 || c.Upper != 1 && c.Upper != colUpper(c.Cost):
		cause = "its bounds are not 0 and 1"
	case slices.ContainsFunc(c.Values, func(v float64) bool { return v != 1 }):
		cause = "its entries are not all 1"
	default:
		return nil
	}
	return fmt.Errorf("column %s does not fit: %s%s", scan.Quote([]byte(m.ColName(j))), cause, otherFormat)
}
