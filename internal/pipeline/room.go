package pipeline

import (
	"context"
	"fmt"
	"math"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/memory"
	"github.com/parplex/parplex/internal/method/tableau"
)

// SizeError refuses a method for which the problem is too large.
type SizeError struct{ error }

// The least bytes that the general shape takes while it is solved: for each entry
// its copies by columns, scaled and by rows, and for each column some 15 numbers.
const generalEntryBytes, generalColumnBytes = 32, 120

// roomForGeneral refuses to convert a problem that would not fit.
func roomForGeneral(p *lp.Problem, limit memory.Limit) error {
	if p.Shape() == lp.General {
		return nil
	}
	remedy := "use the sifting method, which keeps the columns compact"
	if p.Shape() == lp.Dense {
		remedy = "use the tableau method, which keeps the matrix dense"
	}
	nonzeros := p.Nonzeros()
	what := fmt.Sprintf("a sparse copy of %d columns and %d nonzeros", p.Cols(), nonzeros)
	if nonzeros > math.MaxInt32 {
		return fmt.Errorf("%s passes the limit of %d nonzeros: %s", what, math.MaxInt32, remedy)
	}
	return limit.Check(what, generalEntryBytes*float64(nonzeros)+generalColumnBytes*float64(p.Cols()), remedy)
}

// General returns p in the general shape, or a memory.Error if there is no room
// to pivot on that.
func General(ctx context.Context, p *lp.Problem) (*lp.Problem, error) {
	if err := roomForGeneral(p, memory.LimitOf(ctx)); err != nil {
		return nil, memory.Error(err.Error())
	}
	return p.General(), nil
}

// roomForWide allows for the sparse copy in which a dense problem is scaled.
func roomForWide(p *lp.Problem, limit memory.Limit) error {
	if p.Shape() == lp.Wide {
		return nil
	}
	return roomForGeneral(p, limit)
}

// roomForTableau refuses a problem whose tableau would not fit.
func roomForTableau(p *lp.Problem, limit memory.Limit) error {
	t := orientTableau(p)
	what := fmt.Sprintf("a tableau of %d rows and %d columns", t.Rows, t.Cols)
	return limit.Check(what, tableau.Bytes(t.Rows, t.Cols), "if the model is sparse, use the dual method")
}

func (j *job) memoryLimit() memory.Limit { return memory.LimitOf(j.control.Context) }
