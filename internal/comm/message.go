package comm

import (
	"encoding/binary"
	"errors"
	"math"
)

const wordSize = 8

// Writer packs numbers into a message, the same on every platform.
type Writer struct{ Bytes []byte }

// Reset empties the message and keeps its storage.
func (w *Writer) Reset() { w.Bytes = w.Bytes[:0] }

// Int appends an integer, in few bytes if it is small.
func (w *Writer) Int(v int) { w.Bytes = binary.AppendVarint(w.Bytes, int64(v)) }

// Bool appends a flag.
func (w *Writer) Bool(v bool) {
	if v {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

// Text appends a string.
func (w *Writer) Text(text string) {
	w.Int(len(text))
	w.Bytes = append(w.Bytes, text...)
}

// Float appends a number, bit for bit.
func (w *Writer) Float(v float64) {
	w.Bytes = binary.LittleEndian.AppendUint64(w.Bytes, math.Float64bits(v))
}

// Floats appends a list with its length.
func (w *Writer) Floats(list []float64) {
	w.Int(len(list))
	for _, v := range list {
		w.Float(v)
	}
}

// ErrMalformed is the error of a message that does not hold what is read from it.
var ErrMalformed = errors.New("a message from another rank is malformed")

// Reader unpacks a message. Once it has failed it returns zeros, so Err needs
// to be checked only at the end.
type Reader struct {
	rest []byte
	err  error
}

// NewReader returns a reader at the start of a message.
func NewReader(message []byte) Reader { return Reader{rest: message} }

// Err returns ErrMalformed if a read has failed.
func (r *Reader) Err() error { return r.err }

// More reports whether anything is left to read.
func (r *Reader) More() bool { return len(r.rest) > 0 }

func (r *Reader) fail() { r.rest, r.err = nil, ErrMalformed }

// Int reads an integer.
func (r *Reader) Int() int {
	v, size := binary.Varint(r.rest)
	if size <= 0 || int64(int(v)) != v {
		r.fail()
		return 0
	}
	r.rest = r.rest[size:]
	return int(v)
}

// Below reads an integer that must lie in [0, limit).
func (r *Reader) Below(limit int) int {
	v := r.Int()
	if v < 0 || v >= limit {
		r.fail()
		return 0
	}
	return v
}

// Bool reads a flag.
func (r *Reader) Bool() bool { return r.Below(2) == 1 }

// Text reads a string.
func (r *Reader) Text() string {
	size := r.Int()
	if size < 0 || size > len(r.rest) {
		r.fail()
		return ""
	}
	text := string(r.rest[:size])
	r.rest = r.rest[size:]
	return text
}

// Float reads a number.
func (r *Reader) Float() float64 {
	if len(r.rest) < wordSize {
		r.fail()
		return 0
	}
	v := binary.LittleEndian.Uint64(r.rest)
	r.rest = r.rest[wordSize:]
	return math.Float64frombits(v)
}

// Floats reads a list into one that must have the same length.
func (r *Reader) Floats(list []float64) {
	if r.Int() != len(list) {
		r.fail()
	}
	for k := range list {
		list[k] = r.Float()
	}
}
