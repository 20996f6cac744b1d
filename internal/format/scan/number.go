package scan

import (
	"bytes"
	"math"
	"math/bits"
	"strconv"

	"github.com/parplex/parplex/internal/lp"
)

const (
	// maxDigits decimal digits always fit a uint64.
	maxDigits = 19
	// maxExactTen and maxExactFive are the highest powers of ten that a float64
	// holds exactly, and of five that a uint64 does.
	maxExactTen, maxExactFive = 22, 27
	// hugeExponent is beyond any that the digits of one line could make up for.
	hugeExponent = 2 * maxLine
)

var powersOfTen = [maxExactTen + 1]float64{
	1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11,
	1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22,
}

var wholePowersOfTen = [...]uint64{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}

var powersOfFive = func() (p [maxExactFive + 1]uint64) {
	p[0] = 1
	for k := 1; k < len(p); k++ {
		p[k] = 5 * p[k-1]
	}
	return p
}()

// Number returns the correctly rounded value of a word that is a decimal
// number, with E or D before any exponent, or a word for infinity. Either may
// have a sign. A number too large for a float64 is infinite. NaN is no number.
func Number(word []byte) (float64, bool) {
	if len(word) == 0 {
		return 0, false
	}
	// Signs come at random in a matrix, so they are handled without a branch.
	var signLength int
	var signBit uint64
	if word[0] == '-' {
		signBit = 1 << 63
	}
	if (word[0]-'+')&^2 == 0 {
		signLength = 1
	}
	word = word[signLength:]
	v, n := decimal(word, 'd')
	if n == 0 || n < len(word) {
		if !IsInfinity(word) {
			return 0, false
		}
		v = math.Inf(1)
	}
	return math.Float64frombits(math.Float64bits(v) | signBit), true
}

// IsInfinity reports whether a word without a sign spells infinity.
func IsInfinity(word []byte) bool {
	return Is(word, "inf") || Is(word, "infinity") || string(word) == "∞"
}

// Decimal returns the value and the length of the longest unsigned decimal
// number that text begins with, which is 0 if there is none. Only E marks an
// exponent, since a name may follow without a blank.
func Decimal(text []byte) (value float64, length int) { return decimal(text, 'e') }

// decimal is Decimal with a second letter that may mark the exponent.
func decimal(text []byte, mark byte) (value float64, length int) {
	mantissa, k := appendDigits(0, text, 0)
	digits, exponent := k, 0
	if k < len(text) && text[k] == '.' {
		mantissa, k = appendDigits(mantissa, text, k+1)
		exponent, digits = digits+1-k, k-1
	}
	if digits == 0 {
		return 0, 0
	}
	letter := k
	if k+1 < len(text) && (Lower(text[k]) == 'e' || Lower(text[k]) == mark) {
		written, n := writtenExponent(text[k:])
		exponent, k = exponent+written, k+n
	}
	if digits <= maxDigits || digits-leadingZeros(text[:letter]) <= maxDigits {
		// One operation on exact operands rounds correctly (Clinger, 1990).
		if mantissa <= 1<<53 && -maxExactTen <= exponent && exponent <= 0 {
			return float64(int64(mantissa)) / powersOfTen[-exponent], k
		}
		if -maxExactFive <= exponent && exponent <= maxExactFive {
			return scaleExactly(mantissa, exponent), k
		}
	}
	return parseSlowly(text[:k], letter), k
}

func appendDigits(mantissa uint64, text []byte, k int) (uint64, int) {
	for ; k+8 <= len(text); k += 8 {
		count, value := LeadingDigits(Word(text, k))
		if mantissa = mantissa*wholePowersOfTen[count] + value; count < 8 {
			return mantissa, k + count
		}
	}
	for ; k < len(text) && text[k]-'0' <= 9; k++ {
		mantissa = 10*mantissa + uint64(text[k]-'0')
	}
	return mantissa, k
}

func leadingZeros(mantissa []byte) int {
	zeros := 0
	for _, c := range mantissa {
		if c == '0' {
			zeros++
		} else if c != '.' {
			break
		}
	}
	return zeros
}

// writtenExponent reads the likes of "E-07", or returns the length 0.
func writtenExponent(text []byte) (exponent, length int) {
	first := 1
	if text[1] == '+' || text[1] == '-' {
		first = 2
	}
	k := first
	for ; k < len(text) && text[k]-'0' <= 9; k++ {
		exponent = min(10*exponent+int(text[k]-'0'), hugeExponent)
	}
	if k == first {
		return 0, 0
	}
	if text[1] == '-' {
		return -exponent, k
	}
	return exponent, k
}

// scaleExactly returns m·10^e = m·5^e·2^e. The product or quotient with 5^|e| is
// formed exactly in integers. Its leading 62 or 63 bits, with the last one set if
// anything nonzero follows, round to 53 bits just as the exact value does.
func scaleExactly(m uint64, e int) float64 {
	if m == 0 {
		return 0
	}
	five := powersOfFive[max(e, -e)]
	mShift, fiveShift := bits.LeadingZeros64(m), bits.LeadingZeros64(five)
	m, five = m<<mShift, five<<fiveShift
	var leading, rest uint64
	if e >= 0 {
		leading, rest = bits.Mul64(m, five)
		leading, rest = leading>>1, rest|leading&1
		e += 65 - mShift - fiveShift
	} else {
		leading, rest = bits.Div64(m>>2, m<<62, five)
		e += fiveShift - mShift - 62
	}
	if rest != 0 {
		leading |= 1
	}
	const bias, fractionBits = 1023, 52
	return float64(int64(leading)) * math.Float64frombits(uint64(e+bias)<<fractionBits)
}

// parseSlowly converts a well-formed number whose exponent letter, if it has
// one, is at the given offset.
func parseSlowly(number []byte, letter int) float64 {
	var room [32]byte
	text := append(room[:0], number...)
	if letter < len(text) {
		text[letter] = 'e'
	}
	v, _ := strconv.ParseFloat(string(text), 64) // on overflow it is infinite, as wanted
	return v
}

// Bound returns the bound that a number in a file stands for: an infinity from
// lp.InfiniteBound on, and zero for minus zero.
func Bound(v float64) float64 {
	if v == 0 {
		return 0
	}
	return lp.Bound(v)
}

// BadNumber returns the error for a word on the current line that is no number.
func (s *Scanner) BadNumber(word []byte) error { return s.Fail(WhyNoNumber(word)) }

// WhyNoNumber returns the likeliest cause that a word is no number, and its remedy.
func WhyNoNumber(word []byte) (cause, remedy string) {
	cause, remedy = "is not a number", "write it like 12, -0.5 or 1.5e-3"
	unsigned := bytes.TrimLeft(word, "+-")
	_, n := decimal(unsigned, 'd')
	switch tail := unsigned[n:]; {
	case len(unsigned) >= 3 && Is(unsigned[:3], "nan"):
		cause, remedy = "is NaN, not a number", "look for a missing value or a 0/0 in the program that wrote the file"
	case len(tail) > 1 && tail[0] == ',' && tail[1]-'0' <= 9:
		cause, remedy = "has a decimal comma or a thousands separator", "write a decimal point and no separators"
	case bytes.HasPrefix(word, []byte("−")) || bytes.HasPrefix(word, []byte("–")):
		cause, remedy = "begins with a typographic minus sign or dash", `write a plain "-"`
	case len(bytes.TrimRight(tail, "eEdD+-.")) == 0 && (n > 0 || len(unsigned) <= 1):
		cause, remedy = "is only part of a number", "complete it"
	}
	return Quote(word) + " " + cause, remedy
}
