package wide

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
		sumOnes(sums, b.narrow, b.length, (*[narrowRows]float64)(y[:narrowRows]))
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
		sumOnePairs(first, second, b.narrow, b.length, (*[narrowRows][2]float64)(y[:narrowRows]))
	case b.narrow != nil:
		sumEntryPairs(first, second, b.narrow, b.values, b.length, y)
	default:
		sumEntryPairs(first, second, b.broad, b.values, b.length, y)
	}
	return first[:b.Len()], second[:b.Len()]
}

func sumOnes(sums []float64, rows [][lanes]uint16, length int, y *[narrowRows]float64) {
	_ = y[0]
	for ; len(sums) >= lanes; sums, rows = sums[lanes:], rows[length:] {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		tile := rows[:length]
		for e := range tile {
			r := &tile[e]
			s0, s1, s2, s3 = s0+y[r[0]], s1+y[r[1]], s2+y[r[2]], s3+y[r[3]]
			s4, s5, s6, s7 = s4+y[r[4]], s5+y[r[5]], s6+y[r[6]], s7+y[r[7]]
		}
		sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

// sumOnePairs takes half a tile at a time, for want of registers.
func sumOnePairs(first, second []float64, rows [][lanes]uint16, length int, y *[narrowRows][2]float64) {
	_ = y[0]
	for k := 0; k < len(first); k += lanes / 2 {
		var s0, s1, s2, s3, t0, t1, t2, t3 float64
		tile, half := rows[k/lanes*length:][:length], k&(lanes/2)
		for e := range tile {
			r := (*[lanes / 2]uint16)(tile[e][half:])
			s0, s1, s2, s3 = s0+y[r[0]][0], s1+y[r[1]][0], s2+y[r[2]][0], s3+y[r[3]][0]
			t0, t1, t2, t3 = t0+y[r[0]][1], t1+y[r[1]][1], t2+y[r[2]][1], t3+y[r[3]][1]
		}
		s, t := first[k:k+lanes/2], second[k:k+lanes/2]
		s[0], s[1], s[2], s[3], t[0], t[1], t[2], t[3] = s0, s1, s2, s3, t0, t1, t2, t3
	}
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
