package mps

import (
	"bytes"

	"github.com/parplex/parplex/internal/format/scan"
)

type section uint8

const (
	outside section = iota
	inName
	inSense
	inObjectiveName
	inRows
	inColumns
	inRHS
	inRanges
	inBounds
	inRefused
	ended
	trailing // past the first line of text after ENDATA
)

// header describes a line that opens a section.
type header struct {
	keyword string
	section section
	refusal string
}

var headers = [...]header{
	{"name", inName, ""},
	{"objsense", inSense, ""},
	{"objsens", inSense, ""},
	{"objname", inObjectiveName, ""},
	{"rows", inRows, ""},
	{"lazycons", inRows, ""},
	{"usercuts", inRows, ""},
	{"columns", inColumns, ""},
	{"rhs", inRHS, ""},
	{"ranges", inRanges, ""},
	{"bounds", inBounds, ""},
	{"endata", ended, ""},
	{"quadobj", inRefused, "a quadratic objective"},
	{"qmatrix", inRefused, "a quadratic objective"},
	{"quads", inRefused, "a quadratic objective"},
	{"hessian", inRefused, "a quadratic objective"},
	{"qsection", inRefused, "quadratic terms"},
	{"qcmatrix", inRefused, "quadratic constraints"},
	{"csection", inRefused, "conic constraints"},
	{"sos", inRefused, "special ordered sets (SOS)"},
	{"sets", inRefused, "special ordered sets (SOS)"},
	{"indicators", inRefused, "indicator constraints"},
	{"gencons", inRefused, "general constraints"},
	{"pwlobj", inRefused, "a piecewise-linear objective"},
}

func findHeader(word []byte) (header, bool) {
	word = bytes.TrimRight(word, ":"+scan.EndOfFile)
	for k := range headers {
		if scan.Is(word, headers[k].keyword) {
			return headers[k], true
		}
	}
	return header{}, false
}

// IsHeader reports whether a word is the keyword of a section.
func IsHeader(word []byte) bool {
	_, ok := findHeader(word)
	return ok
}

// header tells a section's first line from a record that begins with a name
// spelled like a keyword: such a record goes on with a row or a value.
func (r *reader) header(fields [][]byte) (header, bool) {
	h, ok := findHeader(fields[0])
	if !ok || r.section == inObjectiveName && len(fields) == 1 && scan.IsBlank(r.s.Line()[0]) {
		return h, false
	}
	if len(fields) == 1 || r.rowTable == nil || r.section >= inRefused {
		return h, true
	}
	if _, isValue := scan.Number(fields[1]); isValue && len(fields) != 3 {
		return h, false
	}
	namesRow := r.rowTable.Find(fields[1]) >= 0
	if len(fields) == 2 {
		return h, !namesRow || h.section == inRefused || h.section < inRows
	}
	return h, fields[1][0] == '$' && !namesRow || h.keyword == "csection" && !namesRow
}

func (r *reader) enter(h header, fields [][]byte) error {
	if r.section >= ended && h.section != inRefused {
		return r.record(fields)
	}
	if err := r.closeSectionsBefore(h.section); err != nil {
		return err
	}
	r.section, r.refusal = h.section, h.refusal
	argument := scan.Trim(scan.Trim(r.s.Line())[len(fields[0]):])
	if len(argument) == 0 {
		return nil
	}
	switch h.section {
	case inName:
		r.model.Name = string(modelName(argument))
	case inSense:
		return r.senseRecord(fields[1:])
	case inObjectiveName:
		r.model.ObjectiveName, r.section = string(argument), outside
	default:
	}
	return nil
}

// closeSectionsBefore completes the lists of rows and columns when a section
// that refers to them begins.
func (r *reader) closeSectionsBefore(next section) error {
	if next == inRows && r.rowTable != nil || next == inColumns && r.columns != nil {
		return r.s.Fail("this section is out of order", "put ROWS first, then COLUMNS, then RHS, RANGES and BOUNDS")
	}
	if next > inRows && r.rowTable == nil {
		if err := r.closeRows(); err != nil {
			return err
		}
	}
	if next > inColumns && r.columns == nil {
		if err := r.closeColumns(); err != nil {
			return err
		}
	}
	if r.growth = r.s.Unforeseen(); next == inColumns {
		r.growth = r.s.Growth()
	}
	return nil
}

const (
	// freeMark follows the name of a model that Clp is to read in the free layout.
	freeMark = " FREE"
	// untitled stands before it for a model without a name.
	untitled = "no_name"
)

func modelName(argument []byte) []byte {
	name := scan.Trim(bytes.TrimSuffix(argument, []byte(freeMark)))
	if string(name) == untitled {
		return nil
	}
	return name
}

func (r *reader) senseRecord(fields [][]byte) error {
	word := unquote(fields[0])
	switch {
	case scan.IsMaximize(word):
		r.model.Maximize = true
	case scan.IsMinimize(word):
		r.model.Maximize = false
	default:
		return r.s.Fail(scan.Quote(word)+" is not a sense of optimisation", "write MAX or MIN after OBJSENSE")
	}
	r.senseGiven, r.section = true, outside
	return nil
}

// comment honours the one comment with a meaning: PuLP states the sense in it.
func (r *reader) comment() {
	if !r.senseGiven && r.section == outside && scan.Is(scan.Trim(r.s.Line()), "*sense:maximize") {
		r.model.Maximize = true
		r.s.Warn("the objective is maximised as this comment says, unless OBJSENSE follows")
	}
}

func (r *reader) unknownSection(word []byte) error {
	return r.s.Fail(scan.Quote(word)+" is not a section of an MPS file",
		"the sections are NAME, OBJSENSE, OBJNAME, ROWS, COLUMNS, RHS, RANGES, BOUNDS and ENDATA; begin a comment with *")
}

// misshapen returns the error for a record with the wrong number of fields.
func (r *reader) misshapen(fields [][]byte, shape string) error {
	if len(fields) == 1 && !scan.IsBlank(r.s.Line()[0]) {
		return r.unknownSection(fields[0])
	}
	return r.s.Misshapen(shape)
}
