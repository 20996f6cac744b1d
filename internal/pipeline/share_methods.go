package pipeline

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/memory"
	"github.com/parplex/parplex/internal/method/tableau"
)

// SpreadMethods lists the methods that run on shares.
func SpreadMethods() []Method { return []Method{Columns, Sifting, PrimalDual, Tableau, Scenarios} }

// CheckSpreads refuses a method that does not.
func CheckSpreads(method Method) error {
	if cmp.Or(method, Auto) != Auto && !slices.Contains(SpreadMethods(), method) {
		return fmt.Errorf("the method %s runs in one process only: on workers, use %s or one of %v", method, Auto, SpreadMethods())
	}
	return nil
}

// ChooseSpread returns the one of the SpreadMethods that Auto takes for p, which has the given shape on the ranks.
func ChooseSpread(p *lp.Problem, shape lp.Shape) Method {
	switch {
	case shape == lp.TwoStage:
		return Scenarios
	case shape == lp.Dense, shape == lp.General && passesCrossover(p) && !hasManyColumns(p):
		return Tableau
	default:
		return Sifting
	}
}

// RoomForShare refuses a method if its work on a share of the given size would not fit.
func RoomForShare(method Method, rows, cols int, limit memory.Limit) error {
	what := fmt.Sprintf("the method %s on a worker's %d rows and %d columns", method, rows, cols)
	switch method {
	case Tableau:
		return limit.Check(what, tableau.Bytes(rows, cols), "use more workers, or the sifting method")
	case Scenarios:
		return limit.Check(what, scenarioBytes(rows, cols), "use more workers")
	default:
		return nil
	}
}
