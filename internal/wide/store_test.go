package wide

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"
)

func checkStore(t *testing.T, s *Store, columns []Column) {
	t.Helper()
	next, nonzeros := 0, int64(0)
	var found Column
	for j, c := range s.All() {
		if s.Column(j, &found); j != next || !equal(c, &columns[j]) || !equal(&found, c) {
			t.Fatalf("visit %d gives column %d as %v and %v, not %v", next, j, *c, found, columns[j])
		}
		next, nonzeros = next+1, nonzeros+int64(len(c.Rows))
	}
	if next != len(columns) || s.Cols() != next || s.Nonzeros() != nonzeros {
		t.Fatalf("%d visits of %d columns and %d entries, not %d and %d", next, s.Cols(), s.Nonzeros(), len(columns), nonzeros)
	}
}

func TestStoreGivesBackItsColumns(t *testing.T) {
	eachLayout(t, func(t *testing.T, columns []Column, s *Store) {
		checkStore(t, s, columns)
		from, to := len(columns)/3, len(columns)*99/100
		for j, c := range s.Range(from, to) {
			if j != from || !equal(c, &columns[j]) {
				t.Fatalf("the range gives column %d for %d", j, from)
			}
			from++
		}
		if from != to {
			t.Errorf("the range ends at %d, not %d", from, to)
		}
	})
}

func TestNegatedLeavesTheOriginal(t *testing.T) {
	eachLayout(t, func(t *testing.T, columns []Column, s *Store) {
		negated := s.Negated()
		checkStore(t, s, columns)
		for j := range columns {
			columns[j].Cost *= -1
		}
		checkStore(t, negated, columns)
	})
}

func TestBoundsCanBeSetLater(t *testing.T) {
	columns := generate(crewLike, 50, 3*pageSize)
	s := build(50, columns)
	for j := range columns {
		columns[j].Upper = 1
		s.SetBounds(j, 0, 1)
	}
	if slices.ContainsFunc(s.upper.pages, func(page numbers) bool { return page.each != nil }) {
		t.Error("a bound that all columns share is stored for each")
	}
	for _, j := range []int{2*pageSize - 1, 5, 2 * pageSize} {
		columns[j].Lower, columns[j].Upper = -1, float64(j)
		s.SetBounds(j, -1, float64(j))
	}
	checkStore(t, s, columns)
	contents(t, columns, s.Shard())
}

func TestSplitDealsEachColumnOnce(t *testing.T) {
	eachLayout(t, func(t *testing.T, columns []Column, s *Store) {
		for _, ranks := range []int{1, 2, 5} {
			shards := s.Shard().Split(ranks)
			if !slices.Equal(contents(t, columns, shards...), where(columns, func(*Column) bool { return true })) {
				t.Fatalf("%d ranks do not hold each column once", ranks)
			}
			for _, shard := range shards {
				if shard.Cols()*ranks < len(columns)*2/3 {
					t.Errorf("one of %d ranks has %d of %d columns", ranks, shard.Cols(), len(columns))
				}
			}
		}
	})
}

func TestColumnsOfOnesAreCompact(t *testing.T) {
	const cols, maxBytes = 10 * chunkCols, 32 // 8.5 entries of 2 bytes, a cost, an index and some slack
	live := func() float64 {
		var stats runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&stats)
		return float64(stats.HeapAlloc)
	}
	before, b, random := live(), NewBuilder(837), rand.New(rand.NewPCG(1, 2))
	for range cols {
		c := crewLike(random, 837)
		b.Add(c.Cost, 0, 1, c.Rows, c.Values)
	}
	s := b.Finish()
	if each := (live() - before) / cols; each > maxBytes {
		t.Errorf("a column takes %.1f bytes", each)
	}
	runtime.KeepAlive(s)
}

func TestDistinctKeepsTheCheapestTwin(t *testing.T) {
	for _, kind := range []func(*rand.Rand, int) Column{crewLike, mixed} {
		columns := generate(kind, 900, 3000)
		columns = slices.DeleteFunc(columns, func(c Column) bool { return len(c.Rows) < 4 }) // no twins by chance
		want := where(columns, func(*Column) bool { return true })
		for j, twin := range columns {
			twin.Rows, twin.Values, twin.Cost = slices.Clone(twin.Rows), slices.Clone(twin.Values), twin.Cost+float64(j%3-1)
			if slices.Max(twin.Values) == 1 && slices.Min(twin.Values) == 1 {
				slices.Reverse(twin.Rows)
			}
			switch columns = append(columns, twin); {
			case twin.Lower != 0 || twin.Upper != inf:
				want = append(want, len(columns)-1)
			case j%3 == 0:
				want[j] = len(columns) - 1
			}
		}
		slices.Sort(want)
		for _, threads := range []int{1, 3} {
			if got := contents(t, columns, build(900, columns).Shard().Distinct(t.Context(), threads, whole)); !slices.Equal(got, want) {
				t.Errorf("%d columns remain, and not the right %d", len(got), len(want))
			}
		}
	}
}

func TestOnlyImpliedUppersAreDropped(t *testing.T) {
	one := Column{Upper: 1, Rows: []int32{0}, Values: []float64{1}}
	for name, c := range map[string]struct {
		other    Column
		rowUpper float64
		want     float64
	}{
		"implied":        {one, 1, inf},
		"a loose row":    {one, 2, 1},
		"a negative one": {Column{Upper: 1, Rows: []int32{0}, Values: []float64{-1}}, 1, 1},
		"below zero":     {Column{Lower: -1, Upper: 1, Rows: []int32{0, 1}, Values: []float64{1, 1}}, 1, 1},
	} {
		s := build(2, []Column{{Upper: 1}, one, c.other}).Shard()
		s.DropImpliedUppers(c.rowUpper, whole)
		_, empty := s.Blocks[0].Bounds(0)
		if _, upper := s.Blocks[1].Bounds(0); upper != c.want || empty != 1 {
			t.Errorf("%s: the upper bounds are %v, and %v for the empty column", name, upper, empty)
		}
	}
}

// whole is the Total of a shard that is the whole problem.
func whole(count int) int { return count }
