package lpfile

import (
	"io"
	"math"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

const (
	// maxName is the longest name that Clp takes.
	maxName = 100
	// wrapWidth is where a line is broken, between terms.
	wrapWidth = 78
	// nameSymbols are those that CPLEX, Clp, GLPK and HiGHS all take in a name.
	nameSymbols = "!#$%&(),.?@_'{}~"
)

type writer struct {
	*emit.Writer
	model  *lp.Model
	source emit.Columns
	names  *emit.Names
}

// Write writes a model so that it reads back bit for bit, and returns warnings.
func Write(dst io.Writer, m *lp.Model, columns emit.Columns) ([]string, error) {
	w := &writer{emit.NewWriter(dst), m, columns, emit.SafeNames(m, emit.NameRule{MaxLength: maxName, Repair: repairName})}
	if title := emit.Title(m); len(title) > 0 {
		w.Line(`\` + titleComment + " " + string(title))
	}
	w.objective()
	if !w.Failed() {
		w.rows()
		w.bounds()
	}
	w.generals()
	w.Line("End")
	return w.names.Warnings(), w.Flush()
}

func repairName(dst, name []byte) []byte {
	if c := name[0]; c-'0' <= 9 || strings.IndexByte(".,'([", c) >= 0 || c == standInMark || isReserved(name) {
		dst = append(dst, '_')
	}
	for _, r := range string(name) {
		c := byte(r)
		switch {
		case r >= utf8.RuneSelf:
			c = '_'
		case c == '[':
			c = '('
		case c == ']':
			c = ')'
		case c-'0' > 9 && scan.Lower(c)-'a' > 'z'-'a' && strings.IndexByte(nameSymbols, c) < 0:
			c = '_'
		}
		dst = append(dst, c)
	}
	return dst
}

// needsOne reports whether the column ~one is written: for a constant, or to
// give an empty expression a column to name.
func (w *writer) needsOne() bool { return w.model.Offset != 0 || w.model.Cols() == 0 }

// objective names every column, since their order is that of first mention.
func (w *writer) objective() {
	if w.model.Maximize {
		w.Line("Maximize")
	} else {
		w.Line("Minimize")
	}
	w.label(w.names.Objective)
	for j, c := range w.source {
		if w.Failed() {
			return
		}
		w.term(c.Cost, w.names.Cols.Bytes(j))
	}
	if w.needsOne() {
		w.term(w.model.Offset, []byte(oneColumn))
	}
	w.Line("")
}

func (w *writer) label(name []byte) {
	w.Text(" ")
	w.Bytes(name)
	w.Text(":")
}

func (w *writer) wrap() {
	if w.Width() > wrapWidth {
		w.Line("")
	}
}

func (w *writer) term(coefficient float64, name []byte) {
	w.wrap()
	if coefficient < 0 {
		w.Text(" - ")
	} else {
		w.Text(" + ")
	}
	if size := math.Abs(coefficient); size != 1 {
		w.Number(size)
		w.Text(" ")
	}
	w.Bytes(name)
}

func (w *writer) rows() {
	w.Line("Subject To")
	for i, row := range byRows(w.source, w.model.Rows(), bandEntries) {
		if w.Failed() {
			return
		}
		w.label(w.names.Rows.Bytes(i))
		for k, j := range row.columns {
			w.term(row.values[k], w.names.Cols.Bytes(int(j)))
		}
		if len(row.columns) == 0 {
			w.term(0, w.anyColumn())
		}
		w.rightSide(i)
	}
}

func (w *writer) anyColumn() []byte {
	if w.model.Cols() == 0 {
		return []byte(oneColumn)
	}
	return w.names.Cols.Bytes(0)
}

// needsRange reports whether row i has two different bounds, or none.
func (w *writer) needsRange(i int) bool {
	lower, upper := w.model.RowLower[i], w.model.RowUpper[i]
	return lower != upper && math.IsInf(lower, 0) == math.IsInf(upper, 0)
}

func rangeName(i int) []byte { return strconv.AppendInt([]byte(rangeColumn), int64(i), 10) }

func (w *writer) rightSide(i int) {
	switch lower, upper := w.model.RowLower[i], w.model.RowUpper[i]; {
	case w.needsRange(i):
		w.term(-1, rangeName(i))
		w.relation(" = ", 0)
	case lower == upper:
		w.relation(" = ", lower)
	case math.IsInf(lower, -1):
		w.relation(" <= ", upper)
	default:
		w.relation(" >= ", lower)
	}
}

func (w *writer) relation(symbol string, v float64) {
	w.Text(symbol)
	w.Number(v)
	w.Line("")
}

func (w *writer) bounds() {
	m := w.model
	w.Line("Bounds")
	for j, c := range w.source {
		w.bound(w.names.Cols.Bytes(j), c.Lower, c.Upper)
	}
	if w.needsOne() {
		w.bound([]byte(oneColumn), 1, 1)
	}
	for i := range m.Rows() {
		if w.needsRange(i) {
			w.bound(rangeName(i), m.RowLower[i], m.RowUpper[i])
		}
	}
}

func (w *writer) bound(name []byte, lower, upper float64) {
	if lower == 0 && math.IsInf(upper, 1) {
		return
	}
	w.Text(" ")
	if lower != upper && !math.IsInf(upper, 1) {
		w.Number(lower)
		w.Text(" <= ")
	}
	w.Bytes(name)
	switch {
	case lower == upper:
		w.relation(" = ", lower)
	case !math.IsInf(upper, 1):
		w.relation(" <= ", upper)
	case math.IsInf(lower, -1):
		w.Line(" free")
	default:
		w.relation(" >= ", lower)
	}
}

func (w *writer) generals() {
	if len(w.model.Integer) == 0 {
		return
	}
	w.Line("Generals")
	for _, j := range w.model.Integer {
		w.wrap()
		w.Text(" ")
		w.Bytes(w.names.Cols.Bytes(int(j)))
	}
	w.Line("")
}
