// Package acceptance holds the tests of the product as a whole: generated and
// public models from file to verified answer, limits, determinism, the exchange
// of bases with Clp, and the direction of imports.
package acceptance
