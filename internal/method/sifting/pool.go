package sifting

import (
	"cmp"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/wide"
)

// Pool is the columns of all ranks, as one rank sees them. One rank at a time
// leads, and asks for columns while the others serve.
type Pool struct {
	Problem *Problem
	// Home is the activity of all columns at their homes.
	Home Activity

	comm    comm.Comm
	cols    int         // the distinct columns of all ranks
	active  *wide.Shard // the columns of this rank that a pass does not skip
	skips   bool        // some rank skips some
	query   Query
	pairs   [][2]float64
	best    wide.Selection
	request comm.Writer
	reply   parcel
	offers  []offer
	ones    []float64
	control *step.Control
	leads   bool
}

// hasGivenUp reports whether this rank leads, and has no more use for an answer.
// That of a dense problem takes tenths of a second to pack and unpack.
func (p *Pool) hasGivenUp() bool { return p.leads && p.control.Stopped() != step.Running }

// NewPool joins the columns of all ranks, each of which must call it.
func NewPool(c comm.Comm, p *Problem, control *step.Control) (*Pool, error) {
	home, err := HomeActivity(c, p.All)
	if err != nil {
		return nil, err
	}
	rows, cols := p.rows(), []float64{float64(p.All.Cols()), float64(p.Distinct.Cols())}
	err = comm.AllReduce(c, cols, comm.Sum)
	return &Pool{
		comm: c, control: control, Problem: p, cols: int(cols[1]), Home: home, active: p.Distinct, skips: cols[1] < cols[0],
		query: Query{Duals: wide.NewVector(rows), Centre: make([]float64, rows)},
		pairs: wide.NewPairs(rows), ones: slices.Repeat([]float64{1}, rows),
	}, err
}

// Lead runs a task on one rank, during which the others answer its queries.
// Every rank must call it.
func (p *Pool) Lead(leader int, task func() error) error {
	if p.comm.Rank() != leader {
		return p.serve(leader)
	}
	p.leads = true
	defer func() { p.leads = false }()
	if err := task(); err != nil {
		return err
	}
	_, err := p.comm.Broadcast(leader, nil)
	return err
}

// serve answers queries until an empty one.
func (p *Pool) serve(leader int) error {
	for {
		request, err := p.comm.Broadcast(leader, nil)
		if err != nil || len(request) == 0 {
			return err
		}
		if _, err := p.answer(leader, request); err != nil {
			return err
		}
	}
}

// Ask returns the best columns of all ranks. Only the rank that leads may call it.
// Once its context has ended it may get none, which then proves nothing.
func (p *Pool) Ask(q Query) ([]Member, error) {
	members, err := p.ask(&q)
	if err != nil || len(members) > 0 || !q.Proof || !p.skips || p.hasGivenUp() {
		return members, err
	}
	q.whole = true
	return p.ask(&q)
}

func (p *Pool) ask(q *Query) ([]Member, error) {
	p.request.Reset()
	q.write(&p.request)
	request, err := p.comm.Broadcast(p.comm.Rank(), p.request.Bytes)
	if err != nil {
		return nil, err
	}
	return p.answer(p.comm.Rank(), request)
}

func (p *Pool) answer(leader int, request []byte) ([]Member, error) {
	q := &p.query
	if err := q.read(request); err != nil {
		return nil, err
	}
	if q.Rule == narrow {
		return nil, p.narrow(q)
	}
	return p.Collect(leader, p.price(q), q.Count)
}

// price returns the best of this rank's columns.
func (p *Pool) price(q *Query) []wide.Pick {
	defer comm.BeginShare(p.comm, "price columns").End()
	shard := p.active
	if q.whole {
		shard = p.Problem.All
	}
	p.best.Reset(q.Count, q.Exclude)
	switch q.Rule {
	case Random:
		shard.Random(&p.best, uint64(q.Seed))
	case Lowest:
		shard.Lowest(&p.best, q.Duals)
	default:
		for i := range p.pairs {
			p.pairs[i] = [2]float64{q.Duals[i], q.Centre[i]}
		}
		shard.Blocking(&p.best, p.pairs, q.Rule == BlockingRay, q.Tolerance)
	}
	return p.best.Best()
}

// Collect sends each rank's picks to one rank, and returns there the best count
// of them, best first. Every rank must call it.
func (p *Pool) Collect(receiver int, picks []wide.Pick, count int) ([]Member, error) {
	p.reply.Reset()
	for k := 0; k < len(picks) && !p.hasGivenUp(); k++ {
		p.reply.addPick(picks[k])
	}
	parts, err := p.comm.Gather(receiver, p.reply.Bytes)
	p.offers = slices.Grow(p.offers[:0], len(parts)*len(picks))
	for _, part := range parts {
		r := comm.NewReader(part)
		for r.More() && !p.hasGivenUp() {
			p.offers = append(p.offers, nextOffer(&r, p.Problem.rows()))
		}
		err = cmp.Or(err, r.Err())
	}
	if err != nil || p.hasGivenUp() {
		return nil, err
	}
	slices.SortFunc(p.offers, func(a, b offer) int { return wide.Order(a.score, a.index, b.score, b.index) })
	members := make([]Member, min(count, len(p.offers)))
	for k := range members {
		if p.hasGivenUp() {
			return nil, nil
		}
		members[k] = p.offers[k].member(p.ones)
	}
	return members, nil
}
