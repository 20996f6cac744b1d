package spread

import (
	"cmp"
	"context"
	"math"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/method/tableau"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/wide"
)

// shipColumns ships what the reader has not, and lists all in the order. The head
// has the bounds of the rows.
func (s *Shipment) shipColumns(ctx context.Context, p *lp.Problem, o *order) error {
	shipped := s.shelfOf(p)
	if shipped == nil {
		shipped = s.newShelf(p.Rows())
		for _, c := range p.Columns() {
			if shipped.Add(c.Cost, c.Rows, c.Values); shipped.count == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
		}
		if err := p.Wide.Err(); err != nil {
			return err
		}
		shipped.Finish()
	}
	for _, next := range shipped.stretches {
		w := newMessage()
		writeBounds(w, next.count, func(k int) (lower, upper float64) { return p.ColBounds(next.first + k) })
		next.bounds = s.ship(w.Bytes)
		o.stretches = append(o.stretches, next)
	}
	w := newMessage()
	writeBounds(w, p.Rows(), func(i int) (lower, upper float64) { return p.RowLower[i], p.RowUpper[i] })
	o.head = s.ship(w.Bytes)
	return nil
}

// shelfOf returns the shelf of p, if that is one of this shipment.
func (s *Shipment) shelfOf(p *lp.Problem) *shelf {
	if p.Wide != nil {
		if own, ok := p.Wide.Shelf().(*shelf); ok && own.shipment == s {
			return own
		}
	}
	return nil
}

// columnLoader builds a rank's share of the columns, in the shape of the whole.
type columnLoader struct {
	unpacker
	order       *order
	rank, ranks int
	// The rank has the columns from one index up to another: all of them, or if it is
	// dealt bySignature, those in its range of signatures.
	from, to    int
	bySignature bool

	own          *lp.Problem
	index        []int32
	nonzeros     int64
	builder      *wide.Builder
	lower, upper []float64 // of the stretch at hand
}

func loadColumns(o *order, rank, ranks int, fetch fetcher) (*lp.Problem, []int32, error) {
	l := &columnLoader{unpacker: unpacker{records: records{rows: o.rows}, fetch: fetch}, order: o, rank: rank, ranks: ranks, to: o.cols}
	if l.bySignature = o.method != pipeline.Tableau; !l.bySignature {
		l.from, l.to = tableau.RangeStart(rank, ranks, o.cols), tableau.RangeStart(rank+1, ranks, o.cols)
	}
	l.begin()
	if err := l.fetch.read(o.head, func(r *comm.Reader) { readBounds(r, l.own.RowLower, l.own.RowUpper) }); err != nil {
		return nil, nil, err
	}
	for _, next := range o.stretches {
		if next.first < l.to && l.from < next.first+next.count {
			if err := l.load(&next); err != nil {
				return nil, nil, err
			}
		}
	}
	if l.builder != nil {
		l.own.SetWide(l.builder.Finish())
	}
	return l.own, l.index, nil
}

// begin makes an empty share with room for a little more than an even part.
func (l *columnLoader) begin() {
	const margin = 1.05
	o := l.order
	cols, entries := 1+o.cols/l.ranks, int(min(margin*float64(o.nonzeros)/float64(l.ranks), math.MaxInt32))
	if l.bySignature {
		cols = int(min(margin*float64(cols), float64(o.cols)))
	}
	l.own = &lp.Problem{A: sparse.Matrix{Rows: o.rows}, RowLower: make([]float64, o.rows), RowUpper: make([]float64, o.rows)}
	l.index = make([]int32, 0, cols)
	switch {
	case o.shape == lp.Wide:
		l.builder = wide.NewBuilder(o.rows)
	case o.shape == lp.Dense && !l.bySignature:
		l.own.Dense = make([]float64, 0, o.rows*cols)
	default:
		l.own.A = sparse.NewMatrix(o.rows, cols, entries)
	}
}

func (l *columnLoader) load(s *stretch) error {
	l.lower, l.upper = sparse.Resize(l.lower, s.count), sparse.Resize(l.upper, s.count)
	if err := l.fetch.read(s.bounds, func(r *comm.Reader) { readBounds(r, l.lower, l.upper) }); err != nil {
		return err
	}
	buckets, sift := s.buckets, false
	if count := len(buckets); l.bySignature {
		buckets = buckets[l.rank*count/l.ranks : ((l.rank+1)*count+l.ranks-1)/l.ranks]
		sift = count%l.ranks != 0 // some bucket is split between ranks
	}
	var excess error
	err := l.unpack(buckets, s.count, func(k int) bool { return l.from <= s.first+k && s.first+k < l.to }, func(k int, c *wide.Column) {
		if excess == nil && (!sift || partOf(wide.Signature(c.Rows, c.Values), l.ranks) == l.rank) {
			c.Lower, c.Upper, l.index = l.lower[k], l.upper[k], append(l.index, int32(s.first+k))
			excess = l.add(c)
		}
	})
	return cmp.Or(err, excess)
}

func (l *columnLoader) add(c *wide.Column) error {
	p := l.own
	if l.nonzeros += int64(len(c.Rows)); l.nonzeros > l.order.nonzeros {
		return refuse("%s is malformed", aPiece)
	}
	if l.builder != nil {
		l.builder.Add(c.Cost, c.Lower, c.Upper, c.Rows, c.Values)
		return nil
	}
	p.Cost, p.ColLower, p.ColUpper = append(p.Cost, c.Cost), append(p.ColLower, c.Lower), append(p.ColUpper, c.Upper)
	if p.Dense == nil {
		p.A.Index, p.A.Value = append(p.A.Index, c.Rows...), append(p.A.Value, c.Values...)
		p.A.EndColumn()
		if l.nonzeros > math.MaxInt32 {
			return refuse("a worker's share passes the limit of %d nonzeros: use more workers", math.MaxInt32)
		}
		return nil
	}
	p.Dense = p.Dense[:len(p.Dense)+p.Rows()]
	column := p.DenseColumn(p.A.Cols)
	for k, i := range c.Rows {
		column[i] = c.Values[k]
	}
	p.A.Cols++
	return nil
}
