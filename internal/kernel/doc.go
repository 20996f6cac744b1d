// Package kernel holds the dense inner loops of the solver.
package kernel
