package step

import "math/bits"

// PackedBasis is a basis in two bits a variable, for keeping many. Its first half
// marks the basic variables, and its second those at their upper bound.
type PackedBasis []uint64

// PackedWords returns the length of a PackedBasis for so many columns and logicals.
func PackedWords(variables int) int { return 2 * ((variables + 63) / 64) }

func (b PackedBasis) halves() (basic, atUpper []uint64) { return b[:len(b)/2], b[len(b)/2:] }

// IsBasic reports whether variable j is basic.
func (b PackedBasis) IsBasic(j int) bool { return b[j/64]>>(j%64)&1 != 0 }

// IsAtUpper reports whether variable j is nonbasic at its upper bound.
func (b PackedBasis) IsAtUpper(j int) bool { return b[len(b)/2:].IsBasic(j) }

// AppendBasic appends the basic variables to a list, in rising order.
func (b PackedBasis) AppendBasic(list []int32) []int32 {
	basic, _ := b.halves()
	for k, word := range basic {
		for ; word != 0; word &= word - 1 {
			list = append(list, int32(64*k+bits.TrailingZeros64(word)))
		}
	}
	return list
}

// Pack writes the present basis to b.
func (s *State) Pack(b PackedBasis) {
	basic, atUpper := b.halves()
	clear(basic)
	for _, j := range s.Basic {
		basic[j>>6] |= 1 << (j & 63)
	}
	for k := range atUpper {
		var word uint64
		for bit, move := range s.Move[64*k : min(64*k+64, len(s.Move))] {
			word |= uint64(uint8(move)>>7) << (bit & 63)
		}
		atUpper[k] = word
	}
}

// Unpack rereads the problem's costs and bounds and moves to a basis, with its
// variables in rising order. Nothing of an earlier run has a bearing on the next.
func (s *State) Unpack(b PackedBasis) {
	s.restoreCosts()
	s.loadBounds()
	s.Free = s.Free[:0]
	for j := range s.Variables() {
		s.Place(j, b.IsAtUpper(int(j)))
	}
	s.Basic = b.AppendBasic(s.Basic[:0])
	for _, j := range s.Basic {
		s.markBasic(j)
	}
}
