package sifting

import (
	"math"

	"github.com/parplex/parplex/internal/comm"
)

// Rule is a way to rank columns.
type Rule uint8

// The rules of a Query.
const (
	// Random draws columns at random.
	Random Rule = iota
	// Lowest takes the columns of least slack under the duals.
	Lowest
	// Blocking takes those that the duals violate, nearest to the centre first.
	Blocking
	// BlockingRay is Blocking for duals that are a Farkas ray.
	BlockingRay
	// narrow takes none, but has later passes skip the columns whose slack under
	// the duals is more than the gap to the objective.
	narrow
	ruleCount
)

// Query asks all ranks for their best columns.
type Query struct {
	Rule  Rule
	Count int
	// Exclude lists in rising order the indices that the asker has already.
	Exclude       []int
	Duals, Centre []float64
	// Tolerance is the violation that Blocking overlooks.
	Tolerance float64
	// Seed varies the draw of Random.
	Seed int
	// Proof asks that an empty answer hold for every column, with none skipped.
	Proof bool

	whole     bool // this pass skips none
	objective float64
}

func (q *Query) write(w *comm.Writer) {
	w.Int(int(q.Rule))
	w.Int(q.Count)
	w.Int(q.Seed)
	w.Float(q.Tolerance)
	w.Float(q.objective)
	w.Bool(q.whole)
	if q.Rule != Random {
		w.Floats(q.Duals)
	}
	if q.Rule == Blocking || q.Rule == BlockingRay {
		w.Floats(q.Centre)
	}
	for _, index := range q.Exclude {
		w.Int(index)
	}
}

// read fills a query whose vectors have the right length.
func (q *Query) read(message []byte) error {
	r := comm.NewReader(message)
	q.Rule, q.Count, q.Seed = Rule(r.Below(int(ruleCount))), r.Below(math.MaxInt32), r.Int()
	q.Tolerance, q.objective, q.whole = r.Float(), r.Float(), r.Bool()
	if q.Rule != Random {
		r.Floats(q.Duals)
	}
	if q.Rule == Blocking || q.Rule == BlockingRay {
		r.Floats(q.Centre)
	}
	for q.Exclude = q.Exclude[:0]; r.More(); {
		q.Exclude = append(q.Exclude, r.Int())
	}
	return r.Err()
}
