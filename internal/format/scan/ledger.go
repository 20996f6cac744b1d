package scan

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
	"math/big"

	"github.com/parplex/parplex/internal/lp"
)

// maxExactLength is the longest number that a Ledger takes: a float64 written out
// in full is shorter.
const maxExactLength = 2000

// Figure is a number of a file, or a sum of such. Exactly, it is the shortest
// decimal of Value, plus Excess. That is nil for zero, and without a Ledger.
type Figure struct {
	Value  float64
	Excess *big.Rat
}

// Times returns f times a sign, which is 1 or -1.
func (f Figure) Times(sign float64) Figure {
	if f.Value *= sign; f.Excess != nil && sign < 0 {
		f.Excess = new(big.Rat).Neg(f.Excess)
	}
	return f
}

// Bound is the function Bound for a Figure.
func (f Figure) Bound() Figure { return Figure{Bound(f.Value), f.Excess} }

// Compare orders two figures exactly.
func (f Figure) Compare(g Figure) int {
	if f.Excess == nil && g.Excess == nil || math.IsInf(f.Value-g.Value, 0) {
		return cmp.Compare(f.Value, g.Value)
	}
	return f.exact().Cmp(g.exact())
}

func (f Figure) exact() *big.Rat {
	r := lp.Shortest(f.Value)
	if f.Excess != nil {
		r.Add(r, f.Excess)
	}
	return r
}

// figureOf returns the Figure with the given value that is exactly r.
func figureOf(value float64, r *big.Rat) Figure {
	if r.Sub(r, lp.Shortest(value)).Sign() == 0 {
		r = nil
	}
	return Figure{value, r}
}

// Ledger keeps what a reader's float64s lose, for a check in exact arithmetic. A
// nil Ledger keeps nothing, and its arithmetic is that of float64.
type Ledger struct {
	s      *Scanner
	excess map[lp.Cell]*big.Rat
	err    error
	sealed *lp.Decimals
}

// KeepDecimals gives the scanner a Ledger.
func (s *Scanner) KeepDecimals() { s.ledger = &Ledger{s: s, excess: map[lp.Cell]*big.Rat{}} }

// Ledger returns the scanner's Ledger, or nil.
func (s *Scanner) Ledger() *Ledger { return s.ledger }

// Decimals returns what a reader has sealed in the Ledger, or nil. It warns if the
// format's reader has not kept the Ledger that was asked for.
func (s *Scanner) Decimals() *lp.Decimals {
	if s.ledger == nil {
		return nil
	}
	if s.ledger.sealed == nil {
		s.WarnAt(0, "in this format a number of more than 15 digits counts as the shortest decimal of its float64")
	}
	return s.ledger.sealed
}

// Figure returns the number that a word on the current line spells, given its value.
func (l *Ledger) Figure(word []byte, value float64) Figure {
	if l == nil {
		return Figure{Value: value}
	}
	return l.parse(word, value)
}

func (l *Ledger) parse(word []byte, value float64) Figure {
	const alwaysShortest, leastNormal = 15, 0x1p-1022
	if math.IsInf(value, 0) || len(word) <= alwaysShortest && math.Abs(value) >= leastNormal {
		return Figure{Value: value}
	}
	word = bytes.ReplaceAll(bytes.ToLower(word), []byte("d"), []byte("e"))
	digits, _, _ := bytes.Cut(word, []byte("e"))
	switch {
	case !bytes.ContainsAny(digits, "123456789"):
	case value == 0:
		l.refuse(Quote(word)+" is too small for a float64, and is solved as 0", "write 0, or scale the model")
	case len(word) > maxExactLength:
		l.refuse(fmt.Sprintf("a number has more than %d characters, which is the limit", maxExactLength), "round it")
	default:
		r, _ := new(big.Rat).SetString(string(word))
		return figureOf(value, r)
	}
	return Figure{Value: value}
}

// Sum returns a + b.
func (l *Ledger) Sum(a, b Figure) Figure { return l.RoundedSum(a, b, a.Value+b.Value) }

// RoundedSum returns a + b with the given value.
func (l *Ledger) RoundedSum(a, b Figure, value float64) Figure {
	if l == nil {
		return Figure{Value: value}
	}
	return exactSum(a, b, value)
}

func exactSum(a, b Figure, value float64) Figure {
	if !(max(math.Abs(a.Value), math.Abs(b.Value), math.Abs(value)) <= math.MaxFloat64) {
		return Figure{Value: value}
	}
	r := a.exact()
	return figureOf(value, r.Add(r, b.exact()))
}

// Put records the number at a place of the problem, and returns its value.
func (l *Ledger) Put(row, col int, f Figure) float64 {
	if l != nil {
		l.put(lp.Cell{Row: int32(row), Col: int32(col)}, f)
	}
	return f.Value
}

func (l *Ledger) put(at lp.Cell, f Figure) {
	if delete(l.excess, at); f.Excess != nil && !math.IsInf(f.Value, 0) {
		l.excess[at] = f.Excess
	}
}

// Take removes the number at a place, and returns it with the given value.
func (l *Ledger) Take(row, col int, value float64) Figure {
	if l == nil {
		return Figure{Value: value}
	}
	at := lp.Cell{Row: int32(row), Col: int32(col)}
	defer delete(l.excess, at)
	return Figure{value, l.excess[at]}
}

// refuse makes Seal fail, for a cause on the current line.
func (l *Ledger) refuse(cause, remedy string) {
	if l.err == nil {
		l.err = l.s.Fail("the model cannot be checked exactly: "+cause, remedy)
	}
}

// Seal closes the ledger of a problem that has been read.
func (l *Ledger) Seal(p *lp.Problem) error {
	if l == nil {
		return nil
	}
	for at := range l.excess {
		if int(at.Col) >= p.Cols() {
			l.refuse("a column that is folded into its row differs from a stand-in only in its last digits", "rename it")
		}
	}
	l.sealed = lp.NewDecimals(p, l.excess)
	return l.err
}
