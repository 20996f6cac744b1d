package lp

import "strconv"

// Names is a list of names packed into one buffer, since a string for each of
// millions of columns costs more than the matrix. The zero value is empty.
type Names struct {
	text []byte
	end  []uint32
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

// Or returns name i, or the prefix followed by i if that name is missing.
func (n *Names) Or(prefix byte, i int) string {
	if name := n.Bytes(i); len(name) > 0 {
		return string(name)
	}
	return string(prefix) + strconv.Itoa(i)
}
