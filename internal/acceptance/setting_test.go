package acceptance

import (
	"fmt"
	"slices"

	"github.com/parplex/parplex/internal/pipeline"
)

var (
	parallelMethods = []pipeline.Method{pipeline.SIP, pipeline.PAMI, pipeline.Async}
	wideMethods     = []pipeline.Method{pipeline.Columns, pipeline.Sifting, pipeline.PrimalDual}
	// otherMethods are all but the serial dual and primal.
	otherMethods = slices.DeleteFunc(pipeline.Methods(), func(m pipeline.Method) bool {
		return m == pipeline.Auto || m == pipeline.Dual || m == pipeline.Primal
	})
)

// setting is a named way to solve.
type setting struct {
	name    string
	options pipeline.Options
}

var byDefault = []setting{{name: "default"}}

func on(method pipeline.Method, threads int) setting {
	return setting{fmt.Sprint(method, "-", threads), pipeline.Options{Method: method, Threads: threads}}
}

func (s setting) withoutPresolve() setting {
	s.name, s.options.NoPresolve = s.name+"-presolve-off", true
	return s
}

func (s setting) priced(pricing pipeline.Pricing) setting {
	s.name, s.options.Pricing = fmt.Sprint(s.name, "-", pricing), pricing
	return s
}

// onEach returns each method on each number of threads.
func onEach(methods []pipeline.Method, threads ...int) (settings []setting) {
	for _, method := range methods {
		for _, n := range threads {
			settings = append(settings, on(method, n))
		}
	}
	return settings
}

// serialMethods returns the dual and the primal, with presolve on and off.
func serialMethods() []setting {
	dual, primal := on(pipeline.Dual, 1), on(pipeline.Primal, 1)
	return []setting{dual, dual.withoutPresolve(), primal, primal.withoutPresolve()}
}

// serialPricings returns serialMethods under each of their pricing rules.
func serialPricings() (settings []setting) {
	for _, s := range serialMethods() {
		for _, pricing := range pricingsOf(s.options.Method) {
			settings = append(settings, s.priced(pricing))
		}
	}
	return settings
}

func pricingsOf(method pipeline.Method) []pipeline.Pricing {
	return slices.DeleteFunc(pipeline.Pricings(), func(pricing pipeline.Pricing) bool {
		return (&pipeline.Options{Method: method, Pricing: pricing}).Validate() != nil
	})
}
