package scenarios

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// The dual method may take any infeasible row, and needs the value of no other. So
// when x moves, the blocks are left behind. A survey brings them all up to date, and
// lists those that are infeasible. An iteration looks at the next few on that list,
// at the root and at the blocks of the last pivot, and takes their best row.

// rowChoice is the state of that search, which is the same on all ranks.
type rowChoice struct {
	listed []candidate
	next   int // on the list
	window int // the number of listed blocks that an iteration looks at
	looks  int // since the survey
	recent [2]int32
	// suspect is the ID of a variable whose row seemed to prove infeasibility. It comes
	// first after a rebuild, since only a fresh row counts as a proof.
	suspect int32
}

type candidate struct {
	block int32
	merit float64
}

const (
	// The window grows until it shows wantedBlocks that are infeasible.
	wantedBlocks = 4
	// A survey is due when the iterations have looked at so many times as many blocks.
	looksPerSurvey = 4
)

// minLooks spares a problem of few blocks a survey in each iteration.
const minLooks = 64

func (c *rowChoice) restart() { c.listed, c.recent = c.listed[:0], [2]int32{} }

// chooseRow sets the leaving row, and returns Pivoted if there is one.
func (e *engine) chooseRow() step.Outcome {
	c := &e.rows
	for inVain := 0; ; {
		if inVain >= len(c.listed) || c.looks > minLooks+looksPerSurvey*e.blockCount {
			if inVain = 0; !e.survey() {
				return step.NoCandidate
			}
		}
		window := min(c.window, len(c.listed))
		infeasible, damaged := e.elect(window)
		c.next, c.looks, inVain = (c.next+window)%max(len(c.listed), 1), c.looks+window, inVain+window
		switch {
		case damaged:
			return step.MustRebuild
		case infeasible < wantedBlocks:
			c.window = min(c.window+c.window/8+1, max(len(c.listed), 1))
		case infeasible > wantedBlocks:
			c.window = max(c.window-c.window/8-1, 1)
		}
		if infeasible > 0 {
			c.suspect = step.None
			return step.Pivoted
		}
	}
}

// survey lists the infeasible blocks, and reports whether there are any.
func (e *engine) survey() bool {
	defer comm.BeginShare(e.comm, "survey scenarios").End()
	c := &e.rows
	for _, b := range e.blocks {
		if e.rate(b); b.merit > 0 {
			e.out.Int(int(b.number))
			e.out.Float(b.merit)
		}
	}
	c.listed, c.next, c.looks, c.window = c.listed[:0], 0, 0, wantedBlocks
	e.gatherRecords(func(r *comm.Reader) { c.listed = append(c.listed, candidate{int32(r.Int()), r.Float()}) })
	slices.SortFunc(c.listed, func(a, b candidate) int {
		return cmp.Or(cmp.Compare(b.merit, a.merit), cmp.Compare(step.Scramble(a.block), step.Scramble(b.block)))
	})
	return len(c.listed) > 0
}

// elect makes the best row of the blocks in view the leaving one. It returns the
// number of those that are infeasible, and whether any rank is damaged.
func (e *engine) elect(window int) (infeasible int, damaged bool) {
	defer comm.BeginShare(e.comm, "choose row").End()
	c := &e.rows
	var best *block
	look := func(number int32) {
		if b := e.own(number); b != nil && !e.damaged {
			if e.rate(b); b.merit > 0 {
				infeasible++
				if best == nil || b.merit > best.merit || b.merit == best.merit && b.number < best.number {
					best = b
				}
			}
		}
	}
	for _, number := range [...]int32{0, c.recent[0], c.recent[1]} {
		look(number)
	}
	for k := range window {
		look(c.listed[(c.next+k)%len(c.listed)].block)
	}
	e.writeStop()
	e.out.Bool(e.damaged)
	if e.out.Int(infeasible); best != nil {
		e.out.Float(best.merit)
		excess := best.Excess(best.best, best.BasicValue[best.best])
		e.writeRow(best, best.best, excess, excess > 0)
	}
	infeasible = 0
	greatest := 0.0
	e.gather(func(_ int, r *comm.Reader) {
		e.readStop(r)
		damaged = r.Bool() || damaged
		if infeasible += r.Int(); r.More() {
			if merit := r.Float(); merit > greatest {
				greatest = merit
				e.pivot.row.read(r, e.schur.order)
			}
		}
	})
	return infeasible, damaged
}

// rate finds the block's row of greatest merit that is not rejected.
func (e *engine) rate(b *block) {
	if b.rated == e.schur.version {
		return
	}
	e.refresh(b)
	b.rated = e.schur.version
	e.scratch.floats = sparse.Resize(e.scratch.floats, b.M)
	merits := e.scratch.floats
	kernel.RowMerits(merits, b.BasicValue, b.BasicLower, b.BasicUpper, b.weights, b.Tolerance)
	if j := e.rows.suspect - b.firstID; 0 <= j && j < b.Variables() {
		if r := slices.Index(b.Basic, j); r >= 0 && merits[r] > 0 {
			merits[r] = math.MaxFloat64
		}
	}
	b.best, b.merit = e.greatest(merits, func(r int) int32 { return b.firstID + b.Basic[r] })
}
