package scan

import "math/bits"

// MaxFields is the most that Fields returns: more than any record has.
const MaxFields = 8

// EndOfFile is the mark that DOS programs put after the last line.
const EndOfFile = "\x1a"

// IsBlank reports whether c is a space, a tab, a form feed or a line's end.
func IsBlank(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }

// Trim returns text without the blanks around it.
func Trim(text []byte) []byte {
	for len(text) > 0 && IsBlank(text[0]) {
		text = text[1:]
	}
	for len(text) > 0 && IsBlank(text[len(text)-1]) {
		text = text[:len(text)-1]
	}
	return text
}

// Is reports whether word is the lower-case ASCII keyword, in any case.
func Is(word []byte, keyword string) bool {
	if len(word) != len(keyword) {
		return false
	}
	for k, c := range word {
		if Lower(c) != keyword[k] {
			return false
		}
	}
	return true
}

// Lower returns the lower case of an ASCII letter, and any other byte as it is.
func Lower(c byte) byte {
	if c-'A' <= 'Z'-'A' {
		return c + 'a' - 'A'
	}
	return c
}

// Fields returns the first MaxFields words of the current line. They are valid
// until the next line, and the list until the next call.
//
// A loop over bytes would mispredict a branch at each end of each word. Here 64
// bytes become a mask of their non-blanks, whose edges are the words' ends.
func (s *Scanner) Fields() [][]byte {
	line := s.Line()
	var edge [2 * MaxFields]int
	n, carry := 0, uint64(0)
	for base := 0; base <= len(line) && n < len(edge); base += 64 {
		mask := nonBlanks(line[base:])
		for edges := mask ^ (mask<<1 | carry); edges != 0 && n < len(edge); edges &= edges - 1 {
			edge[n] = base + bits.TrailingZeros64(edges)
			n++
		}
		carry = mask >> 63
	}
	fields := s.fields[:n/2]
	for k := range fields {
		fields[k] = line[edge[2*k]:edge[2*k+1]]
	}
	return fields
}

// nonBlanks sets bit k if text has a byte k that is not blank. It loads whole
// words, and so needs padding within the capacity of text.
func nonBlanks(text []byte) uint64 {
	const gather = 0x0002040810204081 // moves the top bits of all bytes to the top byte
	n := min(len(text), 64)
	var mask uint64
	for k := 0; k < n; k += 8 {
		word := Word(text, k)
		// Adding 0x80-c to a seven-bit byte sets its top bit if it is at least c.
		low := word & (0x7f * each)
		control := (low + (0x80-'\t')*each) &^ (low + (0x80-'\r'-1)*each)
		notSpace := (low ^ ' '*each) + 0x7f*each
		tops := (word | notSpace&^control) & (0x80 * each)
		mask |= (tops * gather >> 56) << (k & 63)
	}
	return mask & (1<<n - 1)
}
