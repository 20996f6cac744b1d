package tableau

import (
	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/simplex/step"
)

// proposal is a rank's best slot, with its reduced cost and weight, or its best
// row. One without merit stands for none.
type proposal struct {
	index                  int32
	merit, reduced, weight float64
}

// best returns the first place of the greatest merit whose variable is not
// rejected, or -1.
func (e *engine) best(merit []float64, variables []int32) int {
	for {
		k := kernel.ArgMaxAbs(merit)
		if k < 0 || !e.Guard.IsRejected(variables[k]) {
			return k
		}
		merit[k] = 0
	}
}

// elect returns the best proposal of all, and the first of equals. Indices lie
// below the limit.
func (e *engine) elect(mine proposal, limit int) proposal {
	out := e.link.begin()
	if mine.merit > 0 {
		out.Int(int(mine.index))
		out.Float(mine.merit)
		out.Float(mine.reduced)
		out.Float(mine.weight)
	}
	best := proposal{index: step.None}
	e.link.allGather(func(_ int, in comm.Reader) error {
		if in.More() {
			if p := (proposal{int32(in.Below(limit)), in.Float(), in.Float(), in.Float()}); p.merit > best.merit {
				best = p
			}
		}
		return in.Err()
	})
	return best
}
