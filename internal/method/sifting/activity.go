package sifting

import (
	"cmp"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/wide"
)

// Activity is what some columns add to each row, and last to the objective. It
// is kept to twice the working precision, so that taking a few columns out of
// the sum over all of them leaves no error behind.
type Activity []sparse.Sum

// NewActivity returns the activity with the given values, the objective's last.
func NewActivity(values []float64) Activity {
	a := make(Activity, len(values))
	for i, v := range values {
		a[i].High = v
	}
	return a
}

// AddColumn adds a column at the value x.
func (a Activity) AddColumn(c *wide.Column, x float64) {
	if x == 0 {
		return
	}
	for e, i := range c.Rows {
		a[i].AddProduct(c.Values[e], x)
	}
	a[len(a)-1].AddProduct(c.Cost, x)
}

// Row returns the activity of row i.
func (a Activity) Row(i int) float64 { return a[i].Value() }

// Objective returns the part of the objective.
func (a Activity) Objective() float64 { return a.Row(len(a) - 1) }

// HomeActivity returns the activity of the columns of all ranks at their homes.
// Every rank must call it.
func HomeActivity(c comm.Comm, shard *wide.Shard) (Activity, error) {
	var w comm.Writer
	for _, sum := range ownHomeActivity(shard) {
		w.Float(sum.High)
		w.Float(sum.Low)
	}
	parts, err := c.AllGather(w.Bytes)
	total := make(Activity, shard.Rows+1)
	for _, part := range parts {
		r := comm.NewReader(part)
		for i := range total {
			total[i].Add(r.Float())
			total[i].Add(r.Float())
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
