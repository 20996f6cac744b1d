package refine

import (
	"math"
	"math/rand/v2"

	"github.com/parplex/parplex/internal/sparse"
)

// system is the square system M u = rhs of the values, or that of the duals.
type system struct {
	equations              sparse.Matrix // each is a column
	rhs                    []sum
	unknowns               []float64
	solve, solveTransposed func([]float64)
}

// maxSteps is enough for all the digits while each step gains two.
const maxSteps = 8

func (s *system) residual(equation int) sum {
	indices, values := s.equations.Column(equation)
	return s.rhs[equation].less(indices, values, s.unknowns)
}

// refine corrects the unknowns until that stops converging, or changes none.
func (s *system) refine() {
	correction, last := make([]float64, len(s.rhs)), math.Inf(1)
	for range maxSteps {
		for e := range correction {
			correction[e] = s.residual(e).Value()
		}
		s.solve(correction)
		_, size := peak(correction)
		if size == 0 || !(size < last/2) {
			break
		}
		for k, change := range correction {
			s.unknowns[k] += change
		}
		last = size
	}
	s.dropTraces()
}

// trace is the size, beside the largest unknown, of what refinement leaves of a zero.
const trace = 1e-28

func (s *system) dropTraces() {
	_, size := peak(s.unknowns)
	for k, u := range s.unknowns {
		if math.Abs(u) <= trace*size {
			s.unknowns[k] = 0
		}
	}
}

// condition estimates Skeel's condition number ‖ |M⁻¹| t ‖ / ‖u‖, where t has the
// magnitudes of each equation's terms. Random signs on t find an unknown that moves
// much, and its row of M⁻¹ then gives its worst case. The weights are each equation's
// share in that, and each unknown's move.
func (s *system) condition() (number float64, ofEquations, ofUnknowns []float64) {
	if len(s.rhs) == 0 {
		return 0, nil, nil
	}
	random := rand.NewPCG(1, 1)
	terms, moves := make([]float64, len(s.rhs)), make([]float64, len(s.rhs))
	for e := range terms {
		terms[e] = s.residual(e).terms
		moves[e] = terms[e] * float64(int64(random.Uint64())) // with any size too, so that two never cancel
	}
	s.solve(moves)
	shares := make([]float64, len(s.rhs))
	loosest, _ := peak(moves)
	shares[loosest] = 1
	s.solveTransposed(shares)
	for e, t := range terms {
		shares[e] = math.Abs(shares[e]) * t
		number += shares[e]
	}
	if _, size := peak(terms); size > 0 { // about ‖u‖, as M is scaled, but not 0 where the right-hand side cancels
		number /= size
	}
	return number, shares, moves
}
