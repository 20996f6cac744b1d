package lp

import (
	"encoding/binary"

	"github.com/parplex/parplex/internal/kernel"
)

// Names is a list of names packed into one buffer, since a string for each of
// millions of columns costs more than the matrix. The zero value is empty.
type Names struct {
	text []byte
	end  []uint32
	// Numbering, if it is not nil, spells the missing names.
	Numbering *Numbering
}

// Len returns the number of names stored.
func (n *Names) Len() int { return len(n.end) }

// Append adds a copy of name. An empty name stands for a missing one.
func (n *Names) Append(name []byte) {
	n.text = append(n.text, name...)
	n.end = append(n.end, uint32(len(n.text)))
}

// Bytes returns name i without copying it, or nothing if i is past the end.
func (n *Names) Bytes(i int) []byte {
	if i >= len(n.end) {
		return nil
	}
	if i == 0 {
		return n.text[:n.end[0]]
	}
	return n.text[n.end[i-1]:n.end[i]]
}

// Or returns name i, or its stand-in if that name is missing.
func (n *Names) Or(prefix byte, i int) string {
	if name := n.Bytes(i); len(name) > 0 {
		return string(name)
	}
	numbering := n.StandIns(prefix)
	return string(numbering.Append(nil, i))
}

// Size returns the total length of the names in bytes.
func (n *Names) Size() int { return len(n.text) }

// Room returns how many more names and bytes fit without a reallocation.
func (n *Names) Room() (names, size int) {
	return cap(n.end) - len(n.end), cap(n.text) - len(n.text)
}

// Reserve makes room for so many more names, of so many bytes in all.
func (n *Names) Reserve(names, size int) {
	if len(n.end)+names > cap(n.end) {
		n.end = append(make([]uint32, 0, len(n.end)+names), n.end...)
	}
	if len(n.text)+size > cap(n.text) {
		n.text = append(make([]byte, 0, len(n.text)+size), n.text...)
		kernel.PreferHugePages(n.text)
	}
}

// Truncate keeps the first count names, of which there must be so many.
func (n *Names) Truncate(count int) {
	n.end = n.end[:count]
	if count == 0 {
		n.text = n.text[:0]
		return
	}
	n.text = n.text[:n.end[count-1]]
}

// IsASCII reports whether every name is plain ASCII.
func (n *Names) IsASCII() bool {
	const topBits = 0x8080808080808080
	all, text := uint64(0), n.text
	for ; len(text) >= 8; text = text[8:] {
		all |= binary.LittleEndian.Uint64(text)
	}
	for _, c := range text {
		all |= uint64(c)
	}
	return all&topBits == 0
}

// Filter keeps the names whose index passes the test, in place.
func (n *Names) Filter(keep func(i int) bool) {
	ends, text, from := n.end, n.text, uint32(0)
	n.end, n.text = ends[:0], text[:0]
	for i, to := range ends {
		if keep(i) {
			n.Append(text[from:to])
		}
		from = to
	}
}
