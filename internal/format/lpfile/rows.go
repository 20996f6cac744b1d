package lpfile

import (
	"math"

	"github.com/parplex/parplex/internal/format/scan"
)

// interval is the bounds of a row or a column.
type interval struct{ lower, upper float64 }

// restrict sets the sides that "x relation v" states, and reports whether x can
// still be finite.
func (b *interval) restrict(relation sense, v float64) bool {
	v = scan.Bound(v)
	if relation != atMost {
		b.lower = v
	}
	if relation != atLeast {
		b.upper = v
	}
	return b.lower < math.Inf(1) && b.upper > math.Inf(-1)
}

func (r *reader) infiniteSide(t *token) error {
	return r.fail(t, "no finite value can meet this infinite side", "check its sign; from 1e20 on, a value means infinity")
}

// row reads [name:] followed by one of
//
//	expression relation constant
//	constant relation expression [relation constant]
func (r *reader) row() error {
	first := r.peek(0)
	// Unnamed and in mid-line, this may be the rest of the last right-hand side.
	suspect, line := first.line == r.takenLine && len(r.model.RowLower) > 0, first.line
	var name []byte
	if r.atLabel(0) {
		name, suspect = first.text, false
		r.skip(2)
	}
	if err := r.s.Unforeseen().AppendName(&r.model.RowNames, name); err != nil {
		return err
	}
	if r.atLabel(0) && r.peek(2).kind == colon {
		return r.refuse(r.peek(0), "special ordered sets (SOS)")
	}
	if suspect {
		r.suspect = append(r.suspect[:0], r.around(first)...)
	}
	left, err := r.leftSide()
	if err != nil {
		return err
	}
	if t := r.peek(0); suspect && left.hasColumns && (t.kind != relation || t.line != line) {
		return r.columnOnTheRight(&token{line: line, context: r.suspect})
	}
	bounds, err := r.rowBounds(left)
	if err != nil {
		return err
	}
	m := &r.model
	m.RowLower, m.RowUpper = append(m.RowLower, bounds.lower), append(m.RowUpper, bounds.upper)
	r.byRow.EndColumn()
	return nil
}

func (r *reader) columnOnTheRight(t *token) error {
	return r.fail(t, "the right-hand side is not a constant", "complete the number, or move all columns to the left")
}

func (r *reader) leftSide() (sum, error) {
	if r.atInfinity() && (r.peek(1).kind == relation || r.peek(0).kind == sign && r.peek(2).kind == relation) {
		v, err := r.value()
		return sum{constant: v, terms: 1}, err
	}
	return r.expression(false)
}

func (r *reader) rowBounds(left sum) (interval, error) {
	bounds := interval{math.Inf(-1), math.Inf(1)}
	t := r.take()
	if t.kind != relation {
		return bounds, r.unexpected(t, "+, - or a relation")
	}
	first := t.sense
	if left.hasColumns || left.terms == 0 || r.atInfinity() {
		return bounds, r.rightSide(&bounds, first, left.constant)
	}
	middle, err := r.expression(true)
	if err != nil {
		return bounds, err
	}
	next := r.peek(0)
	switch {
	case middle.terms == 0:
		return bounds, r.unexpected(next, "a number or a column")
	case !middle.hasColumns && next.kind != relation:
		if !bounds.restrict(first, middle.constant-left.constant) {
			return bounds, r.infiniteSide(r.taken())
		}
		return bounds, nil
	case !bounds.restrict(first.flipped(), left.constant-middle.constant):
		return bounds, r.infiniteSide(r.taken())
	case next.kind != relation:
		return bounds, nil
	case next.sense != first || first == equal:
		return bounds, r.mixedRelations(next)
	}
	r.take()
	return bounds, r.rightSide(&bounds, first, middle.constant)
}

func (r *reader) mixedRelations(t *token) error {
	return r.fail(t, "the two relations do not point the same way", "write them as in 1 <= x <= 2")
}

// rightSide reads a sum of constants, and restricts the row by it less the
// constant on the left.
func (r *reader) rightSide(bounds *interval, relation sense, left float64) error {
	right, err := r.value()
	for err == nil && r.atFurtherConstant() {
		var more float64
		more, err = r.value()
		right += more
	}
	if err == nil && !bounds.restrict(relation, right-left) {
		return r.infiniteSide(r.taken())
	}
	return err
}

// atFurtherConstant reports whether the line goes on with a signed number that
// does not begin the next row.
func (r *reader) atFurtherConstant() bool {
	if t := r.peek(0); t.kind != sign || t.startsLine || r.peek(1).kind != number {
		return false
	}
	next := r.peek(2)
	return next.startsLine || next.kind != relation && next.kind != times && !r.atColumn(2)
}

// bound reads "column free", or [value relation] column [relation value].
func (r *reader) bound() error {
	var before float64
	var first sense
	hasBefore := r.peek(0).kind != word || r.atInfinity()
	if hasBefore {
		var err error
		if before, err = r.value(); err != nil {
			return err
		}
		t := r.take()
		if t.kind != relation {
			return r.unexpected(t, "a relation")
		}
		first = t.sense
	}
	t := r.take()
	if t.kind != word {
		return r.unexpected(t, "a column's name")
	}
	j, err := r.column(t)
	if err != nil {
		return err
	}
	m := &r.model
	bounds := interval{m.ColLower[j], m.ColUpper[j]}
	switch next := r.peek(0); {
	case hasBefore && !bounds.restrict(first.flipped(), before):
		return r.infiniteSide(t)
	case hasBefore && next.kind == relation && (next.sense != first || first == equal):
		return r.mixedRelations(next)
	case next.kind == relation:
		err = r.rightSide(&bounds, r.take().sense, 0)
	case hasBefore:
	case scan.Is(next.text, "free"):
		r.take()
		bounds = interval{math.Inf(-1), math.Inf(1)}
	default:
		return r.unexpected(next, `a relation or "free" after `+scan.Quote(t.text))
	}
	m.ColLower[j], m.ColUpper[j] = bounds.lower, bounds.upper
	return err
}
