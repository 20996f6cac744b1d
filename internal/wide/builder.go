package wide

import "slices"

// A chunk ends at so many columns or entries. It is large enough to fill its
// blocks, and small enough to be sorted within the second-level cache.
const chunkCols, chunkEntries = 1 << 14, 1 << 20

// Builder makes a Store from a stream of columns. It trusts its input: rows in
// range and distinct within a column, and values finite and not zero.
type Builder struct {
	store  *Store
	staged staging
}

// NewBuilder returns a builder of columns with so many rows.
func NewBuilder(rows int) *Builder { return &Builder{store: newStore(rows)} }

// Cols returns the number of columns added so far.
func (b *Builder) Cols() int { return b.store.cols + len(b.staged.columns) }

// Add appends a copy of a column. Nil values stand for ones.
func (b *Builder) Add(cost, lower, upper float64, rows []int32, values []float64) {
	b.store.SetBounds(b.Cols(), lower, upper)
	b.staged.add(cost, rows, values)
	if b.staged.isFull() {
		b.flush()
	}
}

func (b *Builder) flush() {
	if len(b.staged.columns) > 0 {
		b.store.appendChunk(b.staged.pack(b.store.rows))
	}
}

// Finish returns the columns added. The builder is then empty, and can make
// another store without allocating its scratch again.
func (b *Builder) Finish() *Store {
	b.flush()
	finished := b.store
	b.store = newStore(finished.rows)
	return finished
}

// staging holds the columns of a chunk until they are packed.
type staging struct {
	columns []stagedColumn
	rows    []int32
	values  []float64 // of the columns that are not all ones
	tally   []int32   // scratch by form
}

type stagedColumn struct {
	cost float64
	form form
}

// form is what the columns of a block have in common: twice their length, plus
// one if they have values.
type form uint32

func (f form) length() int     { return int(f / 2) }
func (f form) hasValues() bool { return f%2 == 1 }

func (s *staging) add(cost float64, rows []int32, values []float64) {
	f := form(2 * len(rows))
	if slices.ContainsFunc(values, func(v float64) bool { return v != 1 }) {
		f++
		s.values = append(s.values, values...)
	}
	s.rows = append(s.rows, rows...)
	s.columns = append(s.columns, stagedColumn{cost, f})
}

func (s *staging) isFull() bool { return len(s.columns) == chunkCols || len(s.rows) >= chunkEntries }

// pack empties the staging into blocks, whose offsets count from its first column.
func (s *staging) pack(rowCount int) []Block {
	groups := s.allocateGroups(rowCount)
	rows, values := s.rows, s.values
	for offset, c := range s.columns {
		g, length := &groups[s.tally[c.form]], c.form.length()
		first, lane := g.Len()/lanes*length, uint(g.Len())
		if g.narrow != nil {
			writeLane(g.narrow[first:], lane, rows[:length])
		} else {
			writeLane(g.broad[first:], lane, rows[:length])
		}
		rows = rows[length:]
		if c.form.hasValues() {
			writeLane(g.values[first:], lane, values[:length])
			values = values[length:]
		}
		g.cost, g.offset = append(g.cost, c.cost), append(g.offset, uint32(offset))
	}
	s.columns, s.rows, s.values = s.columns[:0], s.rows[:0], s.values[:0]
	return cutBlocks(groups, MaxBlock)
}

// allocateGroups returns an empty block for each form, with room for all its
// columns, and leaves the number of that block in the tally.
func (s *staging) allocateGroups(rowCount int) []Block {
	s.tally = s.tally[:0]
	for _, c := range s.columns {
		for int(c.form) >= len(s.tally) {
			s.tally = append(s.tally, 0)
		}
		s.tally[c.form]++
	}
	room := newSlab(s.tally, rowCount)
	var groups []Block
	for f, count := range s.tally {
		if count > 0 {
			s.tally[f] = int32(len(groups))
			groups = append(groups, room.take(form(f), int(count)))
		}
	}
	return groups
}

// slab is the storage of several blocks. Allocating it at once wastes less to
// the allocator's size classes.
type slab Block

// newSlab returns room for so many columns of each form.
func newSlab(counts []int32, rowCount int) *slab {
	var columns, rowTiles, valueTiles int
	for f, count := range counts {
		size := tiles(int(count)) * form(f).length()
		columns += int(count)
		rowTiles += size
		if form(f).hasValues() {
			valueTiles += size
		}
	}
	s := &slab{cost: make([]float64, columns), offset: make([]uint32, columns), values: make([][lanes]float64, valueTiles)}
	if rowCount <= narrowRows {
		s.narrow = make([][lanes]uint16, rowTiles)
	} else {
		s.broad = make([][lanes]uint32, rowTiles)
	}
	return s
}

// take returns an empty block with room for count columns.
func (s *slab) take(f form, count int) Block {
	size := tiles(count) * f.length()
	b := Block{
		length: f.length(), narrow: takeFront(&s.narrow, size), broad: takeFront(&s.broad, size),
		cost: takeFront(&s.cost, count)[:0], offset: takeFront(&s.offset, count)[:0],
	}
	if f.hasValues() {
		b.values = takeFront(&s.values, size)
	}
	return b
}

func takeFront[T any](list *[]T, size int) []T {
	front := cut(*list, 0, size)
	*list = cut(*list, size, len(*list))
	return front
}

// cutBlocks returns views of at most size columns, which is a multiple of lanes.
func cutBlocks(groups []Block, size int) []Block {
	count := 0
	for g := range groups {
		count += (groups[g].Len() + size - 1) / size
	}
	blocks := make([]Block, 0, count)
	for g := range groups {
		for from := 0; from < groups[g].Len(); from += size {
			blocks = append(blocks, groups[g].slice(from, min(from+size, groups[g].Len())))
		}
	}
	return blocks
}
