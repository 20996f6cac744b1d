package mps

import (
	"bytes"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/format/shape"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
	"github.com/parplex/parplex/internal/wide"
)

// A model that looks set to be wide or dense leaves the sparse matrix block by
// block. That only saves memory and time: if the guess is wrong, or a column turns
// out to have more entries elsewhere, the columns go back. If the scanner has
// shelves, a model of any shape leaves for one, and counts as wide.

const (
	// A matrix that has begun dense is given up below one entry in so many.
	stillDenseOneIn = 3
	// foresightMargin is the room for more columns than foreseen, and laterSlab
	// the share by which a dense matrix grows when that was not enough.
	foresightMargin, laterSlab = 1.1, 0.25
)

// spill holds the finished columns of a wide or a dense model.
type spill struct {
	tidier
	rows, cols int
	nonzeros   int64

	builder *wide.Builder // nil for a dense model
	slabs   [][]float64   // of whole columns
	cost    []float64

	lastRows   []int32 // scratch for the column that may yet go on
	lastValues []float64
}

// entryGrowth sizes the sparse matrix, which stays short while columns spill.
func (r *reader) entryGrowth() scan.Growth {
	if r.spill != nil {
		return r.s.Unforeseen()
	}
	return r.growth
}

// spillColumns moves out all columns but the last, if the model calls for that.
func (r *reader) spillColumns() error {
	a := &r.model.A
	if a.Cols < 2 {
		return nil
	}
	if r.spill == nil {
		if r.spill = r.newSpill(); r.spill == nil {
			return nil
		}
	}
	if r.spill.isTooSparse(a) {
		return r.giveUpSpill()
	}
	s := r.spill
	rows, values := a.Column(a.Cols - 1)
	s.lastRows, s.lastValues = append(s.lastRows[:0], rows...), append(s.lastValues[:0], values...)
	a.Cols--
	if err := r.moveColumns(); err != nil {
		return err
	}
	a.Index, a.Value = append(a.Index, s.lastRows...), append(a.Value, s.lastValues...)
	a.EndColumn()
	return nil
}

// newSpill returns nil if the model looks general. It does so too if there are
// several N rows, since a later OBJNAME could choose another objective.
func (r *reader) newSpill() *spill {
	a := &r.model.A
	whole := float64(a.Start[a.Cols-1])
	if r.freeRows > 1 || whole == 0 {
		return nil
	}
	rows, nonzeros := a.Rows-r.freeRows, float64(a.Nonzeros())*r.growth.Foreseen()
	cols := float64(a.Cols-1) * nonzeros / whole
	foreseen := shape.Of(rows, int64(cols), int64(nonzeros-cols*float64(r.freeRows)))
	if r.s.Shelves() != nil && rows > 0 {
		foreseen = lp.Wide
	}
	if foreseen == lp.General || foreseen == lp.Dense && r.notDense {
		return nil
	}
	s := &spill{tidier: r.newTidier(bytes.IndexByte(r.rowKind, 'n')), rows: rows}
	if foreseen == lp.Wide {
		s.builder = r.s.Shelves().NewBuilder(rows)
		numberNames(&r.model.ColNames)
	} else {
		s.addSlab(foresightMargin * cols)
	}
	return s
}

// isTooSparse reports whether more columns would make a dense matrix mostly zeros.
func (s *spill) isTooSparse(more *sparse.Matrix) bool {
	return s.builder == nil && stillDenseOneIn*(s.nonzeros+int64(more.Nonzeros())) < int64(s.rows)*int64(s.cols+more.Cols-1)
}

