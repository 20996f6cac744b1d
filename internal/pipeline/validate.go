package pipeline

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/parplex/parplex/internal/lp"
)

// Validate returns an error if the options are unknown, or do not go together.
func (o *Options) Validate() error {
	method, known := findMethod(cmp.Or(o.Method, Auto))
	pricing := cmp.Or(o.Pricing, AutoPricing)
	switch {
	case !known:
		return fmt.Errorf("unknown method %q: use one of %v", o.Method, Methods())
	case !slices.Contains(Pricings(), pricing):
		return fmt.Errorf("unknown pricing %q: use one of %v", o.Pricing, Pricings())
	case pricing != AutoPricing && !slices.Contains(method.pricings, pricing):
		return fmt.Errorf("the method %s has no %s pricing: it is for the methods %s", method.name, pricing, methodsWith(pricing))
	case o.Threads < 0:
		return fmt.Errorf("the number of threads is %d: it must not be negative", o.Threads)
	case o.IterationLimit != nil && *o.IterationLimit < 0:
		return fmt.Errorf("the iteration limit is %d: it must not be negative", *o.IterationLimit)
	}
	return nil
}

func methodsWith(pricing Pricing) string {
	var names []string
	for _, entry := range methodTable() {
		if slices.Contains(entry.pricings, pricing) {
			names = append(names, string(entry.name))
		}
	}
	return strings.Join(names, ", ")
}

func checkStart(start *lp.Basis, p *lp.Problem) error {
	if start != nil && (len(start.Row) != p.Rows() || start.Cols() != p.Cols()) {
		return fmt.Errorf("the starting basis has %d rows and %d columns, but the model has %d and %d",
			len(start.Row), start.Cols(), p.Rows(), p.Cols())
	}
	return nil
}
