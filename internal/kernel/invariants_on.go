//go:build invariants

package kernel

// checkIndices makes the kernels check indices before they enter assembly.
const checkIndices = true
