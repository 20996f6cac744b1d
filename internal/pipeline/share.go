package pipeline

import (
	"cmp"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/scale"
	"github.com/parplex/parplex/internal/verify"
)

// A problem that is whole nowhere goes the same way on every rank of a group. A
// rank's job has all rows and its own columns, and so have its bases and solutions.
// Scaling, the methods and the proof each join the ranks where they must.

// Share is a rank's place in such a solve. A nil *Share stands for a whole problem.
type Share struct {
	Comm comm.Comm
	// Index has the index in the whole problem of each own column, in rising order.
	// For Tableau they are the rank's range. A share of a two-stage problem has none:
	// it is the first stage and the rank's range of scenarios, with only their rows.
	Index []int32
	// Cols and Nonzeros are those of the whole problem.
	Cols     int
	Nonzeros int64
	// Iterations is the count so far, of a solve that starts again from a basis.
	Iterations int64

	// failure is the first error of a collective. No other is tried after it, and
	// whatever the job goes on to find is dropped.
	failure error
}

// group returns the ranks, or nil if there are no others.
func (s *Share) group() comm.Comm {
	if s == nil {
		return nil
	}
	return s.Comm
}

// failed keeps the first error, and reports whether there has been one.
func (s *Share) failed(err error) bool {
	if s == nil {
		return false
	}
	s.failure = cmp.Or(s.failure, err)
	return s.failure != nil
}

// reduce is comm.AllReduce over the ranks.
func (s *Share) reduce(values []float64, by func(a, b float64) float64) {
	if s != nil && s.failure == nil {
		s.failure = comm.AllReduce(s.Comm, values, by)
	}
}

// total is a wide.Total.
func (s *Share) total(count int) int {
	sum := []float64{float64(count)}
	s.reduce(sum, comm.Sum)
	return int(sum[0])
}

// Anywhere reports whether something holds on any rank. Every rank must call it.
func (s *Share) Anywhere(holds bool) bool {
	if holds {
		return s.total(1) > 0
	}
	return s.total(0) > 0
}

// Gather returns the data of each rank on rank 0, and nil elsewhere or after a failure.
func (s *Share) Gather(data []byte) (all [][]byte) {
	if s.failure == nil {
		all, s.failure = s.Comm.Gather(0, data)
	}
	return all
}

// agreeOnLimit gives the ranks one status for a stop whose cause only some of them
// know. It is step.Running if that is the status of all.
func (s *Share) agreeOnLimit(status lp.Status) lp.Status {
	agreed := []float64{float64(status)}
	s.reduce(agreed, func(a, b float64) float64 { return cmp.Or(min(a, b), a, b) })
	return lp.Status(agreed[0])
}

// inWhole returns the index in the whole problem of an own column.
func (s *Share) inWhole(own int) int {
	if s == nil {
		return own
	}
	return int(s.Index[own])
}

// Own is the inverse, and reports whether the column is this rank's.
func (s *Share) Own(index int) (own int, found bool) {
	if s == nil {
		return index, true
	}
	return slices.BinarySearch(s.Index, int32(index))
}

// reducer returns what scaling needs of the ranks.
func (s *Share) reducer() scale.Reduce {
	if s == nil {
		return nil
	}
	return s.reduce
}

// prover returns what the proof needs of the ranks.
func (s *Share) prover() *verify.Share {
	if s == nil {
		return nil
	}
	return &verify.Share{Column: s.inWhole, Gather: func(mine []byte) (all [][]byte) {
		if s.failure == nil {
			var err error
			if all, err = s.Comm.AllGather(mine); s.failed(err) {
				return nil
			}
		}
		return all
	}}
}
