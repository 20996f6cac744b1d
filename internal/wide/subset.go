package wide

import "slices"

// subset copies chosen columns of a shard into full blocks of their own.
type subset struct {
	shard *Shard
	open  map[form]*Block // the block that each form is filling
	left  map[form]int    // the columns to come that have no room yet
}

func (b *Block) form() form {
	if b.values != nil {
		return form(2*b.length + 1)
	}
	return form(2 * b.length)
}

// keep returns a copy of the columns that are not marked, by block and place.
func (s *Shard) keep(dropped [][]bool) *Shard {
	into := subset{shard: &Shard{Rows: s.Rows}, open: map[form]*Block{}, left: map[form]int{}}
	for n := range s.Blocks {
		into.left[s.Blocks[n].form()] += s.Blocks[n].Len() - countTrue(dropped[n])
	}
	for n := range s.Blocks {
		into.add(&s.Blocks[n], dropped[n])
	}
	return into.shard
}

func countTrue(marks []bool) (count int) {
	for _, marked := range marks {
		if marked {
			count++
		}
	}
	return count
}

func (s *subset) add(from *Block, dropped []bool) {
	f := from.form()
	to := s.open[f]
	for k, drop := range dropped {
		if drop {
			continue
		}
		if to == nil {
			size := min(s.left[f], MaxBlock)
			s.left[f] -= size
			to = newBlock(from, size)
		}
		if to.push(from, k); to.Len() == cap(to.cost) {
			s.shard.Blocks, to = append(s.shard.Blocks, *to), nil
		}
	}
	s.open[f] = to
}

// newBlock returns an empty block with room for so many columns like another's.
func newBlock(like *Block, columns int) *Block {
	size := tiles(columns) * like.length
	b := &Block{length: like.length, cost: make([]float64, 0, columns), offset: make([]uint32, 0, columns)}
	if like.narrow != nil {
		b.narrow = make([][lanes]uint16, size)
	} else {
		b.broad = make([][lanes]uint32, size)
	}
	if like.values != nil {
		b.values = make([][lanes]float64, size)
	}
	return b
}

// push appends column k of another block.
func (b *Block) push(from *Block, k int) {
	at := b.Len()
	copyLane(b.narrow, at, from.narrow, k, b.length)
	copyLane(b.broad, at, from.broad, k, b.length)
	copyLane(b.values, at, from.values, k, b.length)
	b.lower.push(at, from.lower.at(k))
	b.upper.push(at, from.upper.at(k))
	b.cost, b.offset = append(b.cost, from.cost[k]), append(b.offset, uint32(from.Index(k)))
}

func copyLane[T element](to [][lanes]T, at int, from [][lanes]T, k, length int) {
	if from == nil {
		return
	}
	to, from = to[at/lanes*length:][:length], from[k/lanes*length:][:length]
	for e := range to {
		to[e][uint(at)%lanes] = from[e][uint(k)%lanes]
	}
}

// push appends to a list of so many numbers.
func (n *numbers) push(count int, v float64) {
	switch {
	case n.each != nil:
		n.each = append(n.each, v)
	case count == 0:
		n.all = v
	case v != n.all:
		n.each = append(slices.Repeat([]float64{n.all}, count), v)
	}
}

// marks returns a flag for each column, by block and place, with the given value.
func (s *Shard) marks(value bool) [][]bool {
	all, byBlock := slices.Repeat([]bool{value}, s.Cols()), make([][]bool, len(s.Blocks))
	for n := range byBlock {
		byBlock[n] = takeFront(&all, s.Blocks[n].Len())
	}
	return byBlock
}

// Core returns a copy of the columns whose slack under y is less than the cutoff.
func (s *Shard) Core(y []float64, cutoff float64) *Shard {
	dropped := s.marks(true)
	var scratch sieve
	for n := range s.Blocks {
		b := &s.Blocks[n]
		for _, k := range scratch.below(b, b.cost, b.Products(&scratch.products[0], y), cutoff) {
			dropped[n][k] = false
		}
	}
	return s.keep(dropped)
}
