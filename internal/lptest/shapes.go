package lptest

import "github.com/parplex/parplex/internal/lp"

// Shapes lists the shapes to which any problem can be converted.
func Shapes() []lp.Shape { return []lp.Shape{lp.General, lp.Wide, lp.Dense} }

// InShape returns p in the given shape.
func InShape(p *lp.Problem, shape lp.Shape) *lp.Problem {
	switch shape {
	case lp.Wide:
		return p.AsWide()
	case lp.Dense:
		return p.AsDense()
	default:
		return p.General()
	}
}
