package mps

import (
	"bytes"
	"math"
	"math/big"

	"github.com/parplex/parplex/internal/format/scan"
)

// entry is a row and a value, of which a record has up to two.
type entry struct {
	row   int32
	value float64
}

// entries reads the rest of a record: pairs of a row and a value, and perhaps
// a comment from a $ in the place of a row. It returns how many it found.
func (r *reader) entries(fields [][]byte, found *[2]entry) (int, error) {
	n := 0
	for ; len(fields) > 0; n, fields = n+1, fields[2:] {
		row := r.findRow(fields[0])
		if row < 0 && fields[0][0] == '$' {
			break
		}
		if n == len(found) || len(fields) == 1 {
			return 0, r.misshapen(nil, "a name and one or two pairs of a row and a value")
		}
		if row < 0 {
			return 0, r.s.Fail("row "+scan.Quote(fields[0])+" is unknown", "declare it in ROWS, or correct its spelling and case")
		}
		value, ok := scan.Number(fields[1])
		if !ok {
			return 0, r.s.BadNumber(fields[1])
		}
		found[n] = entry{int32(row), value}
	}
	return n, nil
}

// findRow returns the index of a row, or -1. Right-hand sides tend to come in the order
// of the rows, and the next name is in the cache where a slot of a large table is not.
func (r *reader) findRow(name []byte) int {
	i := r.nextRow
	if len(name) == 0 || !bytes.Equal(name, r.model.RowNames.Bytes(i)) {
		i = r.rowTable.Find(name)
	}
	r.nextRow = i + 1
	return i
}

// setChoice picks the first of the named sets in an RHS, RANGES or BOUNDS section.
type setChoice struct {
	first, current []byte
	begun, ignored bool
}

// uses reports whether a record of the named set counts. A blank name continues
// the set of the record before.
func (c *setChoice) uses(s *scan.Scanner, name []byte) bool {
	if !c.begun {
		c.first, c.current, c.begun = bytes.Clone(name), bytes.Clone(name), true
	}
	if len(name) > 0 && !bytes.Equal(name, c.current) {
		c.current = append(c.current[:0], name...)
		if c.ignored = !bytes.Equal(name, c.first); c.ignored {
			s.Warn("set %s is ignored, since only a section's first set, %s, is used", name, c.first)
		}
	}
	return !c.ignored
}

// rowValues holds the right-hand sides or the ranges.
type rowValues struct {
	sets   setChoice
	value  []float64          // NaN for a row that has none
	excess map[int32]*big.Rat // for the ledger
	// precise has the ranges that are written with more digits than a float64 holds.
	precise map[int32]*big.Float
}

func (v *rowValues) at(i int) (value scan.Figure, given bool) {
	if v.value == nil || math.IsNaN(v.value[i]) {
		return scan.Figure{}, false
	}
	return scan.Figure{Value: v.value[i], Excess: v.excess[int32(i)]}, true
}

// storage returns an empty list with room for so many rows, in the values' memory.
func (v *rowValues) storage(rows int) []float64 {
	if v.value == nil {
		return scan.Make[float64](rows)[:0]
	}
	return v.value[:0]
}

func (r *reader) rowValueRecord(v *rowValues, fields [][]byte) error {
	set, pairs := r.splitSetName(fields)
	var found [2]entry
	n, err := r.entries(pairs, &found)
	if err != nil {
		return err
	}
	if len(pairs) == 0 {
		return r.misshapen(fields, "a row and a value")
	}
	if n == 0 || !v.sets.uses(r.s, set) {
		return nil
	}
	if v.value == nil {
		v.value, v.excess = filled(len(r.rowKind), math.NaN()), map[int32]*big.Rat{}
	}
	for k, e := range found[:n] {
		if !math.IsNaN(v.value[e.row]) {
			r.s.Warn("row %s has a value in this section already, which this one replaces", pairs[2*k])
		}
		if v.value[e.row] = e.value; r.ledger != nil {
			v.excess[e.row] = r.ledger.Figure(pairs[2*k+1], e.value).Excess
		}
		if v == &r.ranges {
			v.keepPrecise(e.row, pairs[2*k+1])
		}
	}
	return nil
}

// splitSetName takes off the set's name, which a record has if its fields
// before any comment are odd in number.
func (r *reader) splitSetName(fields [][]byte) (set []byte, pairs [][]byte) {
	n := 1
	for n < len(fields) && (fields[n][0] != '$' || r.rowTable.Find(fields[n]) >= 0) {
		n++
	}
	if n%2 == 1 || len(fields[0]) == 0 {
		return fields[0], fields[1:]
	}
	// A set and a row, without their value, are not a row and a bad value.
	if _, ok := scan.Number(fields[1]); !ok && r.rowTable.Find(fields[1]) >= 0 {
		return fields[0], fields[1:]
	}
	return nil, fields
}

// Some pairs of bounds differ by no float64. The writer then gives the range
// preciseDigits digits, and the reader adds it to the right-hand side before
// rounding, in arithmetic of preciseBits bits.
const (
	preciseDigits = 36
	preciseBits   = 128
)

func (v *rowValues) keepPrecise(row int32, word []byte) {
	delete(v.precise, row)
	if len(word) < preciseDigits || len(word) > 2*preciseDigits || !isFiniteNonzero(v.value[row]) {
		return
	}
	width, _, err := big.ParseFloat(string(word), 10, preciseBits, big.ToNearestEven)
	if err != nil {
		return // a D exponent: the rounded range serves
	}
	if v.precise == nil {
		v.precise = map[int32]*big.Float{}
	}
	v.precise[row] = width.Abs(width)
}

func isFiniteNonzero(v float64) bool { return v != 0 && !math.IsInf(v, 0) }

// farSide returns rhs + side·width for row i, where side is 1 or -1.
func (v *rowValues) farSide(i int, rhs, side, width float64) float64 {
	precise := v.precise[int32(i)]
	if precise == nil {
		return rhs + side*width
	}
	sum := new(big.Float).SetPrec(preciseBits).Mul(precise, big.NewFloat(side))
	far, _ := sum.Add(sum, big.NewFloat(rhs)).Float64()
	return far
}

func filled(n int, value float64) []float64 {
	list := scan.Make[float64](n)
	for k := range list {
		list[k] = value
	}
	return list
}
