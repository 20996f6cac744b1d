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
	if active == portable {
		p.subtractPortable(c, columns, top, bottom)
		return
	}
	var panels [groupWidth / panelWidth]panel
	for group := range slices.Chunk(columns, groupWidth) {
		packed := p.pack(panels[:], group)
		for band := top; band < bottom; band += bandHeight {
			for k := range packed {
				p.subtractPanel(c[band:], p.U[band:], &packed[k], min(bandHeight, bottom-band))
			}
		}
	}
}

// groupWidth is the number of columns that meet a band of U before the next one.
// Their packed multipliers fit in the first-level cache.
const groupWidth = 8 * panelWidth

// panel is panelWidth columns of C, with their entries of each v side by side.
type panel struct {
	starts      [panelWidth]int
	multipliers [MaxOuterProducts * panelWidth]float64
}

// pack returns the panels of some columns. A narrow panel repeats its last column,
// which then gets the same result twice.
func (p *OuterProducts) pack(panels []panel, group []int32) []panel {
	var columns [groupWidth]int
	panels = panels[:(len(group)+panelWidth-1)/panelWidth]
	for at := range len(panels) * panelWidth {
		columns[at] = int(group[min(at, len(group)-1)])
		panels[at/panelWidth].starts[at%panelWidth] = columns[at] * p.UStride
	}
	for l := range p.Count {
		v := p.V[l*p.VStride:]
		for k := range panels {
			j, row := (*[panelWidth]int)(columns[k*panelWidth:]), (*[panelWidth]float64)(panels[k].multipliers[l*panelWidth:])
			row[0], row[1], row[2], row[3], row[4], row[5] = v[j[0]], v[j[1]], v[j[2]], v[j[3]], v[j[4]], v[j[5]]
		}
	}
	return panels
}

// subtractPanel updates the first m rows of a panel.
func (p *OuterProducts) subtractPanel(c, u []float64, of *panel, m int) {
	if active == avx512 {
		subtractScatteredAVX512(c, u, of.multipliers[:], of.starts[:], m, p.Count, p.UStride)
	} else {
		subtractScatteredAVX2(c, u, of.multipliers[:], of.starts[:], m, p.Count, p.UStride)
	}
}

func (p *OuterProducts) subtractPortable(c []float64, columns []int32, top, bottom int) {
	var multipliers [MaxOuterProducts]float64
	for _, j := range columns {
		for l := range p.Count {
			multipliers[l] = p.V[l*p.VStride+int(j)]
		}
		subtractColumnPortable(c[int(j)*p.UStride+top:], p.U[top:], multipliers[:], bottom-top, p.Count, p.UStride)
	}
}
