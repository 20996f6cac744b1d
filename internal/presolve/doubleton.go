package presolve

import "math"

// doubleton is an equation a·x + b·z = β whose column x passed its bounds on to
// z, which made x implied free, and was then substituted.
type doubleton struct {
	row, gone, kept int32
	tightening
	goneValue, keptValue float64
}

// minDoubletonPivot is the least |a/b|. An error in z reaches x multiplied by b/a.
const minDoubletonPivot = 1e-3

// removeDoubletonEquation eliminates the shorter of equation i's two columns,
// or the other if its entry is too small.
func (w *workspace) removeDoubletonEquation(i int32) {
	positions := w.a.row(i)
	gone, kept := w.a.entries[positions[0]], w.a.entries[positions[1]]
	goneCount, keptCount := w.a.colCount(gone.col), w.a.colCount(kept.col)
	if keptCount < goneCount || keptCount == goneCount && math.Abs(kept.value) > math.Abs(gone.value) {
		gone, kept = kept, gone
	}
	if math.Abs(gone.value) < minDoubletonPivot*math.Abs(kept.value) {
		gone, kept = kept, gone
	}
	if w.cols[gone.col].isPoint() || w.cols[kept.col].isPoint() || !w.canSubstitute(gone) {
		return
	}
	allowed := w.rows[i].plus(w.cols[gone.col].times(-gone.value))
	bounds, t := w.tighten(w.cols[kept.col].interval, allowed, kept.value, i)
	push(&w.undo, doubletonRule, &w.undo.doubletons, doubleton{i, gone.col, kept.col, t, gone.value, kept.value})
	w.tightenColumn(kept.col, bounds)
	w.substitute(gone)
}

// undo follows that of the substitution, which left x basic. If a bound from x
// binds z, the two swap, and the equation's dual takes up z's reduced cost.
func (d *doubleton) undo(p *point) {
	if !d.binds(&p.col.status[d.kept], p.col.dual[d.kept]) {
		return
	}
	step := p.col.dual[d.kept] / d.keptValue
	p.row.dual[d.row] += step
	p.col.dual[d.gone] = -d.goneValue * step
	p.col.status[d.gone] = scaledStatus(p.col.status[d.kept], -d.goneValue/d.keptValue)
	p.col.makeBasic(d.kept)
}
