package sifting

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/wide"
)

// parcel is a message of columns.
type parcel struct {
	comm.Writer
	column wide.Column
}

func (p *parcel) addPick(pick wide.Pick) {
	pick.Block.Column(pick.K, &p.column)
	p.add(pick.Index(), pick.Score, &p.column)
}

// add appends a column, without its values if they are all 1.
func (p *parcel) add(index int, score float64, c *wide.Column) {
	p.Int(index)
	p.Float(score)
	p.Float(c.Cost)
	p.Float(c.Lower)
	p.Float(c.Upper)
	p.Int(len(c.Rows))
	for _, i := range c.Rows {
		p.Int(int(i))
	}
	values := c.Values
	if !slices.ContainsFunc(values, func(v float64) bool { return v != 1 }) {
		values = nil
	}
	p.Int(len(values))
	for _, v := range values {
		p.Float(v)
	}
}

// offer is a column in a parcel, whose entries may not be worth reading.
type offer struct {
	index int
	score float64
	rest  comm.Reader
}

// nextOffer reads past a column of a problem with so many rows.
func nextOffer(r *comm.Reader, rows int) offer {
	o := offer{index: r.Below(math.MaxInt), score: r.Float()}
	o.rest = *r
	_, _, _ = r.Float(), r.Float(), r.Float()
	length := r.Below(rows + 1)
	for range length {
		r.Below(rows)
	}
	for range r.Below(length + 1) {
		r.Float()
	}
	return o
}

// member reads the column. One without values shares the list of ones.
func (o offer) member(ones []float64) Member {
	r := &o.rest
	c := wide.Column{Cost: r.Float(), Lower: r.Float(), Upper: r.Float()}
	c.Rows = make([]int32, r.Int())
	for e := range c.Rows {
		c.Rows[e] = int32(r.Int())
	}
	c.Values = ones[:len(c.Rows)]
	if count := r.Int(); count > 0 {
		c.Values = make([]float64, len(c.Rows))
		for e := range count {
			c.Values[e] = r.Float()
		}
	}
	return NewMember(o.index, c)
}
