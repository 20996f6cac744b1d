package sparse

import "github.com/parplex/parplex/internal/kernel"

// Tiny is the magnitude up to which a computed entry is taken as rounding noise.
const Tiny = 1e-14

// Relist rebuilds Index after Value was written directly, and drops the noise.
func (v *Vector) Relist() {
	v.Index = v.Index[:kernel.Nonzeros(v.Index[:len(v.Value)], v.Value, Tiny)]
}

// Dot returns the product of v and w, which have the same number of places.
func (v *Vector) Dot(w *Vector) float64 {
	if len(w.Index) < len(v.Index) {
		v, w = w, v
	}
	if v.IsDense() {
		return kernel.Dot(v.Value, w.Value)
	}
	sum := 0.0
	for _, i := range v.Index {
		sum += v.Value[i] * w.Value[i]
	}
	return sum
}

// AddTo adds a·v to y. Places of v past the end of y must be zero.
func (v *Vector) AddTo(y []float64, a float64) {
	if v.IsDense() {
		n := min(len(y), len(v.Value))
		kernel.Axpy(y[:n], v.Value[:n], a)
		return
	}
	for _, i := range v.Index {
		y[i] += a * v.Value[i]
	}
}

// AddMultiple adds a·w to v, which have the same number of places. Both must
// list only nonzeros.
func (v *Vector) AddMultiple(w *Vector, a float64) {
	if w.IsDense() {
		kernel.Axpy(v.Value, w.Value, a)
		v.Relist()
		return
	}
	for _, i := range w.Index {
		v.Add(i, a*w.Value[i])
	}
}
