package mps

import (
	"math"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

// Core is a model of the general shape, with what else the other files of an SMPS
// model may refer to.
type Core struct {
	lp.Model
	// Sides has each row's bounds as the file states them.
	Sides []Side
	// FreeRows gives for the name of each N row the number of constraints before it.
	FreeRows map[string]int
	// RHSSet and RangeSet are the names of the sets in use, which may be empty.
	RHSSet, RangeSet []byte
}

// Side is a row's type, right-hand side and range.
type Side struct {
	kind byte
	RHS  float64
	// Range is infinite for an inequality without one, and 0 for such an equation.
	Range float64
}

// Bounds returns the bounds of the row.
func (s Side) Bounds() (lower, upper float64) {
	rhs, width := scan.Bound(s.RHS), math.Abs(lp.Bound(s.Range))
	direction := towardsFarSide(s.kind, s.Range)
	far := direction * width
	if !math.IsInf(width, 0) {
		far = scan.Bound(rhs + far)
	}
	if direction < 0 {
		return far, rhs
	}
	return rhs, far
}

// ReadCore reads the core file of an SMPS model.
func ReadCore(s *scan.Scanner) (*Core, error) {
	codePage := s.CodePage()
	r := &reader{s: s, threads: 1}
	if err := r.lines(); err != nil {
		return nil, err
	}
	core := &Core{FreeRows: map[string]int{}, RHSSet: codePage.Decode(r.rhs.sets.first), RangeSet: codePage.Decode(r.ranges.sets.first)}
	for i, kind := range r.rowKind {
		if kind == 'n' {
			core.FreeRows[string(codePage.Decode(r.model.RowNames.Bytes(i)))] = len(core.Sides)
			continue
		}
		rhs, _ := r.rhs.at(i)
		core.Sides = append(core.Sides, Side{kind, rhs.Value, r.rangeOf(i).Value})
	}
	if err := r.spellNames(); err != nil {
		return nil, err
	}
	m, err := r.finish()
	if err != nil {
		return nil, err
	}
	core.Model, core.Problem = *m, *m.General()
	return core, s.DecodeNames(&core.Model, codePage)
}
