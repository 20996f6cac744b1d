package columns

import (
	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
)

// elect is the all-reduce of an iteration. Each rank sends its shortlist, with
// the columns themselves, so the winner needs no second message. It returns the
// best picks of all, and the limit that rank 0 has reached, if any.
func (e *engine) elect() (elected shortlist, limit lp.Status) {
	e.out.Reset()
	e.out.Int(int(e.limitReached()))
	for k := range e.best {
		e.out.Float(e.best[k].merit)
		e.describe(e.best[k].place)
	}
	e.elected.clear()
	if j := e.Columns.Choose(); j != step.None { // all ranks price the logicals
		e.elected.offer(pick{name: j, merit: e.Columns.Merit[j]})
	}
	for rank, message := range e.exchange() {
		r := comm.NewReader(message)
		if status := r.Below(int(lp.NumericalTrouble)); rank == 0 {
			limit = lp.Status(status)
		}
		e.readPicks(&r, rank)
		comm.Must(r.Err())
	}
	return e.elected, limit
}

// readPicks offers a rank's picks for election. A rank has room for the columns
// of as many as it may send.
func (e *engine) readPicks(r *comm.Reader, rank int) {
	for k := 0; k < cap(e.best) && r.More(); k++ {
		merit, v := r.Float(), &e.visitors[rank*cap(e.best)+k]
		if v.read(r, e.M); rank == e.comm.Rank() {
			v.place = e.best[k].place
		}
		e.elected.offer(pick{name: e.nameOf(v.index), merit: merit, column: v})
	}
}

// limitReached returns the status of a limit on rank 0, or Running.
func (e *engine) limitReached() lp.Status {
	switch c := e.limits; {
	case c == nil:
		return step.Running
	case e.Control.Iterations >= c.IterationLimit:
		return lp.IterationLimit
	default:
		return c.Stopped()
	}
}

// seat returns the variable of an elected pick, after it has admitted a column.
func (e *engine) seat(p *pick) int32 {
	v := p.column
	if v == nil {
		return p.name
	}
	q := e.admit(v)
	e.Columns.Weight[q], e.Columns.InReference[q] = v.weight, !e.seats.unreferenced[v.index]
	return q
}

// release undoes seat for a nonbasic variable, and returns the place of a column
// of this rank.
func (e *engine) release(j int32) place {
	if e.isLogical(j) {
		e.Columns.Rate(j)
		return place{}
	}
	if !e.Columns.InReference[j] {
		e.seats.unreferenced[e.seats.index[j]] = true
	}
	at := e.evict(j)
	if e.Columns.Set(j, 0); at.part != nil {
		at.part.weight[at.k] = e.Columns.Weight[j]
	}
	return at
}
