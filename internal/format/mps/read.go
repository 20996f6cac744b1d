// Package mps reads and writes the MPS format, free and fixed. The choices
// among its dialects are listed in docs/formats.md.
package mps

import (
	"math/big"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

// reader holds a model as the file states it. Until finish, every N row, the
// objective included, is a row of the sparse matrix.
type reader struct {
	s       *scan.Scanner
	model   lp.Model
	growth  scan.Growth
	threads int

	section section
	refusal string   // what a record of the current section would add to an LP
	refused []string // what has been found that an LP lacks
	// byPosition is set once the file is known to need the fixed layout.
	byPosition bool
	positioned [scan.MaxFields][]byte
	senseGiven bool

	rowKind  []byte
	freeRows int // of the kind N
	rowLines rowLines
	rowTable *scan.Table // nil until the ROWS are complete
	nextRow  int         // after the latest found
	rhs      rowValues
	ranges   rowValues

	columns    *columnIndex // nil until the COLUMNS are complete
	colFlags   []colFlags
	lastName   []byte
	spill      *spill // nil unless columns are leaving the sparse matrix
	notDense   bool   // a dense spill has been given up
	inIntegers bool
	boundSets  setChoice

	ledger *scan.Ledger
	excess map[namedEntry]*big.Rat
}

// Read reads a model on up to so many threads. Each record is split at its blanks,
// or by the positions of the fixed layout if only that makes sense of it. With
// fixed, or after the first such record, positions are tried first.
func Read(s *scan.Scanner, fixed bool, threads int) (*lp.Model, error) {
	r := &reader{s: s, byPosition: fixed, threads: threads, ledger: s.Ledger()}
	if err := r.lines(); err != nil {
		return nil, err
	}
	return r.finish()
}

// lines reads the file to its end.
func (r *reader) lines() error {
	s := r.s
	r.model.A.Start = []int32{0}
	for s.Next() {
		err := r.line()
		if err == nil && r.section == inColumns {
			err = r.readColumnBlocks()
		}
		if err != nil {
			return r.explain(err)
		}
	}
	if err := s.Err(); err != nil {
		return err
	}
	if r.section < ended {
		return s.MissingEndata()
	}
	return nil
}

func (r *reader) line() error {
	fields := r.s.Fields()
	if len(fields) == 0 {
		return nil
	}
	first := r.s.Line()[0]
	if first == '*' {
		r.comment()
		return nil
	}
	if len(fields) == 1 || !scan.IsBlank(first) || r.section < inRows {
		if h, ok := r.header(fields); ok {
			return r.enter(h, fields)
		}
	}
	if (r.byPosition || r.looksPositioned(fields)) && r.recordByPosition() {
		r.byPosition = true
		return nil
	}
	err := r.record(fields)
	if err == nil || isComment(fields[0]) {
		return nil
	}
	if !r.byPosition && r.refused == nil && r.recordByPosition() {
		r.byPosition = true
		return nil
	}
	return err
}

// isComment tells from its first word whether a line that is no record is a remark.
func isComment(word []byte) bool { return string(word) == "*" || string(word) == "$" }

func (r *reader) recordByPosition() bool {
	fields := r.fieldsByPosition()
	return fields != nil && r.record(fields) == nil
}

// record reads one line of data. If it fails, it has changed nothing.
func (r *reader) record(fields [][]byte) error {
	switch r.section {
	case inColumns:
		return r.columnRecord(fields)
	case inRows:
		return r.rowRecord(fields)
	case inBounds:
		return r.boundRecord(fields)
	case inRHS:
		return r.rowValueRecord(&r.rhs, fields)
	case inRanges:
		return r.rowValueRecord(&r.ranges, fields)
	case inSense:
		return r.senseRecord(fields)
	case inObjectiveName:
		r.model.ObjectiveName = string(scan.Trim(r.s.Line()))
		r.section = outside
		return nil
	case inRefused:
		return r.refuse(r.refusal)
	case ended:
		if string(fields[0]) != scan.EndOfFile {
			r.s.Warn("what follows ENDATA is ignored")
			r.section = trailing
		}
		return nil
	case trailing:
		return nil
	default:
		return r.unknownSection(fields[0])
	}
}

// explain adds to an error what the rest of the file reveals about it.
func (r *reader) explain(err error) error {
	if r.refused != nil {
		return r.refuseAll()
	}
	return r.s.BlameCut(err)
}

func (r *reader) finish() (*lp.Model, error) {
	if err := r.s.CheckCount(int64(r.model.Rows())+int64(r.model.Cols()), "rows and columns"); err != nil {
		return nil, err
	}
	objective, err := r.objectiveRow()
	if err != nil {
		return nil, err
	}
	if err := r.finishObjective(objective); err != nil {
		return nil, err
	}
	if m := &r.model; m.Shape() == lp.General {
		t := r.newTidier(objective)
		m.Cost = scan.Make[float64](m.Cols())
		if err := t.tidy(&m.A, m.Cost, 0); err != nil {
			return nil, err
		}
	}
	if err := r.finishRows(objective); err != nil {
		return nil, err
	}
	r.finishBounds()
	r.placeExcess(objective)
	if err := r.ledger.Seal(&r.model.Problem); err != nil {
		return nil, err
	}
	m := r.model // a copy, which keeps none of the reader's tables alive
	return &m, nil
}
