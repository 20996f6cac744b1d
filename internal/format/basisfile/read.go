package basisfile

import (
	"bytes"
	"maps"
	"slices"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

const otherModel = "give the model that this basis was written for"

type reader struct {
	s          *scan.Scanner
	model      *lp.Model
	codePage   scan.CodePage
	cols, rows directory
}

// directory finds a name as it is written here, or as the model has it.
type directory struct {
	kind    string
	written *emit.List
	exact   *scan.Table
	names   *lp.Names
	listed  map[int]lp.BasisStatus
}

// Read reads a basis of the model. It is proper, though it may be singular.
func Read(s *scan.Scanner, m *lp.Model) (*lp.Basis, error) {
	r := newReader(s, m)
	begun, ended := false, false
	for s.Next() {
		fields := s.Fields()
		switch {
		case len(fields) == 0 || fields[0][0] == '*' || ended:
		case scan.Is(fields[0], "endata"):
			ended = true
		case scan.Is(fields[0], "name") && !begun:
			begun = true
		default:
			if err := r.record(fields); err != nil && s.Unterminated() {
				return nil, r.truncated()
			} else if err != nil {
				return nil, err
			}
		}
	}
	if err := s.Err(); err != nil {
		return nil, err
	}
	if !ended {
		return nil, r.truncated()
	}
	return r.basis(), nil
}

func newReader(s *scan.Scanner, m *lp.Model) *reader {
	names := emit.SafeNames(m, nameRule)
	return &reader{
		s: s, model: m, codePage: s.CodePage(),
		cols: directory{kind: "column", written: &names.Cols, names: &m.ColNames, listed: map[int]lp.BasisStatus{}},
		rows: directory{kind: "row", written: &names.Rows, names: &m.RowNames, listed: map[int]lp.BasisStatus{}},
	}
}

// basis applies the records to the basis of all rows. That of a wide model keeps
// to the columns listed.
func (r *reader) basis() *lp.Basis {
	m := r.model
	b := &lp.Basis{
		Row:     slices.Repeat([]lp.BasisStatus{lp.Basic}, m.Rows()),
		Support: &lp.Support{Cols: m.Cols(), Index: slices.Sorted(maps.Keys(r.cols.listed))},
	}
	for i, status := range r.rows.listed {
		b.Row[i] = status
	}
	for _, j := range b.Support.Index {
		b.Col = append(b.Col, r.cols.listed[j])
	}
	if m.Shape() == lp.Wide {
		return b
	}
	return b.Expanded(&m.Problem)
}

func (r *reader) truncated() error {
	return r.s.Fail("the basis ends without ENDATA", scan.CutShort)
}

func (r *reader) record(fields [][]byte) error {
	code := string(bytes.ToUpper(fields[0]))
	exchanges := code == "XU" || code == "XL"
	if !exchanges && code != "UL" && code != "LL" && code != "BS" {
		return r.s.Fail(scan.Quote(fields[0])+" is not a record of a basis file", "give a basis in the MPS format: XU, XL, UL, LL or BS")
	}
	if len(fields) < 2 || exchanges && len(fields) < 3 {
		return r.s.Fail("a name is missing", "XU and XL take a column and a row, and the others a column")
	}
	column, row := r.names(fields, exchanges)
	j, err := r.claim(&r.cols, column)
	if err != nil {
		return err
	}
	wanted := lp.AtLower
	if code == "XU" || code == "UL" {
		wanted = lp.AtUpper
	}
	m := r.model
	if !exchanges {
		lower, upper := m.ColBounds(j)
		r.cols.listed[j] = resting(wanted, lower, upper)
		return nil
	}
	i, err := r.claim(&r.rows, row)
	if err != nil {
		return err
	}
	r.cols.listed[j], r.rows.listed[i] = lp.Basic, resting(wanted, m.RowLower[i], m.RowUpper[i])
	return nil
}

// names returns a record's column and row: by position if that gives the model's
// names with blanks in them, and otherwise its next two words.
func (r *reader) names(fields [][]byte, needsRow bool) (column, row []byte) {
	line := r.s.Line()
	at := func(offset int) []byte {
		return scan.Trim(line[min(offset, len(line)):min(offset+nameWidth, len(line))])
	}
	column, row = at(firstNameAt), nil
	if needsRow {
		row = at(secondNameAt)
	}
	spaced := bytes.IndexByte(column, ' ') >= 0 || bytes.IndexByte(row, ' ') >= 0
	if spaced && r.find(&r.cols, column) >= 0 && (!needsRow || r.find(&r.rows, row) >= 0) {
		return column, row
	}
	return fields[1], fields[min(2, len(fields)-1)]
}

func (r *reader) find(d *directory, name []byte) int {
	name = r.codePage.Decode(name)
	if i := d.written.Find(name); i >= 0 || len(name) == 0 {
		return i
	}
	if d.exact == nil {
		d.exact, _ = scan.Index(d.names)
	}
	return d.exact.Find(name)
}

// claim returns the index of a name that no record has had before.
func (r *reader) claim(d *directory, name []byte) (int, error) {
	i := r.find(d, name)
	if i < 0 {
		return 0, r.s.Fail("the model has no "+d.kind+" "+scan.Quote(name), otherModel)
	}
	if _, listed := d.listed[i]; listed {
		return 0, r.s.Fail(d.kind+" "+scan.Quote(name)+" is listed twice", "remove one of its records")
	}
	return i, nil
}
