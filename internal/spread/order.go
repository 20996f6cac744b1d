package spread

import (
	"math"
	"time"

	"github.com/parplex/parplex/internal/checkpoint"
	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
)

// order is what every rank of a group is told.
type order struct {
	// The whole problem, and the shape that it has on the ranks.
	rows, cols int
	nonzeros   int64
	offset     float64
	maximize   bool
	shape      lp.Shape
	head       piece
	stretches  []stretch

	method                  pipeline.Method
	pricing                 pipeline.Pricing
	threads                 int // or 0 for each worker's own
	noAdvancedStart, traced bool
	// Both limits are noLimit if there is none.
	iterationLimit int64
	timeLeft       time.Duration

	// start, unless it is nil, was reached after so many iterations.
	start      *lp.Basis
	iterations int64
}

const noLimit = math.MaxInt64

// items returns the number of columns, or of scenarios, in the stretches.
func (o *order) items() int {
	if len(o.stretches) == 0 {
		return 0
	}
	last := &o.stretches[len(o.stretches)-1]
	return last.first + last.count
}

func (o *order) encode() []byte {
	w := newMessage()
	w.Int(o.rows)
	w.Int(o.cols)
	w.Int64(o.nonzeros)
	w.Float(o.offset)
	w.Bool(o.maximize)
	w.Int(int(o.shape))
	o.head.write(w)
	w.Int(len(o.stretches))
	for _, s := range o.stretches {
		w.Int(s.count - 1)
		s.bounds.write(w)
		w.Int(len(s.buckets) - 1)
		for _, p := range s.buckets {
			p.write(w)
		}
	}
	w.Text(string(o.method))
	w.Text(string(o.pricing))
	w.Int(o.threads)
	w.Bool(o.noAdvancedStart)
	w.Bool(o.traced)
	w.Int64(o.iterationLimit)
	w.Int64(int64(o.timeLeft))
	checkpoint.WriteBasis(w, o.start)
	w.Int64(o.iterations)
	return w.Bytes
}

func decodeOrder(message []byte) (*order, error) {
	o := new(order)
	err := readMessage("the order for a worker", message, func(r *comm.Reader) {
		o.rows = r.Below(math.MaxInt32)
		o.cols, o.nonzeros, o.offset, o.maximize = r.Below(math.MaxInt32-o.rows), r.Int64(), r.Float(), r.Bool()
		o.shape, o.head = lp.Shape(r.Below(int(lp.TwoStage)+1)), readPiece(r)
		o.readStretches(r)
		o.method, o.pricing, o.threads = pipeline.Method(r.Text()), pipeline.Pricing(r.Text()), r.Below(math.MaxInt32)
		o.noAdvancedStart, o.traced = r.Bool(), r.Bool()
		o.iterationLimit, o.timeLeft = r.Int64(), time.Duration(r.Int64())
		o.start, o.iterations = checkpoint.ReadBasis(r), r.Int64()
		r.Require(o.nonzeros >= 0 && isFinite(o.offset) && o.iterationLimit >= 0 && o.iterations >= 0)
		r.Require(o.shape == lp.TwoStage || o.items() == o.cols)
		r.Require(o.start == nil || len(o.start.Row) == o.rows && o.start.Cols() == o.cols)
		r.Require(o.start == nil || o.start.Support == nil || o.shape != lp.TwoStage)
		r.Require(o.method != pipeline.Auto && o.method != "" && (o.method == pipeline.Scenarios) == (o.shape == lp.TwoStage))
	})
	if err != nil {
		return nil, err
	}
	return o, nil
}

func (o *order) readStretches(r *comm.Reader) {
	for range r.Count(1) {
		s := stretch{first: o.items()}
		s.count, s.bounds = 1+r.Below(min(maxStretch, math.MaxInt32-s.first)), readPiece(r)
		for range 1 + r.Below(maxBuckets) {
			s.buckets = append(s.buckets, readPiece(r))
		}
		if r.Err() != nil {
			return
		}
		o.stretches = append(o.stretches, s)
	}
}

// pieces lists them all, in the order in which a rank fetches those that it needs.
func (o *order) pieces() []piece {
	all := []piece{o.head}
	for _, s := range o.stretches {
		if o.shape != lp.TwoStage {
			all = append(all, s.bounds)
		}
		all = append(all, s.buckets...)
	}
	return all
}
