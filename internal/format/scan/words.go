package scan

import (
	"encoding/binary"
	"math"
	"math/bits"
)

// The functions here look at eight bytes at once, and so spare a branch on each.
// Their text is a block, which ends in LF and has padding within its capacity.

// each has a one in every byte.
const each = 0x0101010101010101

// Word returns the eight bytes from an offset, with the first one lowest.
func Word(text []byte, at int) uint64 { return binary.LittleEndian.Uint64(text[at : at+8]) }

// EndOfWord returns the offset of the next space or control character.
func EndOfWord(text []byte, at int) int {
	for ; ; at += 8 {
		word := Word(text, at)
		if below := (word - (' '+1)*each) &^ word & (0x80 * each); below != 0 {
			return at + bits.TrailingZeros64(below)>>3
		}
	}
}

// SkipBlanks returns the offset of the next byte that is no space, tab or CR.
func SkipBlanks(text []byte, at int) int {
	for {
		at += bits.TrailingZeros64(Word(text, at)^' '*each) >> 3
		if c := text[at]; c > ' ' || c != ' ' && c != '\t' && c != '\r' {
			return at
		}
		at++
	}
}

// LeadingDigits returns the number of digits that a Word begins with, and their value.
func LeadingDigits(word uint64) (count int, value uint64) {
	word ^= '0' * each
	// Adding 0x76 to a byte of 10 to 127 sets its top bit.
	count = bits.TrailingZeros64((word+0x76*each|word)&(0x80*each)) >> 3
	// With zeros shifted in before the digits, neighbours merge into 2, 4 and 8 digits.
	word <<= uint(64 - 8*count)
	word = word * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	word = word * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return count, word * (10000<<32 + 1) >> 32
}

// NumberAt is Number for the word at an offset, whose end it returns too.
func NumberAt(text []byte, from int) (value float64, end int, ok bool) {
	var sign uint64
	if text[from] == '-' {
		sign = 1
	}
	at := from + int(sign)
	digits, mantissa := LeadingDigits(Word(text, at))
	decimals := 0
	if at += digits; text[at] == '.' {
		at++
		for count := 8; count == 8; at, decimals = at+count, decimals+count {
			var more uint64
			count, more = LeadingDigits(Word(text, at))
			mantissa = mantissa*wholePowersOfTen[count] + more
		}
	}
	switch digits += decimals; {
	case text[at] > ' ' || digits == 0 || digits > maxDigits:
		end = EndOfWord(text, at)
		value, ok = Number(text[from:end])
		return value, end, ok
	case mantissa <= 1<<53:
		value = float64(int64(mantissa)) / powersOfTen[decimals]
	default:
		value = scaleExactly(mantissa, -decimals)
	}
	return math.Float64frombits(math.Float64bits(value) | sign<<63), at, true
}
