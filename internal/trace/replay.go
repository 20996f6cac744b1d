package trace

import "time"

// Handoff is that of two cores of a server. The bare handover takes 2 to 4 µs. The
// rest stands for the cache misses that follow, which a record from one thread
// lacks: with 2 µs the replay overrates the gain from a second core.
const Handoff = 6 * time.Microsecond

// Machine is a modelled computer.
type Machine struct {
	Workers int
	// Handoff is the time for one worker to learn of another's result, and to
	// fetch the data that goes with it.
	Handoff time.Duration
}

// Replay returns the time that the recorded spans would take on a machine. Each
// keeps its recorded duration, and starts when its worker is free and the spans
// before it are done. A forked span follows the team's rule: it queues on its
// lane, and the worker that needs it takes it over if it has not begun.
func Replay(spans []Span, m Machine) time.Duration {
	r := replay{
		Machine: m, spans: spans, placed: make([]placement, len(spans)),
		free: make([]time.Duration, m.Workers), queues: make([][]ID, m.Workers),
	}
	for id, span := range spans {
		worker := int(span.Lane) % m.Workers
		if span.Forked {
			if worker > 0 {
				r.queues[worker] = append(r.queues[worker], ID(id))
			}
			continue
		}
		for _, before := range span.After {
			if before != None && !r.placed[before].done {
				r.join(before, worker)
			}
		}
		r.run(ID(id), worker)
	}
	var end time.Duration
	for _, t := range r.free {
		end = max(end, t)
	}
	return end
}

type replay struct {
	Machine
	spans  []Span
	placed []placement
	free   []time.Duration // by worker: when it has nothing to do
	queues [][]ID          // by worker: the forked spans that it has yet to look at
}

type placement struct {
	done   bool
	worker int
	end    time.Duration
}

// earliest returns the time at which a worker could start a span.
func (r *replay) earliest(id ID, worker int) time.Duration {
	start := r.free[worker]
	for _, before := range r.spans[id].After {
		if before == None {
			continue
		}
		ready := r.placed[before].end
		if r.placed[before].worker != worker {
			ready += r.Handoff
		}
		start = max(start, ready)
	}
	return start
}

func (r *replay) run(id ID, worker int) {
	end := r.earliest(id, worker) + r.spans[id].End - r.spans[id].Start
	r.placed[id], r.free[worker] = placement{true, worker, end}, end
}

// join places a forked span that a worker has come to need.
func (r *replay) join(id ID, waiter int) {
	lane := int(r.spans[id].Lane) % r.Workers
	for queue := &r.queues[lane]; len(*queue) > 0 && !r.placed[id].done; *queue = (*queue)[1:] {
		if next := (*queue)[0]; !r.placed[next].done {
			if r.earliest(next, lane) > r.free[waiter] {
				break
			}
			r.run(next, lane)
		}
	}
	if !r.placed[id].done {
		r.run(id, waiter)
	}
}
