// Package lpfile reads and writes the CPLEX LP format. The choices among its
// dialects are listed in docs/formats.md.
package lpfile

import (
	"bytes"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

// The message for a file in the other format that is called LP.
const (
	LPSolveCause  = "this is lp_solve's LP language, not the CPLEX LP format"
	LPSolveRemedy = "convert it with: lp_solve -parse FILE -wfmps model.mps"
)

type reader struct {
	lexer
	model   lp.Model
	growth  scan.Growth
	section section
	ledger  *scan.Ledger

	columns *scan.Table
	marks   []mark
	// byRow is the transposed matrix, with the objective as its column 0.
	byRow sparse.Matrix
	// after[j] is one past the latest entry of column j in byRow.
	after []int32
	// suspect is the text around the start of a row that may be none.
	suspect []byte
}

// mark says in which lists a column stands.
type mark uint8

const (
	general mark = 1 << iota
	binary
)

// Read reads a model.
func Read(s *scan.Scanner) (*lp.Model, error) {
	r := &reader{lexer: lexer{s: s}, growth: s.Growth(), ledger: s.Ledger(), byRow: sparse.NewMatrix(0, 0, 0)}
	r.columns = scan.NewTable(&r.model.ColNames, 0)
	if err := r.objective(); err != nil {
		return nil, err
	}
	if err := r.sections(); err != nil {
		return nil, err
	}
	return r.finish()
}

func (r *reader) objective() error {
	r.section = inObjective
	t := r.peek(0)
	if r.model.Maximize = scan.IsMaximize(t.text); r.model.Maximize || scan.IsMinimize(t.text) {
		r.take()
		if r.peek(0).kind == colon {
			r.take()
		}
	} else if w, _ := r.keyword(0); w == nil || w.section != inRows {
		return r.unexpected(t, "Minimize or Maximize")
	}
	if scan.Is(r.peek(0).text, "multi") && scan.Is(r.peek(2).text, "objectives") {
		return r.refuse(r.peek(0), "several ranked objectives")
	}
	if w, _ := r.keyword(0); r.atLabel(0) && (w == nil || !r.atLabel(2)) {
		r.model.ObjectiveName = string(r.take().text)
		r.take()
	}
	sum, err := r.expression(false)
	if err != nil {
		return err
	}
	r.model.Offset = r.ledger.Put(lp.Objective, lp.Constant, sum.constant)
	r.byRow.EndColumn()
	return nil
}

func (r *reader) sections() error {
	refusal := ""
	for r.peek(0).kind != endOfInput {
		if w, length := r.keyword(0); w != nil {
			r.skip(int(length))
			if r.section, refusal = w.section, w.refusal; r.section == ended {
				return r.trailer()
			}
			if r.peek(0).kind == colon {
				r.take()
			}
		} else if err := r.statement(refusal); err != nil {
			return err
		}
	}
	r.s.Warn("the file ends without End; check that it was not cut short")
	return r.s.Err()
}

func (r *reader) statement(refusal string) error {
	switch r.section {
	case inRows:
		return r.row()
	case inBounds:
		return r.bound()
	case inGenerals:
		return r.listed(general)
	case inBinaries:
		return r.listed(binary)
	case inRefused:
		return r.refuse(r.peek(0), refusal)
	default:
		return r.unexpected(r.peek(0), "+, - or Subject To")
	}
}

// trailer reads on after End, so that an archive's checksum is verified. A
// relation there means that End came too early, perhaps as a column's name.
func (r *reader) trailer() error {
	if t := r.peek(0); t.kind != endOfInput {
		r.s.WarnAt(t.line, "what follows End is ignored")
	}
	for t := r.take(); t.kind != endOfInput; t = r.take() {
		if t.kind == relation {
			return r.fail(t, "the model goes on after End", "move End to the end, or rename a column that is called so")
		}
	}
	return r.s.Err()
}

// column returns the index of the column that a word names, adding it if new.
func (r *reader) column(t *token) (int, error) {
	m := &r.model
	if j := r.columns.Find(t.text); j >= 0 {
		return j, nil
	}
	if t.text[0] == '(' && bytes.IndexByte(t.text, ')') < 0 {
		return 0, r.fail(t, "the LP format has no parentheses in expressions", "multiply them out")
	}
	if slices.Min(t.text) < ' ' {
		return 0, r.fail(t, scan.Quote(t.text)+" holds a control character", "remove it, and any colour codes of a terminal")
	}
	if scan.Is(t.text, "nan") && r.peek(0).kind == word && !r.peek(0).startsLine {
		cause, remedy := scan.WhyNoNumber(t.text)
		return 0, r.fail(t, cause, remedy)
	}
	if err := r.s.Unforeseen().AppendName(&m.ColNames, t.text); err != nil {
		return 0, err
	}
	if r.section > inRows {
		r.s.WarnAt(t.line, "column %s is in no row and not in the objective, and is added without entries", t.text)
	}
	m.ColLower = append(m.ColLower, 0)
	m.ColUpper = append(m.ColUpper, math.Inf(1))
	r.marks, r.after = append(r.marks, 0), append(r.after, 0)
	return r.columns.Add(len(r.marks) - 1), nil
}

// takeColumn reads a column's name, and returns its index.
func (r *reader) takeColumn() (int, error) {
	t := r.take()
	if t.kind != word {
		return 0, r.unexpected(t, "a column's name")
	}
	return r.column(t)
}

func (r *reader) listed(as mark) error {
	j, err := r.takeColumn()
	if err != nil {
		return err
	}
	r.marks[j] |= as
	return nil
}

func (r *reader) refuse(t *token, content string) error {
	return r.s.NotLinear(t.line, r.around(t), content)
}

// unexpected returns the error for a token in the place of something else.
func (r *reader) unexpected(t *token, expected string) error {
	switch {
	case t.kind == endOfInput:
		return r.fail(t, "the file ends where "+expected+" should follow", scan.CutShort)
	case t.kind == nonlinear || t.kind == times:
		return r.refuse(t, "quadratic terms")
	case t.kind == arrow:
		return r.refuse(t, "indicator constraints")
	case t.kind == semicolon:
		return r.fail(t, "a statement ends in a semicolon, so probably "+LPSolveCause, LPSolveRemedy)
	case t.kind == doubtfulName:
		return r.fail(t, "the backslash after "+scan.Quote(t.text)+" may begin a comment, or be half of a character in Big5, GBK or Shift JIS",
			"save the file as UTF-8, or put a blank before the comment")
	case t.kind == badNumber || scan.Is(t.text, "nan"):
		cause, remedy := scan.WhyNoNumber(t.text)
		return r.fail(t, cause, remedy)
	}
	return r.fail(t, "expected "+expected+", found "+scan.Quote(t.text),
		"look for a missing sign, relation or keyword, or for a blank within a name or a number")
}

func (r *reader) finish() (*lp.Model, error) {
	m := &r.model
	if err := r.s.CheckCount(int64(len(m.RowLower))+int64(len(r.marks)), "rows and columns"); err != nil {
		return nil, err
	}
	m.Name = string(r.title)
	r.finishMatrix(m)
	for j, marks := range r.marks {
		if marks != 0 {
			m.Integer = append(m.Integer, int32(j))
		}
		if marks&binary != 0 {
			r.putColBounds(j, r.takeColBounds(j).withinZeroAndOne())
		}
		if m.ColLower[j] == 0 && m.ColUpper[j] < 0 {
			r.s.WarnAt(0, "column %s has a negative upper bound and the lower bound 0, which makes the model infeasible",
				m.ColNames.Bytes(j))
		}
	}
	r.foldStandIns()
	if err := r.ledger.Seal(&m.Problem); err != nil {
		return nil, err
	}
	return new(*m), nil // a copy, which keeps none of the reader's tables alive
}

// finishMatrix splits byRow into the costs and the matrix, without its zeros.
func (r *reader) finishMatrix(m *lp.Model) {
	t := &r.byRow
	m.Cost = make([]float64, len(r.marks))
	columns, costs := t.Column(0)
	for k, j := range columns {
		m.Cost[j] += costs[k]
	}
	from, kept := t.Start[1], int32(0)
	for i := 1; i < t.Cols; i++ {
		to := t.Start[i+1]
		for k := from; k < to; k++ {
			if t.Value[k] != 0 {
				t.Index[kept], t.Value[kept] = t.Index[k], t.Value[k]
				kept++
			}
		}
		from, t.Start[i] = to, kept
	}
	rows := sparse.Matrix{
		Rows: len(r.marks), Cols: t.Cols - 1,
		Start: t.Start[:t.Cols], Index: t.Index[:kept], Value: t.Value[:kept],
	}
	m.A = rows.Transpose()
}
