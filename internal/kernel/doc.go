// Package kernel holds the inner loops of the solver.
//
// Each exported kernel checks the lengths of its slices and then runs assembly,
// where the processor allows, or its portable twin. One slice sets the length of
// the loop, and the others may be longer. Valid indices are the caller's promise:
// the assembly trusts them, unless the build has the tag invariants.
//
// The assembly fuses multiplications with additions and reorders sums, so results
// may differ between levels in the last bits. At one level they depend on the
// arguments alone, and not on alignment.
package kernel

//go:generate go run -C gen .
