package kernel

// StripWidth is the number of columns in a strip. Taking them together spares three
// of every four passes over the vector.
const StripWidth = 4

// Strip is StripWidth columns that lie Stride apart in Value. The vector y of its
// methods has an entry for each row, and x one for each column.
type Strip struct {
	Value        []float64
	Rows, Stride int
}

func (s Strip) check(y, x []float64, vectors int) {
	need(vectors*s.Rows, len(y))
	need(vectors*StripWidth, len(x))
	if s.Rows > 0 {
		needMatrix(s.Value, s.Rows, StripWidth, s.Stride)
	}
}

// columns calls f with each column, unless they are empty.
func (s Strip) columns(f func(j int, column []float64)) {
	for j := 0; j < StripWidth && s.Rows > 0; j++ {
		f(j, s.Value[j*s.Stride:][:s.Rows])
	}
}

// Subtract takes the strip's product with x from y.
func (s Strip) Subtract(y, x []float64) {
	if s.check(y, x, 1); active >= avx2 {
		subtractColumnsAVX2(y, x, s.Value, s.Rows, s.Stride)
		return
	}
	s.columns(func(j int, column []float64) { axpyPortable(y, column, -x[j]) })
}

// SubtractPair is Subtract on both vectors of the pairs y and x.
func (s Strip) SubtractPair(y, x []float64) {
	if s.check(y, x, 2); active >= avx2 {
		subtractColumnsPairAVX2(y, x, s.Value, s.Rows, s.Stride)
		return
	}
	s.columns(func(j int, column []float64) { axpyPairPortable(y, column, -x[2*j], -x[2*j+1]) })
}

// SubtractTransposed takes the transposed strip's product with y from x.
func (s Strip) SubtractTransposed(x, y []float64) {
	if s.check(y, x, 1); active >= avx2 {
		subtractDotsAVX2(y, x, s.Value, s.Rows, s.Stride)
		return
	}
	s.columns(func(j int, column []float64) { x[j] -= dotPortable(y, column) })
}

// SubtractTransposedPair is SubtractTransposed on both vectors of the pairs x and y.
func (s Strip) SubtractTransposedPair(x, y []float64) {
	if s.check(y, x, 2); active >= avx2 {
		subtractDotsPairAVX2(y, x, s.Value, s.Rows, s.Stride)
		return
	}
	s.columns(func(j int, column []float64) {
		sum0, sum1 := dotPairPortable(y, column)
		x[2*j], x[2*j+1] = x[2*j]-sum0, x[2*j+1]-sum1
	})
}
