package lp

import (
	"cmp"
	"slices"

	"github.com/parplex/parplex/internal/sparse"
)

// ScenarioReader spells out scenarios in any order, into storage that it reuses.
// Any number of readers may run at once.
type ScenarioReader struct {
	stages *Stages
	// current takes each part from the template if the scenario leaves it alone, and else from own.
	current, own Recourse
	pattern      int // that of current, or -1
}

// Reader returns a reader of the scenarios.
func (t *Stages) Reader() *ScenarioReader { return &ScenarioReader{stages: t, pattern: -1} }

// Read returns scenario s, with unweighted costs. It is valid until the next, and
// its arrays must not be changed. After a scenario of the same pattern it costs as
// much as the changes are many, and one copy of each matrix that has any.
func (r *ScenarioReader) Read(s int) *Recourse {
	t, template := r.stages, r.stages.Template(s)
	newPattern := r.pattern != t.Scenarios[s].Pattern
	if newPattern {
		r.current, r.pattern = *template, t.Scenarios[s].Pattern
	}
	for part := range partCount {
		places, values := t.Changes(s, part)
		switch {
		case len(places) == 0:
		case part >= PartW:
			copyChanged(r.own.matrix(part), template.matrix(part), places, values)
			*r.current.matrix(part) = *r.own.matrix(part)
		default:
			vector := r.own.vector(part)
			if newPattern {
				*vector = append((*vector)[:0], *template.vector(part)...)
				*r.current.vector(part) = *vector
			}
			t.overwrite(*vector, s, part)
		}
	}
	return &r.current
}

// copyChanged makes dst the matrix src with the values at the places.
func copyChanged(dst, src *sparse.Matrix, places []Place, values []float64) {
	dst.Reset(src.Rows)
	for j := range src.Cols {
		n := leading(places, j)
		pushChanged(dst, src, j, places[:n], values[:n])
		dst.EndColumn()
		places, values = places[n:], values[n:]
	}
}

// leading counts the places at the front that are in column j.
func leading(places []Place, j int) (n int) {
	for n < len(places) && int(places[n].Col) == j {
		n++
	}
	return n
}

// pushChanged pushes column j of src, with the values at the places, which are all in it.
func pushChanged(dst, src *sparse.Matrix, j int, places []Place, values []float64) {
	rows, entries := src.Column(j)
	if len(places) == 0 {
		dst.Index, dst.Value = append(dst.Index, rows...), append(dst.Value, entries...)
		return
	}
	for k, i := range rows {
		if _, replaced := slices.BinarySearchFunc(places, i, func(p Place, i int32) int { return cmp.Compare(p.Row, i) }); !replaced {
			dst.Push(i, entries[k])
		}
	}
	for k, place := range places {
		if values[k] != 0 {
			dst.Push(place.Row, values[k])
		}
	}
}

// changesIn returns the changes of scenario s to column j of a part.
func (t *Stages) changesIn(s int, part Part, j int) ([]Place, []float64) {
	places, values := t.Changes(s, part)
	from, _ := slices.BinarySearchFunc(places, j, func(p Place, j int) int { return cmp.Compare(int(p.Col), j) })
	to := from + leading(places[from:], j)
	return places[from:to], values[from:to]
}

// colNumber returns the cost or a bound of column j of scenario s.
func (t *Stages) colNumber(s int, part Part, j int) float64 {
	if _, values := t.changesIn(s, part, j); len(values) > 0 {
		return values[0]
	}
	return (*t.Template(s).vector(part))[j]
}

// colBounds returns the bounds of column j of the extensive form.
func (t *Stages) colBounds(j int) (lower, upper float64) {
	s := t.scenarioOfCol(j)
	if s < 0 {
		return t.First.ColLower[j], t.First.ColUpper[j]
	}
	if j -= t.ColStart[s]; !t.Varies(s, PartColLower, PartColUpper) {
		template := t.Template(s)
		return template.ColLower[j], template.ColUpper[j]
	}
	return t.colNumber(s, PartColLower, j), t.colNumber(s, PartColUpper, j)
}

// stageColumns reads the columns of the extensive form.
type stageColumns struct {
	scenario int // that of the last column, where the next is likely to be
	// plain is its template, if it has all that template's columns as they are.
	plain   *Recourse
	entries sparse.Matrix // only its Index and Value
}

func (r *stageColumns) read(t *Stages, j int, c *Column) {
	r.entries.Index, r.entries.Value = r.entries.Index[:0], r.entries.Value[:0]
	if j < t.First.Cols() {
		c.Cost, c.Lower, c.Upper = t.First.Cost[j], t.First.ColLower[j], t.First.ColUpper[j]
		pushChanged(&r.entries, &t.First.A, j, nil, nil)
		for s := range t.Scenarios {
			r.push(t, s, PartT, j)
		}
		c.Rows, c.Values = r.entries.Index, r.entries.Value
		return
	}
	if r.plain == nil || j < t.ColStart[r.scenario] || j >= t.ColStart[r.scenario+1] {
		r.turnTo(t, t.scenarioOfCol(j))
	}
	s := r.scenario
	j -= t.ColStart[s]
	if r.plain == nil {
		c.Cost, c.Lower, c.Upper = t.colNumber(s, PartCost, j), t.colNumber(s, PartColLower, j), t.colNumber(s, PartColUpper, j)
		r.push(t, s, PartW, j)
		c.Values = r.entries.Value
	} else {
		c.Cost, c.Lower, c.Upper = r.plain.Cost[j], r.plain.ColLower[j], r.plain.ColUpper[j]
		c.Rows, c.Values = r.plain.A.Column(j)
		for _, i := range c.Rows {
			r.entries.Index = append(r.entries.Index, i+int32(t.RowStart[s]))
		}
	}
	c.Cost, c.Rows = t.Scenarios[s].Probability*c.Cost, r.entries.Index
}

func (r *stageColumns) turnTo(t *Stages, s int) {
	r.scenario, r.plain = s, nil
	if !t.Varies(s, PartCost, PartColUpper) && !t.Varies(s, PartW, PartW) {
		r.plain = t.Template(s)
	}
}

// push adds column j of a matrix of scenario s, in the rows of the extensive form.
func (r *stageColumns) push(t *Stages, s int, part Part, j int) {
	from := len(r.entries.Index)
	places, values := t.changesIn(s, part, j)
	pushChanged(&r.entries, t.Template(s).matrix(part), j, places, values)
	for k := from; k < len(r.entries.Index); k++ {
		r.entries.Index[k] += int32(t.RowStart[s])
	}
}

// nonzeros returns the number of entries in the extensive form.
func (t *Stages) nonzeros() int64 {
	count, reader := int64(t.First.A.Nonzeros()), t.Reader()
	for s := range t.Scenarios {
		r := t.Template(s)
		if t.Varies(s, PartW, PartT) {
			r = reader.Read(s)
		}
		count += int64(r.A.Nonzeros() + r.T.Nonzeros())
	}
	return count
}
