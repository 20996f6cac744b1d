package scenarios

import (
	"math"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lu"
	"github.com/parplex/parplex/internal/sparse"
)

// link is the equation g·x = level of a vacancy.
type link struct {
	block    int32
	position int32 // only the block's rank keeps it up to date
	index    []int32
	value    []float64
	level    float64
}

// set makes g a copy of a vector.
func (l *link) set(g *sparse.Vector) {
	l.index, l.value = append(l.index[:0], g.Index...), l.value[:0]
	for _, j := range g.Index {
		l.value = append(l.value, g.Value[j])
	}
}

func (l *link) write(w *comm.Writer) {
	w.Int(int(l.block))
	w.Int(int(l.position))
	w.Float(l.level)
	w.Int(len(l.index))
	for k, j := range l.index {
		w.Int(int(j))
		w.Float(l.value[k])
	}
}

func (l *link) read(r *comm.Reader, order int) {
	l.block, l.position, l.level = int32(r.Int()), int32(r.Int()), r.Float()
	l.index, l.value = l.index[:0], l.value[:0]
	for range r.Below(order + 1) {
		l.index, l.value = append(l.index, int32(r.Below(order))), append(l.value, r.Float())
	}
}

// schur is the Schur complement K, and the first stage x that its links decide. A
// link keeps its slot, while each factorisation gives it a new position.
type schur struct {
	order   int
	links   []link // by slot
	x       []float64
	version int64 // of x

	matrix         sparse.Matrix // a column for each slot, as last factorised
	builder        *lu.Factor
	factor         lu.Packed
	slotOfPosition []int32
	positionOfSlot []int32

	// mu is K⁻¹g for the leaving row, by position. The updates carry it along.
	mu         []float64
	byPosition []float64
	next       []float64
	vector     sparse.Vector
}

func (k *schur) init(order int) {
	*k = schur{
		order: order, x: make([]float64, order), version: 1, builder: lu.New(order), vector: sparse.NewVector(order),
		slotOfPosition: make([]int32, order), positionOfSlot: make([]int32, order),
		mu: make([]float64, order), byPosition: make([]float64, order), next: make([]float64, order),
	}
	k.builder.Tighten() // every value in every block hangs on these factors
}

func (k *schur) assemble() {
	a := &k.matrix
	a.Reset(k.order)
	for slot := range k.links {
		l := &k.links[slot]
		a.Index, a.Value = append(a.Index, l.index...), append(a.Value, l.value...)
		a.EndColumn()
	}
}

// factorize reports false, and leaves the factors of no use, unless the links decide x.
func (k *schur) factorize() bool {
	if k.assemble(); len(k.links) != k.order {
		return false
	}
	for r := range k.slotOfPosition {
		k.slotOfPosition[r] = int32(r)
	}
	if _, replaced := k.builder.Factorize(&k.matrix, k.slotOfPosition, nil); replaced > 0 {
		return false
	}
	k.builder.Pack(&k.factor)
	for r, slot := range k.slotOfPosition {
		k.positionOfSlot[slot] = int32(r)
	}
	return true
}

// diagnose is for links that do not decide x. It says which of them to keep, and
// which entries of x must be held at a bound besides.
func (k *schur) diagnose() (keep, hold []bool) {
	chosen := make([]int32, len(k.links))
	for slot := range chosen {
		chosen[slot] = int32(slot)
	}
	if len(chosen) == k.order {
		k.builder.Factorize(&k.matrix, chosen, nil) // Complete might judge a doubtful pivot otherwise
	} else {
		chosen = k.builder.Complete(&k.matrix, chosen)
	}
	verdict := make([]bool, len(k.links)+k.order)
	for _, j := range chosen {
		verdict[j] = true
	}
	return verdict[:len(k.links)], verdict[len(k.links):]
}

// solve sets mu to K⁻¹g, for a g with the given entries.
func (k *schur) solve(index []int32, value []float64) {
	clear(k.mu)
	for at, j := range index {
		k.mu[k.factor.PositionOfRow[j]] = value[at]
	}
	if len(index) > 0 {
		k.factor.Ftran(k.mu)
	}
}

func (k *schur) multiplier(slot int32) float64 { return k.mu[k.positionOfSlot[slot]] }

// solveTransposed sets x to the solution of Kᵀx = byPosition, which it uses up.
func (k *schur) solveTransposed(x []float64) {
	k.factor.Btran(k.byPosition)
	for j, r := range k.factor.PositionOfRow {
		x[j] = k.byPosition[r]
	}
}

// standstill is the relative change of x that is taken for rounding. Most degenerate
// pivots move it by less, and then the values of the other blocks stay good.
const standstill = 1e-14

// locate computes x from the levels.
func (k *schur) locate() {
	for r, slot := range k.slotOfPosition {
		k.byPosition[r] = k.links[slot].level
	}
	k.solveTransposed(k.next)
	for j, v := range k.next {
		if !(math.Abs(v-k.x[j]) <= standstill*(1+math.Abs(v))) {
			k.x, k.next, k.version = k.next, k.x, k.version+1
			return
		}
	}
}

// mix replaces a link by a times itself plus b times another.
func (k *schur) mix(l *link, a float64, other *link, b float64) {
	g := zeroed(&k.vector, k.order)
	kernel.ScatterAxpy(g.Value, l.index, l.value, a)
	kernel.ScatterAxpy(g.Value, other.index, other.value, b)
	g.Relist()
	l.set(g)
	l.level = a*l.level + b*other.level
}

// combine adds a multiple of the link in one slot to that in another.
func (k *schur) combine(to, from int32, multiple float64) {
	k.mix(&k.links[to], 1, &k.links[from], multiple)
	eta := zeroed(&k.vector, k.order)
	eta.Set(k.positionOfSlot[to], 1)
	eta.Set(k.positionOfSlot[from], multiple)
	k.factor.Update(k.positionOfSlot[to], eta, k.mu)
}

// replace makes the link in a slot a times itself plus b times the leaving one. It
// returns the pivot of the update, relative to its other entries.
func (k *schur) replace(slot int32, a float64, leaving *link, b float64) float64 {
	k.mix(&k.links[slot], a, leaving, b)
	eta, r := zeroed(&k.vector, k.order), k.positionOfSlot[slot]
	kernel.Axpy(eta.Value, k.mu, b)
	eta.Value[r] += a
	eta.Relist()
	k.factor.Update(r, eta, nil)
	if len(eta.Index) == 0 {
		return 0
	}
	return math.Abs(eta.Value[r] / eta.Value[kernel.ArgMaxAbs(eta.Value)])
}
