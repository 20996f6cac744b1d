package parplex

import (
	"context"
	"sync"

	"github.com/parplex/parplex/internal/pipeline"
)

// Solver solves one model again and again while it is being edited. Between solves
// it keeps the basis, its factors and the edge weights, so that a small edit takes
// a few pivots and little else.
//
// Edit the model through its own methods: the solver finds what has changed. Solvers
// share nothing, so any number may run at once, even on the same model. Calls to one
// solver take turns.
type Solver struct {
	model *Model

	mu      sync.Mutex
	session pipeline.Session
}

// NewSolver returns a solver for the model.
func NewSolver(m *Model) *Solver { return &Solver{model: m} }

// Solve is [Model.Solve] for the model as it now stands, and verifies its result in
// the same way. The first call solves from nothing. Each later one goes on, without
// presolve, from where the last ended or was stopped, unless the options give a Start.
//
// For that [MethodAuto] takes [MethodPrimal] if the old basis is feasible but no longer
// optimal, and otherwise [MethodDual]. The other methods, and models of another shape than
// the general one, keep only the basis.
func (s *Solver) Solve(ctx context.Context, o *Options) (*Result, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return solve(ctx, s.model.snapshot(), o, s.session.Solve)
}
