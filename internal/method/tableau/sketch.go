package tableau

import (
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/simplex/step"
)

// sketch estimates the lengths of the edges without a look at the tableau.
//
// The product of an edge η with a vector of s random signs over √s has the mean
// square ‖η‖²/s, so s such products give ‖η‖² with a relative error of √(2/s)
// (Johnson and Lindenstrauss 1984). A pivot subtracts a multiple of its own edge
// from each other one, and the products follow by the same subtraction. Unlike a
// Devex weight, the estimate does not get worse as the pivots go on.
//
// The signs are on the variables that the edges belong to at the start, which
// makes them the reference set of projected steepest edge.
type sketch struct {
	// products holds s vectors, stride apart, with an entry for each edge.
	products []float64
	stride   int
	// pivot holds the products of the pivot's edge.
	pivot []float64
}

// leastSketchWeight keeps an edge that hardly shows in the reference set from
// winning every choice.
const leastSketchWeight = 1e-4

// SketchSize returns the number of products that are kept for an edge with the
// given number of entries: as many as cost a sixth of the edge's own update,
// within the range in which more of them save pivots.
func SketchSize(edgeLength int) int {
	const entriesPerProduct, fewest, most = 32, 16, 64
	return min(max(edgeLength/entriesPerProduct, fewest), most)
}

// start begins with one edge for each of the variables.
func (s *sketch) start(variables []int32, size int) {
	s.stride, s.pivot = paddedStride(len(variables)), make([]float64, size)
	s.products = append(s.products[:0], make([]float64, size*s.stride)...)
	entry := 1 / math.Sqrt(float64(size))
	for i, j := range variables {
		signs := step.Scramble(j)
		for l := range size {
			s.products[l*s.stride+i] = entry * float64(1-2*int(signs>>l&1))
		}
	}
}

// takePivot makes edge i, over a divisor, the one that update subtracts.
func (s *sketch) takePivot(i int, divisor float64) {
	for l := range s.pivot {
		s.pivot[l] = s.products[l*s.stride+i] / divisor
	}
}

// update subtracts multiple[i] times that edge from each edge i, and sets the weights.
func (s *sketch) update(weight, multiple []float64) {
	kernel.UpdateSketch(weight, s.products, multiple, s.pivot, s.stride, leastSketchWeight)
}

// putPivot replaces edge i by that edge, times a sign.
func (s *sketch) putPivot(weight []float64, i int, sign float64) {
	for l, v := range s.pivot {
		s.products[l*s.stride+i] = sign * v
	}
	weight[i] = leastSketchWeight + kernel.Dot(s.pivot, s.pivot)
}
