package scan

import (
	"bytes"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Error says where an input is at fault, why, and what to do about it.
type Error struct {
	// File is the name under which the input was opened.
	File string
	// Line counts from 1. It is 0 if the fault lies on no one line.
	Line int
	// Text is the offending line, shortened and safe to print. It may be empty.
	Text string
	// Cause says what is wrong.
	Cause string
	// Remedy says what would put it right. It may be empty.
	Remedy string
}

// Error returns the whole message on one line.
func (e *Error) Error() string {
	message := place(e.File, e.Line) + e.Cause
	if e.Text != "" {
		message += ` (in "` + e.Text + `")`
	}
	if e.Remedy != "" {
		message += "; " + e.Remedy
	}
	return message
}

func place(file string, line int) string {
	if line == 0 {
		return Printable(file) + ": "
	}
	return fmt.Sprintf("%s:%d: ", Printable(file), line)
}

// Printable returns text with escapes in place of control characters, marks
// that reorder or hide text, and bytes that are not UTF-8.
func Printable(text string) string {
	var b strings.Builder
	for len(text) > 0 {
		r, size := utf8.DecodeRuneInString(text)
		if unicode.IsPrint(r) && (r != utf8.RuneError || size > 1) {
			b.WriteRune(r)
		} else {
			escaped := strconv.QuoteToASCII(text[:size])
			b.WriteString(escaped[1 : len(escaped)-1])
		}
		text = text[size:]
	}
	return b.String()
}

// excerptLength keeps a quotation to about one line of a terminal.
const excerptLength = 100

// Quote returns the beginning of a name or word in quotes, safe to print.
func Quote(text []byte) string { return `"` + Printable(shorten(text)) + `"` }

// excerpt is the beginning of a line, safe to print, with its blanks squeezed.
func excerpt(line []byte) string {
	words := strings.FieldsFunc(shorten(line), func(r rune) bool {
		return r < utf8.RuneSelf && IsBlank(byte(r))
	})
	return Printable(strings.Join(words, " "))
}

func shorten(text []byte) string {
	if len(text) <= excerptLength {
		return string(text)
	}
	cut := excerptLength
	for cut > excerptLength-utf8.UTFMax && !utf8.RuneStart(text[cut]) {
		cut--
	}
	return string(text[:cut]) + "..."
}

// Fail returns an Error on the current line.
func (s *Scanner) Fail(cause, remedy string) error {
	return s.FailAt(s.number, s.Line(), cause, remedy)
}

// FailAt returns an Error on the given line, or on none if that is 0.
func (s *Scanner) FailAt(line int, text []byte, cause, remedy string) error {
	if bytes.ContainsFunc(text, IsWideBlank) {
		remedy = strings.TrimPrefix(remedy+"; the line also holds a no-break space or the like, where a plain one may be meant", "; ")
	}
	return &Error{File: s.file, Line: line, Text: excerpt(text), Cause: cause, Remedy: remedy}
}

// NotLinear refuses content, such as "a quadratic objective", that an LP lacks.
func (s *Scanner) NotLinear(line int, text []byte, content string) error {
	return s.FailAt(line, text, "the model has "+content+", so it is not a linear program",
		"remove that part, or use a solver that supports it")
}

// CutShort is the remedy for an input that ends too early.
const CutShort = "the file was probably cut short: copy or write it again"

// MissingEndata returns the error for an MPS or SMPS file whose lines have run out.
func (s *Scanner) MissingEndata() error {
	return s.Fail("the file ends without ENDATA", CutShort+", or add ENDATA if it is whole")
}

// BlameCut gives the error of a record its likelier remedy, if the file ends within it.
func (s *Scanner) BlameCut(err error) error {
	if e, ok := errors.AsType[*Error](err); ok && s.Unterminated() {
		e.Remedy = "the file ends here without ENDATA, so " + CutShort
	}
	return err
}

// Misshapen returns the error for a record that lacks the given fields, or has more.
func (s *Scanner) Misshapen(fields string) error {
	return s.Fail("expected "+fields, "look for a missing field, or for a blank within a name or a number")
}
