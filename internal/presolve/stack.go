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

// stack holds the undo records, each kind in a pile of its own so that none is boxed.
type stack struct {
	order pile[rule]

	fixedColumns    pile[fixedColumn]
	redundantRows   pile[redundantRow]
	singletonRows   pile[singletonRow]
	forcingRows     pile[forcingRow]
	forcingColumns  pile[forcingColumn]
	doubletons      pile[doubleton]
	substitutions   pile[substitution]
	tightRows       pile[tightRow]
	slackColumns    pile[slackColumn]
	parallelRows    pile[parallelRow]
	parallelColumns pile[parallelColumn]
}

func push[T any](s *stack, kind rule, records *pile[T], record T) {
	s.order.push(kind)
	records.push(record)
}

// unwind undoes every record on p, the last first. It pops a copy of the stack,
// so it can be called again.
func (s stack) unwind(p *point) {
	for !s.order.empty() {
		switch *s.order.pop() {
		case fixedColumnRule:
			s.fixedColumns.pop().undo(p)
		case redundantRowRule:
			s.redundantRows.pop().undo(p)
		case singletonRowRule:
			s.singletonRows.pop().undo(p)
		case forcingRowRule:
			s.forcingRows.pop().undo(p)
		case forcingColumnRule:
			s.forcingColumns.pop().undo(p)
		case doubletonRule:
			s.doubletons.pop().undo(p)
		case substitutionRule:
			s.substitutions.pop().undo(p)
		case tightRowRule:
			s.tightRows.pop().undo(p)
		case slackColumnRule:
			s.slackColumns.pop().undo(p)
		case parallelRowRule:
			s.parallelRows.pop().undo(p)
		case parallelColumnRule:
			s.parallelColumns.pop().undo(p)
		}
	}
}

// pile is a stack that grows by blocks, and so never copies what it holds.
type pile[T any] struct {
	full [][]T
	top  []T
}

// Blocks double in length between these limits, to suit small and large problems.
const (
	minBlock = 16
	maxBlock = 4096
)

func nextBlock(previous int) int { return min(max(2*previous, minBlock), maxBlock) }

func (p *pile[T]) empty() bool { return len(p.top) == 0 && len(p.full) == 0 }

func (p *pile[T]) push(item T) {
	if len(p.top) == cap(p.top) {
		if len(p.top) > 0 {
			p.full = append(p.full, p.top)
		}
		p.top = make([]T, 0, nextBlock(len(p.top)))
	}
	p.top = append(p.top, item)
}

func (p *pile[T]) pop() *T {
	if len(p.top) == 0 {
		last := len(p.full) - 1
		p.top, p.full = p.full[last], p.full[:last]
	}
	item := &p.top[len(p.top)-1]
	p.top = p.top[:len(p.top)-1]
	return item
}
