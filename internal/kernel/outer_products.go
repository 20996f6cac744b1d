package kernel

import "slices"

// MaxOuterProducts is the most terms that an OuterProducts may have.
const MaxOuterProducts = 64

// OuterProducts is the matrix u₀v₀ᵀ + u₁v₁ᵀ + …, of Count terms. The vectors
// lie UStride apart in U, and VStride apart in V.
type OuterProducts struct {
	U, V             []float64
	Count            int
	UStride, VStride int
}

// SubtractFrom subtracts the matrix from rows top to bottom-1 of the listed
// columns of C, which differ from each other and lie UStride apart in c.
//
// Each entry takes the terms one by one and in order, so that its bits do not
// depend on the rows and columns that are computed with it.
func (p *OuterProducts) SubtractFrom(c []float64, columns []int32, top, bottom int) {
	if top >= bottom || len(columns) == 0 || p.Count <= 0 {
		return
	}
	if slices.Min(columns) < 0 {
		panic(badIndex)
	}
	needMatrix(c, bottom, int(slices.Max(columns))+1, p.UStride)
	needMatrix(p.U, bottom, p.Count, p.UStride)
	for ; top < bottom; top += bandHeight {
		for panel := range slices.Chunk(columns, panelWidth) {
			p.subtractPanel(c[top:], p.U[top:], panel, min(bandHeight, bottom-top))
		}
	}
}

// subtractPanel updates the first m rows of up to panelWidth columns.
func (p *OuterProducts) subtractPanel(c, u []float64, panel []int32, m int) {
	if active == portable {
		p.subtractPanelPortable(c, u, panel, m)
		return
	}
	// A narrow panel repeats its last column, which then gets the same result twice.
	var columns, starts [panelWidth]int
	var packed [MaxOuterProducts * panelWidth]float64
	for at := range columns {
		columns[at] = int(panel[min(at, len(panel)-1)])
		starts[at] = columns[at] * p.UStride
	}
	for l := range p.Count {
		v, row := p.V[l*p.VStride:], (*[panelWidth]float64)(packed[l*panelWidth:])
		row[0], row[1], row[2] = v[columns[0]], v[columns[1]], v[columns[2]]
		row[3], row[4], row[5] = v[columns[3]], v[columns[4]], v[columns[5]]
	}
	if active == avx512 {
		subtractScatteredAVX512(c, u, packed[:], starts[:], m, p.Count, p.UStride)
	} else {
		subtractScatteredAVX2(c, u, packed[:], starts[:], m, p.Count, p.UStride)
	}
}

func (p *OuterProducts) subtractPanelPortable(c, u []float64, panel []int32, m int) {
	var multipliers [MaxOuterProducts]float64
	for _, j := range panel {
		for l := range p.Count {
			multipliers[l] = p.V[l*p.VStride+int(j)]
		}
		subtractColumnPortable(c[int(j)*p.UStride:], u, multipliers[:], m, p.Count, p.UStride)
	}
}
