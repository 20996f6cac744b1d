package scenarios

import (
	"context"
	"errors"
	"math"
	"sort"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
	"github.com/parplex/parplex/internal/sparse"
)

// ErrTooMany refuses a problem whose variables cannot be numbered.
var ErrTooMany = errors.New("the scenarios have more than 2,147,483,647 rows and columns in all")

// engine is one rank's step.Engine and step.Group.
//
// Blocks are numbered through all ranks, from the root, which is on rank 0. So are
// their variables, whose numbers are called IDs.
type engine struct {
	*step.State // the conductor
	share       *lp.Stages
	caller      *step.Control
	pricing     step.Pricing

	comm    comm.Comm
	out     comm.Writer
	in      comm.Reader
	stopped lp.Status // as agreed

	blocks                 []*block // of this rank
	firstBlock, blockCount int
	firstID, variables     int
	firstStage             *lp.Basis // as last reported

	schur schur
	// damaged says that a block of this rank has been repaired, so that its links are wrong.
	damaged bool
	pivots  int   // since the last rebuild
	visits  int64 // of Result

	rows        rowChoice
	columns     columnChoice
	pivot       pivot
	breakpoints step.Breakpoints
	scratch     scratch
	total       comm.Sums
}

func newEngine(c comm.Comm, share *lp.Stages, o Options) *engine {
	e := &engine{share: share, caller: o.Control, pricing: o.Pricing, comm: c, total: comm.NewSums(1)}
	e.State = step.NewConductor(e, step.NewControl(context.Background())) // limits must be agreed on
	e.Tolerance = o.Tolerance
	e.Control.Report = e.passReport
	e.schur.init(share.First.Cols())
	e.scratch.link = sparse.NewVector(share.First.Cols())
	e.rows.suspect = step.None
	e.number()
	return e
}

// number finds where this rank's blocks and variables stand among all.
func (e *engine) number() {
	first := &e.share.First
	blocks, variables := e.share.Count(), e.share.Rows()+e.share.Cols()+e.share.Count()-first.Rows()-first.Cols()
	if e.comm.Rank() == 0 {
		blocks, variables = blocks+1, variables+first.Rows()+2*first.Cols()+1
	}
	e.out.Int(blocks)
	e.out.Int(variables)
	e.out.Float(float64(e.caller.Iterations))
	e.out.Float(float64(min(e.caller.IterationLimit, 1<<53)))
	e.gather(func(rank int, r *comm.Reader) {
		if rank == e.comm.Rank() {
			e.firstBlock, e.firstID = e.blockCount, e.variables
		}
		e.blockCount += r.Below(math.MaxInt32)
		more := r.Int()
		if more < 0 || more > math.MaxInt32-e.variables {
			comm.Must(ErrTooMany)
		}
		e.variables += more
		if count, limit := r.Float(), r.Float(); rank == 0 {
			e.Control.Iterations, e.Control.IterationLimit = int64(count), int64(limit)
		}
	})
}

// own returns the block of a number, or nil if another rank has it.
func (e *engine) own(number int32) *block {
	if k := int(number) - e.firstBlock; 0 <= k && k < len(e.blocks) {
		return e.blocks[k]
	}
	return nil
}

// find returns the block of an ID and the variable within it, or nil if another rank has it.
func (e *engine) find(id int32) (*block, int32) {
	k := sort.Search(len(e.blocks), func(k int) bool { return e.blocks[k].firstID > id }) - 1
	if k < 0 || id-e.blocks[k].firstID >= e.blocks[k].Variables() {
		return nil, step.None
	}
	return e.blocks[k], id - e.blocks[k].firstID
}

// greatest returns the place and the size of the greatest merit whose variable is not
// rejected, or None and 0.
func (e *engine) greatest(merits []float64, idAt func(place int) int32) (place int32, merit float64) {
	for k := kernel.ArgMaxAbs(merits); k != step.None; k = kernel.ArgMaxAbs(merits) {
		if !e.Guard.IsRejected(idAt(k)) {
			return int32(k), merits[k]
		}
		merits[k] = 0
	}
	return step.None, 0
}

func (e *engine) passIterations() { e.caller.Iterations = e.Control.Iterations }

func (e *engine) passReport(p step.Progress) {
	e.shareFirstStageBasis()
	if e.passIterations(); e.caller.Report != nil {
		e.caller.Report(p)
	}
}

// An iteration counts as iterationWork, since the ranks must count alike. A report
// passes over all blocks, so reports are further apart by one part for every
// variablesPerReport, up to some seconds.
const iterationWork, leastIterationWork, variablesPerReport = 100_000, 1000, 30_000

// mayPivot reports whether the limits allow another iteration, and sets the Limit if not.
func (e *engine) mayPivot() bool {
	may := e.MayPivot(int64(max(iterationWork/(1+e.variables/variablesPerReport), leastIterationWork)))
	if may && e.stopped != step.Running {
		e.Limit, may = e.stopped, false
	}
	return may
}

// A rebuild costs about two iterations for each block. It is due, for the sake of the
// reduced costs, after firstStretch iterations and stretchPerBlock for each block.
const firstStretch, stretchPerBlock = 100, 24

// iterate runs iterations until one has an outcome, or a rebuild is due.
func (e *engine) iterate(iteration func() step.Outcome) step.Outcome {
	for e.pivots = 0; e.pivots < firstStretch+stretchPerBlock*e.blockCount && !e.Guard.WantsRebuild(0); {
		if outcome := iteration(); outcome != step.Pivoted {
			return outcome
		}
	}
	return step.MustRebuild
}
