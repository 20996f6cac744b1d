package mps

import (
	"bytes"
	"math"
	"math/big"
	"strconv"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/lp"
)

// infinity is how every reader lets an infinite value be written.
const infinity = 1e30

// appendValue spells v exactly, and within the field's width if that can be done.
func appendValue(dst []byte, v float64, fixed bool) []byte {
	if math.IsInf(v, 0) {
		v = math.Copysign(infinity, v)
	}
	start := len(dst)
	dst = emit.AppendNumber(dst, v)
	if fixed && len(dst)-start > valueWidth {
		return append(dst[:start], tersest(v)...)
	}
	return dst
}

// tersest returns the shortest exact spelling of a nonzero v, such as -.25 or 125e-9.
func tersest(v float64) []byte {
	size := math.Abs(v)
	best := bytes.TrimPrefix(strconv.AppendFloat(nil, size, 'f', -1, 64), []byte("0"))
	mantissa, power, _ := bytes.Cut(strconv.AppendFloat(nil, size, 'e', -1, 64), []byte("e"))
	exponent, _ := strconv.Atoi(string(power))
	digits := bytes.Replace(mantissa, []byte("."), nil, 1)
	for _, other := range [][]byte{
		withExponent(digits, exponent-len(digits)+1),
		withExponent(append([]byte("."), digits...), exponent+1),
	} {
		if len(other) < len(best) {
			best = other
		}
	}
	if v < 0 {
		return append([]byte("-"), best...)
	}
	return best
}

func withExponent(mantissa []byte, exponent int) []byte {
	return strconv.AppendInt(append(bytes.Clone(mantissa), 'e'), int64(exponent), 10)
}

// appendRange spells a range that leads from the right-hand side near exactly to
// the bound far: the one of fewest digits, or else the difference unrounded.
func appendRange(dst []byte, near, far float64, fixed bool) []byte {
	const float64Digits = 17
	difference := far - near
	for digits := range float64Digits {
		var room [32]byte
		rounded, _ := strconv.ParseFloat(string(strconv.AppendFloat(room[:0], difference, 'e', digits, 64)), 64)
		if near+rounded == far && math.Abs(rounded) < lp.InfiniteBound {
			return appendValue(dst, math.Abs(rounded), fixed)
		}
	}
	exact := new(big.Float).SetPrec(preciseBits).Sub(big.NewFloat(far), big.NewFloat(near))
	return exact.Abs(exact).Append(dst, 'e', preciseDigits)
}
