package kernel

const (
	// panelWidth is the number of columns of C that the assembly holds in registers.
	panelWidth = 6
	// bandHeight is the number of rows of A that meet all of B before the next do.
	// With 64 columns they fill 256 KiB, and stay in the second-level cache.
	bandHeight = 512
)

// SubtractProduct subtracts A·B from C, where A is m×k, B is k×n and C is m×n.
// All are stored by columns that lie stride apart. C shares no entry with A or B.
func SubtractProduct(c, a, b []float64, m, n, k, stride int) {
	if m <= 0 || n <= 0 || k <= 0 {
		return
	}
	needMatrix(c, m, n, stride)
	needMatrix(a, m, k, stride)
	needMatrix(b, k, n, stride)
	for top := 0; top < m; top += bandHeight {
		rows, j := min(bandHeight, m-top), 0
		for ; j+panelWidth <= n; j += panelWidth {
			subtractPanel(c[j*stride+top:], a[top:], b[j*stride:], rows, k, stride)
		}
		for ; j < n; j++ {
			subtractColumn(c[j*stride+top:], a[top:], b[j*stride:], rows, k, stride)
		}
	}
}

// subtractPanel is SubtractProduct for n = panelWidth.
func subtractPanel(c, a, b []float64, m, k, stride int) {
	switch active {
	case avx512:
		subtractPanelAVX512(c, a, b, m, k, stride)
	case avx2:
		subtractPanelAVX2(c, a, b, m, k, stride)
	default:
		for j := range panelWidth {
			subtractColumnPortable(c[j*stride:], a, b[j*stride:], m, k, stride)
		}
	}
}

// subtractColumn is SubtractProduct for n = 1.
func subtractColumn(c, a, b []float64, m, k, stride int) {
	switch active {
	case avx512:
		subtractColumnAVX512(c, a, b, m, k, stride)
	case avx2:
		subtractColumnAVX2(c, a, b, m, k, stride)
	default:
		subtractColumnPortable(c, a, b, m, k, stride)
	}
}

// subtractColumnPortable takes four terms for each load and store of c.
func subtractColumnPortable(c, a, b []float64, m, k, stride int) {
	c = c[:m]
	l := 0
	for ; l+4 <= k; l += 4 {
		a0, a1, a2, a3 := a[l*stride:][:m], a[(l+1)*stride:][:m], a[(l+2)*stride:][:m], a[(l+3)*stride:][:m]
		b0, b1, b2, b3 := b[l], b[l+1], b[l+2], b[l+3]
		for i, v := range c {
			c[i] = v - a0[i]*b0 - a1[i]*b1 - a2[i]*b2 - a3[i]*b3
		}
	}
	for ; l < k; l++ {
		axpyPortable(c, a[l*stride:][:m], -b[l])
	}
}
