package scenarios

import (
	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
)

// gather sends what has been written to e.out, and reads each rank's message in turn.
func (e *engine) gather(read func(rank int, r *comm.Reader)) {
	parts, err := e.comm.AllGather(e.out.Bytes)
	comm.Must(err)
	e.out.Reset()
	for rank, part := range parts {
		e.in = comm.NewReader(part)
		read(rank, &e.in)
		comm.Must(e.in.Err())
	}
}

// gatherRecords is gather for messages that are any number of records.
func (e *engine) gatherRecords(read func(r *comm.Reader)) {
	e.gather(func(_ int, r *comm.Reader) {
		for r.More() {
			read(r)
		}
	})
}

// writeStop tells the others whether this rank's context has ended.
func (e *engine) writeStop() { e.out.Int(int(e.caller.Stopped())) }

// readStop keeps the first such status.
func (e *engine) readStop(r *comm.Reader) {
	if status := lp.Status(r.Below(int(lp.NumericalTrouble))); e.stopped == step.Running {
		e.stopped = status
	}
}

// Each is that of a step.Group.
func (e *engine) Each(visit func(*step.State)) {
	defer comm.BeginShare(e.comm, "costs and bounds").End()
	for _, b := range e.blocks {
		visit(b.State)
	}
}

// Sum is that of a step.Group.
func (e *engine) Sum(figures func(*step.State) (int, float64)) (count int, sum float64) {
	defer comm.BeginShare(e.comm, "sum over scenarios").End()
	e.total.Clear()
	for _, b := range e.blocks {
		e.refresh(b)
		n, v := figures(b.State)
		count += n
		e.total.Add(0, v)
	}
	e.out.Int(count)
	e.total.Write(&e.out)
	e.total.Clear()
	count = 0
	e.gather(func(_ int, r *comm.Reader) {
		count += r.Int()
		e.total.Read(r)
	})
	return count, e.total.Value(0)
}

// gatherBreakpoints gives every rank the breakpoints of all, in the same order.
func (e *engine) gatherBreakpoints(slope float64) {
	b := &e.breakpoints
	for _, p := range b.List {
		if b.Within(p.Rate, p.Gap) {
			e.out.Int(int(p.ID))
			e.out.Float(p.Rate)
			e.out.Float(p.Gap)
			e.out.Float(p.Drop)
		}
	}
	b.Begin(slope, e.Tolerance)
	e.gatherRecords(func(r *comm.Reader) { b.Add(int32(r.Int()), r.Float(), r.Float(), r.Float()) })
	b.Prune()
}
