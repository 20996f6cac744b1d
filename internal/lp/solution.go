package lp

// Status is how a solve ended.
type Status uint8

// The first three are verdicts, and come with a proof.
const (
	Optimal Status = iota + 1
	Infeasible
	Unbounded
	TimeLimit
	IterationLimit
	Interrupted
	NumericalTrouble
)

var statusNames = [...]string{
	"unsolved", "optimal", "infeasible", "unbounded",
	"time_limit", "iteration_limit", "interrupted", "numerical_trouble",
}

// String returns the status as the command line and solution files spell it.
func (s Status) String() string {
	if int(s) >= len(statusNames) {
		return statusNames[0]
	}
	return statusNames[s]
}

// IsVerdict reports whether the status settles the problem.
func (s Status) IsVerdict() bool { return s == Optimal || s == Infeasible || s == Unbounded }

// Solution is an answer to a Problem. What a status does not define is nil.
//
// A dual is the change of the objective per unit of right-hand side, in either
// sense, so ColDual = Cost - Aᵀ RowDual always. At the optimum of a
// minimisation a positive dual rests on its lower bound and a negative one on
// its upper bound; in a maximisation it is the other way round.
type Solution struct {
	Status Status
	// Objective is Cost·ColValue + Offset, when there is a ColValue.
	Objective float64
	// ColValue and RowValue = A·ColValue are the optimum, or the feasible point
	// of an unbounded problem, or the point at which a limit stopped the solve.
	ColValue, RowValue []float64
	ColDual, RowDual   []float64
	Basis              *Basis
	// Farkas proves Infeasible, in either sense. With y = Farkas, the least
	// value of y·r within the row bounds exceeds the greatest value of (Aᵀy)·x
	// within the column bounds. If some bounds cross, it is all zeros.
	Farkas []float64
	// Ray proves Unbounded: ColValue + t·Ray is feasible for every t ≥ 0, and
	// the objective improves with t.
	Ray []float64
}
