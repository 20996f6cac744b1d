// Package emit is what the writers of all text formats share: buffered output,
// numbers that read back exactly, and names made safe and unique.
package emit

import (
	"io"
	"iter"
	"math"
	"strconv"

	"github.com/parplex/parplex/internal/lp"
)

// Columns delivers the columns of a model in order, the same on every pass. They
// need not be stored anywhere.
type Columns = iter.Seq2[int, *lp.Column]

// flushSize amortises a system call.
const flushSize = 64 << 10

// Writer builds lines and writes them in blocks. Its first error is kept for Flush.
type Writer struct {
	dst       io.Writer
	buf       []byte
	lineStart int
	err       error
}

// NewWriter returns a Writer to dst.
func NewWriter(dst io.Writer) *Writer { return &Writer{dst: dst} }

// Text adds text to the current line.
func (w *Writer) Text(text string) { w.buf = append(w.buf, text...) }

// Bytes adds text to the current line.
func (w *Writer) Bytes(text []byte) { w.buf = append(w.buf, text...) }

// Int adds a whole number to the current line.
func (w *Writer) Int(n int) { w.buf = strconv.AppendInt(w.buf, int64(n), 10) }

// Number adds the fewest digits that read back as v, or "inf", "-inf" or "nan".
func (w *Writer) Number(v float64) { w.buf = AppendNumber(w.buf, v) }

// Width returns the length of the current line in bytes.
func (w *Writer) Width() int { return len(w.buf) - w.lineStart }

// Tab adds blanks up to the given offset in the line, and at least one.
func (w *Writer) Tab(offset int) {
	for range max(offset-w.Width(), 1) {
		w.buf = append(w.buf, ' ')
	}
}

// Line adds text and ends the line.
func (w *Writer) Line(text string) {
	w.buf = append(append(w.buf, text...), '\n')
	if len(w.buf) >= flushSize {
		w.drain()
	}
	w.lineStart = len(w.buf)
}

func (w *Writer) drain() {
	if w.err == nil && len(w.buf) > 0 {
		_, w.err = w.dst.Write(w.buf)
	}
	w.buf, w.lineStart = w.buf[:0], 0
}

// Failed reports whether a write has failed, so that a long output can stop early.
func (w *Writer) Failed() bool { return w.err != nil }

// Flush writes what is left, and returns the first error of any write.
func (w *Writer) Flush() error {
	w.drain()
	return w.err
}

// AppendNumber appends v as Writer.Number spells it.
func AppendNumber(dst []byte, v float64) []byte {
	// Between these sizes a number is shorter, or clearer, without an exponent.
	const smallestPlain, largestPlain = 1e-4, 1e12
	switch size := math.Abs(v); {
	case math.IsNaN(v):
		return append(dst, "nan"...)
	case math.IsInf(v, 1):
		return append(dst, "inf"...)
	case math.IsInf(v, -1):
		return append(dst, "-inf"...)
	case size >= largestPlain || size < smallestPlain && size != 0:
		return strconv.AppendFloat(dst, v, 'e', -1, 64)
	case size != 0 && v == math.Trunc(v):
		return strconv.AppendInt(dst, int64(v), 10)
	default:
		return strconv.AppendFloat(dst, v, 'f', -1, 64)
	}
}
