package basisfile

import (
	"bytes"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

const otherModel = "give the model that this basis was written for"

type reader struct {
	s          *scan.Scanner
	model      *lp.Model
	codePage   scan.CodePage
	basis      *lp.Basis
	cols, rows directory
}

// directory finds a name as it is written here, or as the model has it.
type directory struct {
	kind           string
	written, exact *scan.Table
	names          *lp.Names
	listed         []bool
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
	return r.basis, nil
}

func newReader(s *scan.Scanner, m *lp.Model) *reader {
	names := emit.SafeNames(m, nameRule)
	r := &reader{
		s: s, model: m, codePage: s.CodePage(), basis: lp.NewBasis(m.Rows(), m.Cols()),
		cols: directory{kind: "column", names: &m.ColNames, listed: make([]bool, m.Cols())},
		rows: directory{kind: "row", names: &m.RowNames, listed: make([]bool, m.Rows())},
	}
	r.cols.written, _ = scan.Index(&names.Cols)
	r.rows.written, _ = scan.Index(&names.Rows)
	for j := range r.basis.Col {
		r.basis.Col[j] = resting(lp.AtLower, m.ColLower[j], m.ColUpper[j])
	}
	for i := range r.basis.Row {
		r.basis.Row[i] = lp.Basic
	}
	return r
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
		r.basis.Col[j] = resting(wanted, m.ColLower[j], m.ColUpper[j])
		return nil
	}
	i, err := r.claim(&r.rows, row)
	if err != nil {
		return err
	}
	r.basis.Col[j], r.basis.Row[i] = lp.Basic, resting(wanted, m.RowLower[i], m.RowUpper[i])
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
	if d.listed[i] {
		return 0, r.s.Fail(d.kind+" "+scan.Quote(name)+" is listed twice", "remove one of its records")
	}
	d.listed[i] = true
	return i, nil
}
