package comm

import (
	"encoding/binary"
	"errors"
	"math"
)

const floatSize = 8

// ErrMalformed is the error of a message that does not hold what is read from it.
var ErrMalformed = errors.New("a message from another rank is malformed")

// Reader unpacks what a Writer has packed. Once it has failed it returns zeros, so
// Err needs to be checked only at the end.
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

// Require fails the reader unless a condition on what was read holds.
func (r *Reader) Require(holds bool) {
	if !holds {
		r.fail()
	}
}

// Int64 reads an integer.
func (r *Reader) Int64() int64 { return r.between(math.MinInt64, math.MaxInt64) }

// Int reads one that fits an int.
func (r *Reader) Int() int { return int(r.between(math.MinInt, math.MaxInt)) }

// Below reads one that must lie in [0, limit).
func (r *Reader) Below(limit int) int { return int(r.between(0, int64(limit)-1)) }

func (r *Reader) between(least, most int64) int64 {
	v, size := binary.Varint(r.rest)
	if size <= 0 || v < least || v > most {
		r.fail()
		return 0
	}
	r.rest = r.rest[size:]
	return v
}

// Count reads the length of a list whose elements take at least so many bytes
// each. It is no more than the rest of the message can hold.
func (r *Reader) Count(elementSize int) int {
	count := r.Int()
	if count < 0 || count > len(r.rest)/elementSize {
		r.fail()
		return 0
	}
	return count
}

// Bool reads a flag.
func (r *Reader) Bool() bool { return r.Below(2) == 1 }

// Block reads some bytes, which it shares with the message.
func (r *Reader) Block() []byte {
	size := r.Count(1)
	data := r.rest[:size:size]
	r.rest = r.rest[size:]
	return data
}

// Text reads a string.
func (r *Reader) Text() string { return string(r.Block()) }

// Rest reads all that is left, which it shares with the message.
func (r *Reader) Rest() []byte {
	rest := r.rest
	r.rest = nil
	return rest
}

// Float reads a number.
func (r *Reader) Float() float64 {
	if len(r.rest) < floatSize {
		r.fail()
		return 0
	}
	v := binary.LittleEndian.Uint64(r.rest)
	r.rest = r.rest[floatSize:]
	return math.Float64frombits(v)
}

// Floats reads a list into one that must have the same length.
func (r *Reader) Floats(list []float64) {
	r.Require(r.Int() == len(list))
	for k := range list {
		list[k] = r.Float()
	}
}

// FloatList reads a list of any length.
func (r *Reader) FloatList() []float64 {
	list := make([]float64, r.Count(floatSize))
	for k := range list {
		list[k] = r.Float()
	}
	return list
}

// Rising reads a list of rising indices, all of which must lie in [0, limit).
func (r *Reader) Rising(limit int) []int {
	indices, next := make([]int, r.Count(1)), 0
	for k := range indices {
		indices[k] = next + r.Below(limit-next)
		next = indices[k] + 1
	}
	return indices
}
