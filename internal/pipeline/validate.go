package pipeline

import (
	"fmt"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/simplex/step"
)

// Methods lists the valid methods.
func Methods() []Method { return []Method{Auto, Dual, Primal, SIP, PAMI, Async} }

// Pricings lists the valid pricing rules.
func Pricings() []Pricing { return []Pricing{AutoPricing, Dantzig, Devex, Steepest} }

// pricingRules gives the solver's rule for each name. The default is its zero.
var pricingRules = map[Pricing]step.Pricing{Dantzig: step.Dantzig, Devex: step.Devex, Steepest: step.SteepestEdge}

func (o *Options) validate(p *lp.Problem) error {
	switch {
	case o.Method != "" && !slices.Contains(Methods(), o.Method):
		return fmt.Errorf("unknown method %q: use one of %v", o.Method, Methods())
	case o.Pricing != "" && !slices.Contains(Pricings(), o.Pricing):
		return fmt.Errorf("unknown pricing %q: use one of %v", o.Pricing, Pricings())
	case o.Threads < 0:
		return fmt.Errorf("the number of threads is %d: it must not be negative", o.Threads)
	case o.IterationLimit != nil && *o.IterationLimit < 0:
		return fmt.Errorf("the iteration limit is %d: it must not be negative", *o.IterationLimit)
	case o.Start != nil && (len(o.Start.Row) != p.Rows() || len(o.Start.Col) != p.Cols()):
		return fmt.Errorf("the starting basis has %d rows and %d columns, but the model has %d and %d",
			len(o.Start.Row), len(o.Start.Col), p.Rows(), p.Cols())
	}
	return nil
}
