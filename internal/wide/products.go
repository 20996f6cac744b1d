package wide

import "github.com/parplex/parplex/internal/kernel"

// Every product here adds a column's terms one by one in the order of its
// entries, so its bits do not depend on the block or the rank that holds it.

// NewVector returns a zero vector by row. Any vector will do for a product, but
// this one has the spare capacity that lets 16-bit rows go unchecked.
func NewVector(rows int) []float64 { return make([]float64, rows, max(rows, narrowRows)) }

// NewPairs is NewVector for two vectors side by side.
func NewPairs(rows int) [][2]float64 { return make([][2]float64, rows, max(rows, narrowRows)) }

// Scratch has room for a number for each column of a block.
type Scratch [MaxBlock]float64

// Products returns y·a for each column a, in the storage of out.
func (b *Block) Products(out *Scratch, y []float64) []float64 {
	sums := out[:tiles(b.Len())*lanes]
	switch {
	case b.values == nil && b.narrow != nil && cap(y) >= narrowRows:
		kernel.SumTiles(sums, (*[narrowRows]float64)(y[:narrowRows]), b.narrow, b.length)
	case b.narrow != nil:
		sumEntries(sums, b.narrow, b.values, b.length, y)
	default:
		sumEntries(sums, b.broad, b.values, b.length, y)
	}
	return sums[:b.Len()]
}

// ProductPairs is Products for two vectors side by side, in one sweep.
func (b *Block) ProductPairs(out *[2]Scratch, y [][2]float64) (first, second []float64) {
	size := tiles(b.Len()) * lanes
	first, second = out[0][:size], out[1][:size]
	switch {
	case b.values == nil && b.narrow != nil && cap(y) >= narrowRows:
		kernel.SumTilesPair(first, second, (*[narrowRows][2]float64)(y[:narrowRows]), b.narrow, b.length)
	case b.narrow != nil:
		sumEntryPairs(first, second, b.narrow, b.values, b.length, y)
	default:
		sumEntryPairs(first, second, b.broad, b.values, b.length, y)
	}
	return first[:b.Len()], second[:b.Len()]
}

var ones = [lanes]float64{1, 1, 1, 1, 1, 1, 1, 1}

// valuesAt returns element e of the values, which are ones if there are none.
func valuesAt(values [][lanes]float64, e int) *[lanes]float64 {
	if values == nil {
		return &ones
	}
	return &values[e]
}

func sumEntries[Row uint16 | uint32](sums []float64, rows [][lanes]Row, values [][lanes]float64, length int, y []float64) {
	for first := 0; len(sums) >= lanes; sums, first = sums[lanes:], first+length {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		for e := first; e < first+length; e++ {
			r, v := &rows[e], valuesAt(values, e)
			s0, s1, s2, s3 = s0+v[0]*y[r[0]], s1+v[1]*y[r[1]], s2+v[2]*y[r[2]], s3+v[3]*y[r[3]]
			s4, s5, s6, s7 = s4+v[4]*y[r[4]], s5+v[5]*y[r[5]], s6+v[6]*y[r[6]], s7+v[7]*y[r[7]]
		}
		sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

func sumEntryPairs[Row uint16 | uint32](first, second []float64, rows [][lanes]Row, values [][lanes]float64, length int, y [][2]float64) {
	for k := range first {
		var s, t float64
		start, lane := k/lanes*length, uint(k)%lanes
		for e := start; e < start+length; e++ {
			v, pair := valuesAt(values, e)[lane], &y[rows[e][lane]]
			s, t = s+v*pair[0], t+v*pair[1]
		}
		first[k], second[k] = s, t
	}
}
