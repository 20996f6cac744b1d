package pipeline

import (
	"fmt"
	"math"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/plan"
)

// SizeError refuses a method for which the problem is too large.
type SizeError struct{ error }

// The least bytes that the general shape takes while it is solved: for each entry
// its copies by columns, scaled and by rows, and for each column some 15 numbers.
const generalEntryBytes, generalColumnBytes = 32, 120

// checkRoomForGeneral refuses to convert a problem that would not fit.
func checkRoomForGeneral(p *lp.Problem) error {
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
	return plan.CheckRoom(what, generalEntryBytes*float64(nonzeros)+generalColumnBytes*float64(p.Cols()), remedy)
}

// checkRoomForWide allows for the sparse copy in which a dense problem is scaled.
func checkRoomForWide(p *lp.Problem) error {
	if p.Shape() == lp.Wide {
		return nil
	}
	return checkRoomForGeneral(p)
}
