package wide

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/sparse"
)

func sideBySide(first, second []float64) [][2]float64 {
	pairs := NewPairs(len(first))
	for i := range pairs {
		pairs[i] = [2]float64{first[i], second[i]}
	}
	return pairs
}

func TestProductsMatchPlainSums(t *testing.T) {
	eachLayout(t, func(t *testing.T, columns []Column, s *Store) {
		y, z := randomDuals(s.rows, 1), randomDuals(s.rows, 2)
		pairs := sideBySide(y, z)
		for _, b := range s.Shard().Split(3)[1].Blocks {
			first, second := b.ProductPairs(new([2]Scratch), pairs)
			checkedFirst, _ := b.ProductPairs(new([2]Scratch), slices.Clip(pairs))
			for _, got := range [][]float64{b.Products(new(Scratch), y), b.Products(new(Scratch), slices.Clip(y)), first, checkedFirst} {
				for k := range b.Len() {
					if c := &columns[b.Index(k)]; got[k] != c.Dot(y) || second[k] != c.Dot(z) {
						t.Fatalf("column %d gives %v and %v, not %v and %v", b.Index(k), got[k], second[k], c.Dot(y), c.Dot(z))
					}
				}
			}
		}
	})
}

func TestBelowAndCoreFindEveryColumn(t *testing.T) {
	eachLayout(t, func(t *testing.T, columns []Column, s *Store) {
		y := randomDuals(s.rows, 1)
		for _, cutoff := range []float64{-3, 200} {
			want := where(columns, func(c *Column) bool { return c.Slack(y) < cutoff })
			if got := indicesOf(slices.Collect(s.Shard().Below(y, cutoff))); !slices.Equal(got, want) {
				t.Errorf("%d columns are below %v, not %d", len(got), cutoff, len(want))
			}
			if got := contents(t, columns, s.Shard().Core(y, cutoff)); !slices.Equal(got, want) {
				t.Errorf("the core below %v has %d columns, not %d", cutoff, len(got), len(want))
			}
		}
	})
}

func TestSelectionsMatchSorting(t *testing.T) {
	const count = 60
	eachLayout(t, func(t *testing.T, columns []Column, s *Store) {
		y, centre := randomDuals(s.rows, 1), randomDuals(s.rows, 2)
		exclude := where(columns, func(c *Column) bool { return len(c.Rows) == 7 })
		var best Selection
		check := func(name string, pass func(*Shard), score func(c *Column) float64) {
			want := where(columns, func(c *Column) bool { return len(c.Rows) != 7 && score(c) < inf })
			slices.SortFunc(want, func(a, b int) int { return Order(score(&columns[a]), a, score(&columns[b]), b) })
			want = want[:min(count, len(want))]
			slices.Sort(want)
			best.Reset(count, exclude)
			if pass(s.Shard()); !slices.Equal(indicesOf(best.Best()), want) {
				t.Errorf("%s selects %v, not %v", name, indicesOf(best.Best()), want)
			}
		}
		check("Lowest", func(s *Shard) { s.Lowest(&best, y) }, func(c *Column) float64 { return c.Slack(y) })
		for isRay, costWeight := range map[bool]float64{false: 1, true: 0} {
			check("Blocking", func(s *Shard) { s.Blocking(&best, sideBySide(y, centre), isRay, 0.5) }, func(c *Column) float64 {
				if violation := -Slack(costWeight*c.Cost-c.Dot(y), c.Lower, c.Upper); violation > 0.5 {
					return (max(c.Slack(centre), 0) + stepFloor) / violation
				}
				return inf
			})
		}
	})
}

func TestThresholdHasAboutTheCountBelowIt(t *testing.T) {
	columns := generate(crewLike, 400, 40000)
	s, y := build(400, columns).Shard(), randomDuals(400, 1)
	for _, count := range []int{20, 1000, 10000} {
		const seeds = 16
		below := 0
		for seed := range uint64(seeds) {
			threshold := s.Threshold(y, count, seed)
			below += len(where(columns, func(c *Column) bool { return c.Slack(y) <= threshold }))
		}
		if mean := float64(below) / seeds; math.Abs(mean/float64(count)-1) > 4/math.Sqrt(sampleRank*seeds) {
			t.Errorf("on average %v columns are below the threshold for %d", mean, count)
		}
	}
}

// BenchmarkPass counts the columns of negative reduced cost among two million,
// which is more than the caches hold.
func BenchmarkPass(b *testing.B) {
	const rows, cols = 837, 2_000_000
	random, builder := rand.New(rand.NewPCG(1, 2)), NewBuilder(rows)
	a, cost := sparse.NewMatrix(rows, cols, 9*cols), make([]float64, cols)
	for j := range cost {
		c := crewLike(random, rows)
		builder.Add(c.Cost, c.Lower, c.Upper, c.Rows, nil)
		a.Index, a.Value, cost[j] = append(a.Index, c.Rows...), append(a.Value, c.Values...), c.Cost
		a.EndColumn()
	}
	shard, y := builder.Finish().Shard(), randomDuals(rows, 1)
	pairs, want := sideBySide(y, y), countCompressed(&a, cost, y)
	measure := func(name string, pass func() int) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if got := pass(); got != want {
					b.Fatalf("%d columns price out, not %d", got, want)
				}
			}
			b.ReportMetric(float64(a.Nonzeros())*float64(b.N)/float64(b.Elapsed().Nanoseconds()), "entries/ns")
		})
	}
	measure("compressed", func() int { return countCompressed(&a, cost, y) })
	measure("store", func() (count int) {
		for range shard.Below(y, 0) {
			count++
		}
		return count
	})
	var best Selection
	measure("store-pairs", func() int {
		best.Reset(cols, nil)
		shard.Blocking(&best, pairs, false, 0)
		return len(best.Best())
	})
}

func countCompressed(a *sparse.Matrix, cost, y []float64) (count int) {
	for j, d := range cost {
		rows, values := a.Column(j)
		values = values[:len(rows)]
		for e, i := range rows {
			d -= values[e] * y[i]
		}
		if d < 0 {
			count++
		}
	}
	return count
}