// moveColumns empties the sparse matrix into the spill.
func (r *reader) moveColumns() error {
	s, a := r.spill, &r.model.A
	if s.builder != nil {
		s.cost = s.cost[:0]
	}
	s.cost = append(s.cost, make([]float64, a.Cols)...)
	cost := s.cost[len(s.cost)-a.Cols:]
	clear(s.after)
	if err := s.tidy(a, cost, s.cols); err != nil {
		return err
	}
	for j := range a.Cols {
		if rows, values := a.Column(j); s.builder != nil {
			s.builder.Add(cost[j], 0, math.Inf(1), rows, values)
		} else {
			s.addDense(rows, values)
		}
		s.cols++
	}
	s.nonzeros += int64(a.Nonzeros())
	a.Reset(a.Rows)
	return nil
}

func (s *spill) addSlab(cols float64) {
	cols = min(cols, scan.MaxCount/float64(1+s.rows))
	s.slabs = append(s.slabs, scan.Make[float64](s.rows * (1 + int(cols)))[:0])
}

func (s *spill) addDense(rows []int32, values []float64) {
	if slab := s.slabs[len(s.slabs)-1]; len(slab) == cap(slab) {
		s.addSlab(laterSlab * float64(s.cols))
	}
	slab := &s.slabs[len(s.slabs)-1]
	column := (*slab)[len(*slab):][:s.rows]
	for k, i := range rows {
		column[i] = values[k]
	}
	*slab = (*slab)[:len(*slab)+s.rows]
}

// adoptSpill makes the spilled columns those of the model.
func (r *reader) adoptSpill() {
	s, m := r.spill, &r.model
	if r.spill = nil; s.builder != nil {
		m.SetWide(s.builder.Finish())
		return
	}
	m.A, m.Dense, m.Cost = sparse.Matrix{Rows: s.rows, Cols: s.cols}, s.slabs[0], s.cost
	if len(s.slabs) > 1 {
		m.Dense = scan.Make[float64](s.rows * s.cols)[:0]
		for _, slab := range s.slabs {
			m.Dense = append(m.Dense, slab...)
		}
	}
	r.setDefaultBounds()
}

// closeSpill spills the last columns, and reports whether the shape was right.
func (r *reader) closeSpill() (right bool, err error) {
	s := r.spill
	if s.isTooSparse(&r.model.A) {
		return true, r.giveUpSpill()
	}
	if err := r.moveColumns(); err != nil {
		return false, err
	}
	r.adoptSpill()
	return r.s.Shelves() != nil || r.model.Shape() == shape.Of(s.rows, int64(s.cols), s.nonzeros), nil
}

// giveUpSpill puts the spilled columns back before those that have not left.
func (r *reader) giveUpSpill() error {
	rest, a := r.model.A, &r.model.A
	r.notDense = true
	r.adoptSpill()
	if err := r.makeGeneral(); err != nil {
		return err
	}
	for j := range rest.Cols {
		rows, values := rest.Column(j)
		a.Index, a.Value = append(a.Index, rows...), append(a.Value, values...)
		a.EndColumn()
	}
	return r.s.CheckCount(int64(a.Nonzeros()), "nonzeros")
}

// makeGeneral returns a wide or dense model to the form in which the file states it.
func (r *reader) makeGeneral() error {
	m := &r.model
	if m.Shape() == lp.General {
		return nil
	}
	entries := m.Nonzeros() + int64(m.Cols())
	if err := r.s.CheckCount(entries, "nonzeros"); err != nil {
		return err
	}
	a := sparse.NewMatrix(len(r.rowKind), m.Cols(), int(entries))
	lower, upper := make([]float64, m.Cols()), make([]float64, m.Cols())
	objective := int32(slices.Index(r.rowKind, 'n'))
	for j, c := range m.Columns() {
		if c.Cost != 0 {
			a.Push(objective, c.Cost)
		}
		for k, i := range c.Rows {
			if 0 <= objective && objective <= i {
				i++
			}
			a.Push(i, c.Values[k])
		}
		a.EndColumn()
		lower[j], upper[j] = c.Lower, c.Upper
	}
	m.A, m.Wide, m.Dense, m.ColLower, m.ColUpper = a, nil, nil, lower, upper
	return r.spellNames()
}
