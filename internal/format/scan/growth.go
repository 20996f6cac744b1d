package scan

import (
	"fmt"
	"math"

	"github.com/parplex/parplex/internal/kernel"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

const (
	// firstRoom is the first capacity of a list: small files stay cheap.
	firstRoom = 128
	// fairSample is the length from which a list's rate of growth is trusted
	// without limit. Before it, a wrong guess claims no more than one made there.
	fairSample = 8192
	// shortList is the length up to which spare room matters less than copying.
	shortList = 1 << 17
)

// Growth sizes the lists that fill while a stretch of the input is read. When
// the input's size is known, a list's final length is foreseen from its rate so
// far, which spares the copies and the garbage of repeated doubling. Room that
// stays unused is never touched, and so takes no physical memory.
type Growth struct {
	s    *Scanner
	from int64
}

// Growth returns the Growth for lists that begin to fill at the current line.
func (s *Scanner) Growth() Growth { return Growth{s, s.offset()} }

// Unforeseen returns the Growth for lists whose stretch is a small part of the
// input, and whose length therefore cannot be foreseen.
func (s *Scanner) Unforeseen() Growth { return Growth{s, math.MaxInt64} }

// room returns how much to add to a full list of the given length and limit.
func (g Growth) room(length, limit int) int {
	const margin, leastStep, wideStep = 1.2, 0.25, 3
	step := 1.0
	read, left := g.s.offset()-g.from, g.s.size-g.s.offset()
	switch {
	case read > 0 && left > 0:
		step = max(margin*float64(left)/float64(read), leastStep)
		if length < firstRoom {
			step = min(step, wideStep)
		} else if length < fairSample {
			step = min(step, wideStep*fairSample/float64(length))
		}
	case length < shortList:
		step = wideStep
	}
	room := step * float64(max(length, firstRoom))
	if left > 0 { // each element takes a byte of input, which may be on the current line
		room = min(room, float64(left)+float64(len(g.s.Line())+firstRoom))
	}
	return int(min(room, float64(limit-length)))
}

// Grow returns the list with room for at least one more element.
func Grow[T any](g Growth, list []T) []T {
	if len(list) < cap(list) {
		return list
	}
	return regrow(g, list, 1)
}

// regrow returns a copy of the list with room for at least so many more elements.
func regrow[T any](g Growth, list []T, more int) []T {
	length := len(list) + more
	return append(Make[T](length + g.room(length-1, g.s.limits.count-1))[:0], list...)
}

// Foreseen returns how many times what has been read of the stretch is likely to
// go into the whole. That is 1 if the input's size is not known.
func (g Growth) Foreseen() float64 {
	read, left := g.s.offset()-g.from, g.s.size-g.s.offset()
	if read <= 0 || left <= 0 {
		return 1
	}
	return 1 + float64(left)/float64(read)
}

// Make returns a list of zeros that is cheap to fill even if it is long.
func Make[T any](length int) []T {
	list := make([]T, length)
	kernel.PreferHugePages(list)
	return list
}

// ReserveEntries makes room for more entries, unless they would pass the limit.
func (g Growth) ReserveEntries(a *sparse.Matrix, more int) error {
	if len(a.Index)+more <= min(cap(a.Index), cap(a.Value), g.s.limits.count) {
		return nil
	}
	if err := g.s.CheckCount(int64(a.Nonzeros())+int64(more), "nonzeros"); err != nil {
		return err
	}
	a.Index, a.Value = regrow(g, a.Index, more), regrow(g, a.Value, more)
	return nil
}

// AppendName adds a name to a list, unless that would pass a limit.
func (g Growth) AppendName(names *lp.Names, name []byte) error {
	if count, size := names.Room(); count == 0 || size < len(name) || len(name) > MaxName {
		if err := g.growNames(names, name); err != nil {
			return err
		}
	}
	names.Append(name)
	return nil
}

func (g Growth) growNames(names *lp.Names, name []byte) error {
	s := g.s
	if len(name) > MaxName {
		return s.Fail(fmt.Sprintf("a name is longer than %d bytes, which is the limit", MaxName), "shorten it")
	}
	if len(name) > s.limits.namesSize-names.Size() {
		return s.pastLimit(fmt.Sprintf("the names take more than %d bytes", s.limits.namesSize))
	}
	if err := s.CheckCount(int64(names.Len())+1, "rows and columns"); err != nil {
		return err
	}
	count, size := names.Room()
	if count == 0 {
		count = g.room(names.Len(), s.limits.count)
	}
	if size < len(name) {
		if 2*int64(names.Size()) > s.offset() { // names that are most of the input can be foreseen, wherever they stand
			g.from = 0
		}
		size = max(len(name), g.room(names.Size(), s.limits.namesSize))
	}
	names.Reserve(count, size)
	return nil
}
