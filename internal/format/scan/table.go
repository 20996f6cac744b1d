package scan

import (
	"bytes"
	"cmp"
	"encoding/binary"
	"hash/maphash"
	"math/bits"

	"github.com/parplex/parplex/internal/lp"
)

// Table finds names in a list, by open addressing with linear probing.
//
// A name of up to eight bytes is its own key, so that finding it touches one
// slot and not the list. A longer name's key is a hash with a zero first byte,
// which no short name has, and a match is confirmed in the list.
type Table struct {
	names *lp.Names
	slots []slot
	used  int
	seed  maphash.Seed
	// fetched only keeps the compiler from dropping the loads that warm the cache.
	fetched int32
}

// slot splits its key in two so as to take 12 bytes and not 16.
type slot struct {
	low, high uint32
	ordinal   int32 // the name's index plus one, or 0 in an empty slot
}

func (s slot) key() uint64 { return uint64(s.high)<<32 | uint64(s.low) }

const (
	shortName = 8
	// slotsPerName keeps probe sequences short: 1.5 slots on average for a hit.
	slotsPerName = 2
	// A busy table that stays in the cache has more, so that most hits take one
	// probe and no mispredicted branch.
	slotsPerNameInCache, slotsInCache = 8, 1 << 13
)

// NewTable returns an empty table for the list, with room for so many names.
func NewTable(names *lp.Names, room int) *Table {
	const leastRoom = 16
	return &Table{names: names, slots: emptySlots(slotsPerName * max(room, leastRoom)), seed: maphash.MakeSeed()}
}

// emptySlots writes to its memory at once: a fresh page that is read first
// faults twice.
func emptySlots(n int) []slot {
	slots := Make[slot](n)
	clear(slots)
	return slots
}

// Index returns a table of the whole list, in which a repeated name stands for
// its first occurrence, and whether any name is repeated.
func Index(names *lp.Names) (t *Table, repeats bool) { return index(names, names.Len()) }

// Index is the function Index for names that most lines of the input refer to.
func (s *Scanner) Index(names *lp.Names) (t *Table, repeats bool) {
	if s.isSmall() {
		return Index(names)
	}
	return index(names, max(names.Len(), min(slotsPerNameInCache*names.Len(), slotsInCache)/slotsPerName))
}

func index(names *lp.Names, room int) (t *Table, repeats bool) {
	t = NewTable(names, room)
	// The slots of a batch are fetched together, so that the cache misses overlap.
	var keys [32]uint64
	for from := 0; from < names.Len(); from += len(keys) {
		batch := keys[:min(len(keys), names.Len()-from)]
		for k := range batch {
			batch[k] = t.key(names.Bytes(from + k))
		}
		for _, key := range batch {
			t.fetched |= t.slots[t.home(key)].ordinal
		}
		for k, key := range batch {
			if t.enter(from+k, key) != from+k {
				repeats = true
			}
		}
	}
	return t, repeats
}

// Find returns the index of name, or -1.
func (t *Table) Find(name []byte) int {
	return int(t.probe(t.key(name), name).ordinal) - 1
}

// FindAt is Find for the word at an offset of a block, whose end it returns too.
func (t *Table) FindAt(text []byte, from int) (index, end int) {
	end = EndOfWord(text, from)
	if end-from > shortName {
		return t.Find(text[from:end]), end
	}
	key := Word(text, from) & (1<<(8*uint(end-from)) - 1)
	for at := t.home(key); ; at = t.after(at) {
		if s := &t.slots[at]; s.key() == key || s.ordinal == 0 {
			return int(s.ordinal) - 1, end
		}
	}
}

// Add enters name i of the list and returns i. If the table holds that name
// already, it returns the index entered then.
func (t *Table) Add(i int) int {
	if slotsPerName*t.used >= len(t.slots) {
		t.grow()
	}
	return t.enter(i, t.key(t.names.Bytes(i)))
}

func (t *Table) enter(i int, key uint64) int {
	s := t.probe(key, t.names.Bytes(i))
	if s.ordinal == 0 {
		*s = slot{uint32(key), uint32(key >> 32), int32(i + 1)}
		t.used++
	}
	return int(s.ordinal) - 1
}

func (t *Table) key(name []byte) uint64 {
	if len(name) <= shortName && cap(name) >= shortName {
		return binary.LittleEndian.Uint64(name[:shortName]) & (1<<(8*uint(len(name))) - 1)
	}
	return t.slowKey(name)
}

func (t *Table) slowKey(name []byte) uint64 {
	if len(name) > shortName {
		return maphash.Bytes(t.seed, name)<<16 | 1<<8
	}
	var word [shortName]byte
	copy(word[:], name)
	return binary.LittleEndian.Uint64(word[:])
}

// home returns the first slot to try. The odd multiplier is 2^64 over the golden
// ratio; the folding lets a name's last bytes, which vary most, reach all bits.
func (t *Table) home(key uint64) int {
	const spread = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(key, spread)
	at, _ := bits.Mul64((high^low)*spread, uint64(len(t.slots)))
	return int(at)
}

// probe returns the slot of the name, or the empty one where it belongs.
func (t *Table) probe(key uint64, name []byte) *slot {
	for at := t.home(key); ; at = t.after(at) {
		s := &t.slots[at]
		if s.ordinal == 0 {
			return s
		}
		if s.key() == key && (len(name) <= shortName || bytes.Equal(name, t.names.Bytes(int(s.ordinal)-1))) {
			return s
		}
	}
}

func (t *Table) after(at int) int {
	if at+1 == len(t.slots) {
		return 0
	}
	return at + 1
}

func (t *Table) grow() {
	old := t.slots
	t.slots = emptySlots(2 * len(old))
	for _, s := range old {
		if s.ordinal == 0 {
			continue
		}
		at := t.home(s.key())
		for t.slots[at].ordinal != 0 {
			at = t.after(at)
		}
		t.slots[at] = s
	}
}

// CompareNames puts shorter names first, so that x9 precedes x10. A list that
// ascends in this order repeats no name, and so may need no Table.
func CompareNames(a, b []byte) int {
	if len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	return bytes.Compare(a, b)
}
