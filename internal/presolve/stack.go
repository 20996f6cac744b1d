package presolve

// rule names the kind of a record on the stack.
type rule uint8

const (
	fixedColumnRule rule = iota
	redundantRowRule
	singletonRowRule
	forcingRowRule
	forcingColumnRule
	doubletonRule
	substitutionRule
	tightRowRule
	slackColumnRule
	parallelRowRule
	parallelColumnRule
)

// stack holds the undo records, each kind in a slice of its own so that none is
// boxed, and the lines of the matrix that they refer to.
type stack struct {
	order []rule

	fixedColumns    []fixedColumn
	redundantRows   []redundantRow
	singletonRows   []singletonRow
	forcingRows     []forcingRow
	forcingColumns  []forcingColumn
	doubletons      []doubleton
	substitutions   []substitution
	tightRows       []tightRow
	slackColumns    []slackColumn
	parallelRows    []parallelRow
	parallelColumns []parallelColumn

	terms terms
}

// terms holds saved lines end to end, and span locates one of them.
type (
	terms struct {
		index []int32
		value []float64
	}
	span struct{ from, to int32 }
)

func push[T any](s *stack, kind rule, records *[]T, record T) {
	s.order = append(s.order, kind)
	*records = append(*records, record)
}

func pop[T any](records *[]T) *T {
	last := len(*records) - 1
	record := &(*records)[last]
	*records = (*records)[:last]
	return record
}

// unwind undoes every record on p, the last first. It pops a copy of the stack,
// so it can be called again.
func (s stack) unwind(p *point) {
	for len(s.order) > 0 {
		switch *pop(&s.order) {
		case fixedColumnRule:
			pop(&s.fixedColumns).undo(p, &s.terms)
		case redundantRowRule:
			pop(&s.redundantRows).undo(p, &s.terms)
		case singletonRowRule:
			pop(&s.singletonRows).undo(p)
		case forcingRowRule:
			pop(&s.forcingRows).undo(p, &s.terms)
		case forcingColumnRule:
			pop(&s.forcingColumns).undo(p, &s.terms)
		case doubletonRule:
			pop(&s.doubletons).undo(p)
		case substitutionRule:
			pop(&s.substitutions).undo(p, &s.terms)
		case tightRowRule:
			pop(&s.tightRows).undo(p)
		case slackColumnRule:
			pop(&s.slackColumns).undo(p)
		case parallelRowRule:
			pop(&s.parallelRows).undo(p)
		case parallelColumnRule:
			pop(&s.parallelColumns).undo(p)
		}
	}
}

func (t *terms) add(index int32, value float64) {
	t.index = append(t.index, index)
	t.value = append(t.value, value)
}

func (t *terms) end() int32 { return int32(len(t.index)) }

func (t *terms) line(s span) ([]int32, []float64) {
	return t.index[s.from:s.to], t.value[s.from:s.to]
}

// dot returns the product of a saved line with a dense vector.
func (t *terms) dot(s span, dense []float64) float64 {
	index, value := t.line(s)
	sum := 0.0
	for k, i := range index {
		sum += value[k] * dense[i]
	}
	return sum
}

// addTo adds a multiple of a saved line to a dense vector.
func (t *terms) addTo(s span, multiple float64, dense []float64) {
	index, value := t.line(s)
	for k, i := range index {
		dense[i] += multiple * value[k]
	}
}

// saveRow copies row i to the stack.
func (w *workspace) saveRow(i int32) span {
	t := &w.undo.terms
	from := t.end()
	for _, at := range w.a.row(i) {
		t.add(w.a.entries[at].col, w.a.entries[at].value)
	}
	return span{from, t.end()}
}

// saveColumn copies column j to the stack.
func (w *workspace) saveColumn(j int32) span {
	t := &w.undo.terms
	from := t.end()
	for _, at := range w.a.col(j) {
		t.add(w.a.entries[at].row, w.a.entries[at].value)
	}
	return span{from, t.end()}
}
