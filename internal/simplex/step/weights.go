package step

import (
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/sparse"
)

// Pricing is a rule for weighing the candidates for a pivot.
type Pricing uint8

// AutoPricing is steepest edge where that can be afforded, and otherwise Devex.
const (
	AutoPricing Pricing = iota
	Dantzig
	Devex
	SteepestEdge
)

const (
	// devexDrift is the factor by which a Devex weight may be off before the
	// reference set is renewed.
	devexDrift = 9
	// trustedShare is the least ratio of an updated weight to the true one at
	// which the choice that it led to stands.
	trustedShare = 0.25
)

// updateSteepestEdge adds p·a_i² + q·a_i·cross_i to each weight.
func updateSteepestEdge(weight []float64, a *sparse.Vector, cross []float64, p, q, floor float64) {
	values, cross := a.Value[:len(weight)], cross[:len(weight)]
	if a.IsDense() {
		kernel.SteepestEdge(weight, values, cross, p, q, floor)
		return
	}
	for _, i := range a.Index {
		weight[i] = Greater(weight[i]+values[i]*(p*values[i]+q*cross[i]), floor)
	}
}

// updateDevex raises each weight to p·a_i² if it is less.
func updateDevex(weight []float64, a *sparse.Vector, p float64) {
	values := a.Value[:len(weight)]
	if a.IsDense() {
		kernel.Devex(weight, values, p)
		return
	}
	for _, i := range a.Index {
		weight[i] = Greater(p*values[i]*values[i], weight[i])
	}
}
