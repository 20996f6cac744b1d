package comm

import (
	"encoding/binary"
	"math"
	"slices"
)

// Writer packs numbers into a message, the same on every platform.
type Writer struct{ Bytes []byte }

// Reset empties the message and keeps its storage.
func (w *Writer) Reset() { w.Bytes = w.Bytes[:0] }

// Int64 appends an integer, in few bytes if it is small.
func (w *Writer) Int64(v int64) { w.Bytes = binary.AppendVarint(w.Bytes, v) }

// Int is Int64 for an int.
func (w *Writer) Int(v int) { w.Int64(int64(v)) }

// Bool appends a flag.
func (w *Writer) Bool(v bool) {
	if v {
		w.Int(1)
	} else {
		w.Int(0)
	}
}

// Block appends some bytes with their length.
func (w *Writer) Block(data []byte) {
	w.Int(len(data))
	w.Bytes = append(w.Bytes, data...)
}

// Text is Block for a string.
func (w *Writer) Text(text string) { w.Block([]byte(text)) }

// Float appends a number, bit for bit.
func (w *Writer) Float(v float64) {
	w.Bytes = binary.LittleEndian.AppendUint64(w.Bytes, math.Float64bits(v))
}

// Floats appends a list with its length.
func (w *Writer) Floats(list []float64) {
	w.Int(len(list))
	w.Bytes = slices.Grow(w.Bytes, floatSize*len(list))
	for _, v := range list {
		w.Float(v)
	}
}

// Rising appends a list of rising indices, as the gaps between them.
func (w *Writer) Rising(indices []int) {
	w.Int(len(indices))
	next := 0
	for _, index := range indices {
		w.Int(index - next)
		next = index + 1
	}
}
