package sifting

import (
	"cmp"
	"math"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/wide"
)

// Activity is what some columns add to each row, and last to the objective. It
// is kept to twice the working precision, so that taking a few columns out of
// the sum over all of them leaves no error behind.
type Activity []exactSum

type exactSum struct{ high, low float64 }

// add is Knuth's two-sum.
func (s *exactSum) add(v float64) {
	high := s.high + v
	back := high - s.high
	s.low += (s.high - (high - back)) + (v - back)
	s.high = high
}

func (s *exactSum) addProduct(a, b float64) {
	product := float64(a * b) // rounded, not fused
	s.add(product)
	s.low += math.FMA(a, b, -product)
}

// NewActivity returns the activity with the given values, the objective's last.
func NewActivity(values []float64) Activity {
	a := make(Activity, len(values))
	for i, v := range values {
		a[i].high = v
	}
	return a
}

// AddColumn adds a column at the value x.
func (a Activity) AddColumn(c *wide.Column, x float64) {
	if x == 0 {
		return
	}
	for e, i := range c.Rows {
		a[i].addProduct(c.Values[e], x)
	}
	a[len(a)-1].addProduct(c.Cost, x)
}

// Row returns the activity of row i.
func (a Activity) Row(i int) float64 { return a[i].high + a[i].low }

// Objective returns the part of the objective.
func (a Activity) Objective() float64 { return a.Row(len(a) - 1) }

// HomeActivity returns the activity of the columns of all ranks at their homes.
// Every rank must call it.
func HomeActivity(c comm.Comm, shard *wide.Shard) (Activity, error) {
	var w comm.Writer
	for _, sum := range ownHomeActivity(shard) {
		w.Float(sum.high)
		w.Float(sum.low)
	}
	parts, err := c.AllGather(w.Bytes)
	total := make(Activity, shard.Rows+1)
	for _, part := range parts {
		r := comm.NewReader(part)
		for i := range total {
			total[i].add(r.Float())
			total[i].add(r.Float())
		}
		err = cmp.Or(err, r.Err())
	}
	return total, err
}

func ownHomeActivity(shard *wide.Shard) Activity {
	a := make(Activity, shard.Rows+1)
	var c wide.Column
	for n := range shard.Blocks {
		b := &shard.Blocks[n]
		if b.HasUniformBounds() && wide.Home(b.Bounds(0)) == 0 {
			continue
		}
		for k := range b.Len() {
			b.Column(k, &c)
			a.AddColumn(&c, wide.Home(c.Lower, c.Upper))
		}
	}
	return a
}
