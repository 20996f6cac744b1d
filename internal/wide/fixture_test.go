package wide

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var inf = math.Inf(1)

// crewLike returns columns of 7 to 10 ones that rise from zero.
func crewLike(random *rand.Rand, rows int) Column {
	c := Column{Cost: float64(100 + random.IntN(900)), Upper: inf}
	for length := 7 + random.IntN(4); len(c.Rows) < length; {
		if i := int32(random.IntN(rows)); !slices.Contains(c.Rows, i) {
			c.Rows, c.Values = append(c.Rows, i), append(c.Values, 1)
		}
	}
	return c
}

// mixed returns columns of every kind, with small integers so that sums are exact.
func mixed(random *rand.Rand, rows int) Column {
	c := crewLike(random, rows)
	length := random.IntN(8)
	c.Cost, c.Rows, c.Values = float64(random.IntN(41)-20), c.Rows[:length], c.Values[:length]
	if random.IntN(2) == 0 {
		for e := range c.Values {
			c.Values[e] = float64(2*random.IntN(5) - 5)
		}
	}
	bounds := [][2]float64{{0, inf}, {0, inf}, {0, 1}, {-inf, 3}, {-inf, inf}, {2, 2}, {-4, inf}}[random.IntN(7)]
	c.Lower, c.Upper = bounds[0], bounds[1]
	return c
}

func generate(kind func(*rand.Rand, int) Column, rows, cols int) []Column {
	random, columns := rand.New(rand.NewPCG(1, uint64(cols))), make([]Column, cols)
	for j := range columns {
		columns[j] = kind(random, rows)
	}
	return columns
}

func build(rows int, columns []Column) *Store {
	b := NewBuilder(rows)
	for _, c := range columns {
		b.Add(c.Cost, c.Lower, c.Upper, c.Rows, c.Values)
	}
	return b.Finish()
}

// eachLayout runs a test on stores of one and several chunks, with each width of row.
func eachLayout(t *testing.T, test func(t *testing.T, columns []Column, s *Store)) {
	for name, layout := range map[string]struct {
		kind       func(*rand.Rand, int) Column
		rows, cols int
	}{
		"empty": {mixed, 20, 0},
		"ones":  {crewLike, narrowRows, chunkCols + 1001},
		"mixed": {mixed, 20, chunkCols + 77},
		"broad": {mixed, 3 * narrowRows, 500},
	} {
		t.Run(name, func(t *testing.T) {
			columns := generate(layout.kind, layout.rows, layout.cols)
			test(t, columns, build(layout.rows, columns))
		})
	}
}

func randomDuals(rows int, seed uint64) []float64 {
	y := NewVector(rows)
	for i := range y {
		y[i] = math.Floor(256*Chance(i, seed))/8 - 12
	}
	return y
}

func equal(a, b *Column) bool {
	return a.Cost == b.Cost && a.Lower == b.Lower && a.Upper == b.Upper && slices.Equal(a.Rows, b.Rows) && slices.Equal(a.Values, b.Values)
}

// contents checks the columns of some shards, and returns their indices in order.
func contents(t *testing.T, columns []Column, shards ...*Shard) (indices []int) {
	t.Helper()
	var c Column
	for _, s := range shards {
		for _, b := range s.Blocks {
			for k := range b.Len() {
				if b.Column(k, &c); !equal(&c, &columns[b.Index(k)]) {
					t.Fatalf("column %d is %v, not %v", b.Index(k), c, columns[b.Index(k)])
				}
				indices = append(indices, b.Index(k))
			}
		}
	}
	slices.Sort(indices)
	return indices
}

// where returns the indices of the columns that pass a test.
func where(columns []Column, test func(*Column) bool) (indices []int) {
	for j := range columns {
		if test(&columns[j]) {
			indices = append(indices, j)
		}
	}
	return indices
}

func indicesOf(picks []Pick) (indices []int) {
	for _, p := range picks {
		indices = append(indices, p.Index())
	}
	slices.Sort(indices)
	return indices
}
