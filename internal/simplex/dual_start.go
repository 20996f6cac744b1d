package simplex

import "github.com/parplex/parplex/internal/simplex/step"

// Exact weights for a given basis cost a solve for each row. They pay when more
// than one row in exactStartShare is infeasible.
const exactStartShare = 20

// StartDual picks the pricing rule, and sets the weights for the present basis.
func (s *Solver) StartDual() {
	if s.StartRows() {
		s.WeighRows(s.pivot, 0, 1)
	}
}

// StartRows is StartDual but for WeighRows, and reports whether that is needed.
func (s *Solver) StartRows() (mustWeigh bool) {
	rule, logical := s.Pricing, s.IsLogicalBasis()
	if rule == step.AutoPricing {
		rule = step.SteepestEdge
		if infeasible, _ := s.PrimalInfeasibility(); !s.exactRows && !logical && infeasible*exactStartShare < s.M {
			rule = step.Devex
		}
	}
	if rule == step.SteepestEdge && s.exactRows {
		return false
	}
	s.Rows.Start(s.State, rule)
	s.exactRows = rule == step.SteepestEdge
	return s.exactRows && !logical && s.factored
}

// WeighRows computes one of several parts of the steepest-edge weights, with the
// pivot as scratch. Different parts may run at once.
func (s *Solver) WeighRows(p *Pivot, part, parts int) {
	for r := s.M * part / parts; r < s.M*(part+1)/parts && !s.stopRequested(); r++ {
		s.SetRow(p, int32(r))
		s.Btran(p.Rho)
		s.Rows.Weight[r] = p.Rho.Result.Dot(p.Rho.Result)
	}
}
