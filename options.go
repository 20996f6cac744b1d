package parplex

import (
	"cmp"
	"fmt"
	"log/slog"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
)

// Method names a way of pivoting, as the command line spells it.
type Method string

// The methods. MethodAuto takes the one that [Model.ChooseMethod] names.
const (
	MethodAuto Method = "auto"

	// The serial revised simplex, for any sparse model.
	MethodDual   Method = "dual"
	MethodPrimal Method = "primal"

	// The same on several threads.
	MethodSIP   Method = "sip"   // the dual, with each iteration's work shared
	MethodPAMI  Method = "pami"  // the dual, on several rows at a time
	MethodAsync Method = "async" // the primal, with iterations that overlap

	// For models with far more columns than rows.
	MethodColumns    Method = "columns"     // the primal, with the columns split among the threads
	MethodSifting    Method = "sifting"     // a working set of columns, refilled by pricing all
	MethodPrimalDual Method = "primal-dual" // a subproblem for each thread, between feasible duals

	// For dense models: the full tableau, with its columns split among the threads.
	MethodTableau Method = "tableau"

	// For two-stage models: factors for each scenario, with the scenarios split among the threads.
	MethodScenarios Method = "scenarios"
)

// Methods lists the valid methods.
func Methods() []Method { return convertNames[Method](pipeline.Methods()) }

// Pricing names a rule for choosing the pivot, as the command line spells it.
type Pricing string

// The pricing rules. PricingAuto leaves the choice to the method.
const (
	PricingAuto     Pricing = "auto"
	PricingDantzig  Pricing = "dantzig"
	PricingDevex    Pricing = "devex"
	PricingSteepest Pricing = "steepest" // for all methods but MethodAsync
	PricingGreatest Pricing = "greatest" // the greatest decrease, for MethodColumns and MethodTableau only
)

// Pricings lists the valid pricing rules.
func Pricings() []Pricing { return convertNames[Pricing](pipeline.Pricings()) }

// Options steer a solve. The zero value of each is its default, and a nil pointer
// stands for all defaults. A time limit is the deadline of the solve's context.
type Options struct {
	Method  Method
	Pricing Pricing
	// NoPresolve solves the model as it is, without first reducing it.
	NoPresolve bool
	// NoAdvancedStart makes [MethodScenarios] start from the basis of logicals, and not from
	// one that the L-shaped method finds.
	NoAdvancedStart bool
	// Threads is the most threads to use, or 0 for all that the process may. The
	// methods that split the columns make so many parts, whatever the cores.
	Threads int
	// IterationLimit, unless nil, caps the pivots of the whole solve. Set it
	// with new(int64(1000)), say.
	IterationLimit *int64
	// Start is a basis to start from, in place of presolve. The model may have
	// been edited since, and may have gained rows and columns.
	Start *Basis
	// Checkpoint, unless empty, is a file in which the basis is saved about once a
	// second and at the end. If it exists, the solve resumes from it, in place of
	// Start, by any method. A damaged one, or that of another model, is a [*ParseError].
	Checkpoint string
	// Progress is called at the start of each stage, and every few milliseconds
	// while pivoting. The solve waits for it, and calls never overlap. It can end
	// the solve by [Progress.Stop].
	Progress func(Progress)
	// Logger, unless nil, gets the start and the end of the solve at the level Info,
	// its progress at Debug, and its warnings at Warn.
	Logger *slog.Logger
}

// Validate returns the error that a solve would give for an unknown option, or
// for options that do not go together. It wraps [ErrInvalidOption].
func (o *Options) Validate() error {
	options := cmp.Or(o, new(Options)).settings()
	if err := options.Validate(); err != nil {
		return fmt.Errorf("%w: %w", ErrInvalidOption, err)
	}
	return nil
}

// settings translates the options that do not depend on the model.
func (o *Options) settings() pipeline.Options {
	return pipeline.Options{
		Method: pipeline.Method(o.Method), Pricing: pipeline.Pricing(o.Pricing),
		NoPresolve: o.NoPresolve, NoAdvancedStart: o.NoAdvancedStart, Threads: o.Threads, IterationLimit: o.IterationLimit,
	}
}

// forPipeline translates the options for solving p. The pipeline checks them.
func (o *Options) forPipeline(p *lp.Problem) (out pipeline.Options, err error) {
	out = o.settings()
	if o.Progress != nil {
		out.Progress = func(s pipeline.Progress) { o.Progress(newProgress(s)) }
	}
	if o.Start != nil {
		out.Start, err = o.Start.extendedTo(p)
	}
	return out, err
}

func convertNames[To, From ~string](from []From) []To {
	to := make([]To, len(from))
	for k, name := range from {
		to[k] = To(name)
	}
	return to
}
