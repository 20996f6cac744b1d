package verify

// Report holds the largest absolute violations found in a solution.
type Report struct {
	PrimalInfeasibility float64
	DualInfeasibility   float64
}
