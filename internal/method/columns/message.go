package columns

import (
	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/sparse"
)

// describe appends a column of this rank to the message.
func (e *engine) describe(at place) {
	w, c, p := &e.out, &e.scratch, at.part
	p.Column(at.k, c)
	w.Int(p.Index(at.k))
	w.Int(int(p.move[at.k]))
	for _, v := range [...]float64{p.reduced[at.k], p.weight[at.k], c.Cost, c.Lower, c.Upper} {
		w.Float(v)
	}
	w.Int(len(c.Rows))
	for k, i := range c.Rows {
		w.Int(int(i))
		w.Float(c.Values[k])
	}
}

// read takes the next column from a message, into storage that it reuses.
func (v *visitor) read(r *comm.Reader, rows int) {
	v.index, v.atUpper = r.Below(maxColumns), r.Int() < 0
	v.reduced, v.weight = r.Float(), r.Float()
	v.Cost, v.Lower, v.Upper = r.Float(), r.Float(), r.Float()
	length := r.Below(rows + 1)
	v.Rows, v.Values = sparse.Resize(v.Rows, length), sparse.Resize(v.Values, length)
	for k := range length {
		v.Rows[k], v.Values[k] = int32(r.Below(rows)), r.Float()
	}
}

// exchange sends the message to all ranks, and returns theirs.
func (e *engine) exchange() [][]byte {
	messages, err := e.comm.AllGather(e.out.Bytes)
	comm.Must(err)
	return messages
}
