// Package comm carries the collective operations between the ranks of a
// distributed method. A method is written once against Comm, and a back end
// decides whether its ranks are goroutines or processes.
package comm

import (
	"errors"
	"fmt"
)

// Comm is one rank's end of a group. Every rank must make the same collective
// calls in the same order, from one goroutine at a time.
//
// A call does not keep its argument. What it returns is read-only, and valid
// until this rank's next call, to which it may be passed. After an error the
// group is of no further use.
type Comm interface {
	// Rank returns this rank's number, from 0 to Size-1.
	Rank() int
	// Size returns the number of ranks.
	Size() int
	// Broadcast returns the root's data on every rank.
	Broadcast(root int, data []byte) ([]byte, error)
	// Gather returns the data of each rank, in rank order, on the root, and nil elsewhere.
	Gather(root int, data []byte) ([][]byte, error)
	// AllGather returns the data of each rank, in rank order, on every rank.
	AllGather(data []byte) ([][]byte, error)
}

var (
	// ErrAbandoned ends a call that another rank will never join.
	ErrAbandoned = errors.New("another rank has left the group")
	// ErrMismatch ends a call on which the ranks disagree.
	ErrMismatch = errors.New("the ranks are out of step")
)

// Reduction combines the numbers of two ranks.
type Reduction func(a, b float64) float64

// Sum is the reduction that adds. math.Min and math.Max are reductions too.
func Sum(a, b float64) float64 { return a + b }

// AllReduce replaces each value by its reduction over all ranks. It reduces in
// rank order, so every rank and every back end gets the same bits.
func AllReduce(c Comm, values []float64, reduce Reduction) error {
	var w Writer
	for _, v := range values {
		w.Float(v)
	}
	parts, err := c.AllGather(w.Bytes)
	if err != nil {
		return err
	}
	for rank, part := range parts {
		if len(part) != len(w.Bytes) {
			return fmt.Errorf("%w: rank %d reduces %d bytes, not %d", ErrMismatch, rank, len(part), len(w.Bytes))
		}
		r := NewReader(part)
		for k := range values {
			if v := r.Float(); rank == 0 {
				values[k] = v
			} else {
				values[k] = reduce(values[k], v)
			}
		}
	}
	return nil
}
