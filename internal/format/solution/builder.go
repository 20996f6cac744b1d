package solution

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

const otherModel = "give the model that this solution was written for"

// builder collects what any layout states, and checks it against the model.
type builder struct {
	s          *scan.Scanner
	codePage   scan.CodePage
	cols, rows collector

	status                  lp.Status
	objective               float64
	hasStatus, hasObjective bool
	notFinite               error // on the first number that no verdict may hold
}

// collector fills one side. Entries may come in any order.
type collector struct {
	kind    string
	names   *emit.List
	numbers [basis][]float64 // nil for what is absent
	basis   []lp.BasisStatus
	given   *lp.Names // the model's own names
	seen    []uint8   // for each entry, a bit for each quantity
	count   [quantities]int
}

func newBuilder(s *scan.Scanner, m *lp.Model, rule emit.NameRule) *builder {
	names := emit.SafeNames(m, rule)
	return &builder{
		s: s, codePage: s.CodePage(),
		cols: collector{kind: columnKind, names: &names.Cols, given: &m.ColNames, seen: make([]uint8, m.Cols())},
		rows: collector{kind: rowKind, names: &names.Rows, given: &m.RowNames, seen: make([]uint8, m.Rows())},
	}
}

// find returns the index of the entry that the file has at the given position.
// Only the position can identify one that the model does not name.
func (b *builder) find(c *collector, name []byte, position int) (int, error) {
	if position < len(c.seen) && bytes.Equal(name, c.names.Bytes(position)) {
		return position, nil
	}
	if i := c.names.Find(b.codePage.Decode(name)); i >= 0 {
		return i, nil
	}
	if position < len(c.seen) && len(c.given.Bytes(position)) == 0 && c.given.Numbering == nil {
		return position, nil
	}
	return 0, b.s.Fail("the model has no "+c.kind+" "+scan.Quote(name), otherModel)
}

// set stores quantity q of entry i from its spelling.
func (b *builder) set(c *collector, i int, q quantity, word []byte) error {
	if c.seen[i]&(1<<q) != 0 {
		return b.s.Fail(c.kind+" "+scan.Quote(c.names.Bytes(i))+" is listed twice", "remove one of the two")
	}
	c.seen[i] |= 1 << q
	c.count[q]++
	c.allocate(q)
	var err error
	if q == basis {
		c.basis[i], err = b.basisStatus(word)
	} else {
		c.numbers[q][i], err = b.number(word)
	}
	return err
}

func (c *collector) allocate(q quantity) {
	if q == basis && c.basis == nil {
		c.basis = make([]lp.BasisStatus, len(c.seen))
	} else if q != basis && c.numbers[q] == nil {
		c.numbers[q] = make([]float64, len(c.seen))
	}
}

func (c *collector) has(q quantity) bool {
	return q == basis && c.basis != nil || q != basis && c.numbers[q] != nil
}

func (b *builder) number(word []byte) (float64, error) {
	v, ok := scan.Number(word)
	if !ok && !scan.Is(word, "nan") {
		return 0, b.s.BadNumber(word)
	}
	if !ok {
		v = math.NaN()
	}
	if (!ok || math.IsInf(v, 0)) && b.notFinite == nil {
		b.notFinite = b.s.Fail(scan.Quote(word)+" is not finite, as the numbers of a verdict must be", "solve the model again")
	}
	return v, nil
}

func (b *builder) basisStatus(word []byte) (lp.BasisStatus, error) {
	for status, spelling := range basisWords {
		if scan.Is(word, spelling) || len(word) == 1 && int(word[0]-'0') == status {
			return lp.BasisStatus(status), nil
		}
	}
	return 0, b.s.Fail(scan.Quote(word)+" is not a basis status", "write lower, basic, upper or zero, or 0 to 3 for these")
}

func (b *builder) setObjective(word []byte) (err error) {
	b.objective, err = b.number(word)
	b.hasObjective = true
	return err
}

func (b *builder) setStatus(word []byte) error {
	for status := range lp.NumericalTrouble + 1 {
		if scan.Is(word, status.String()) || bytes.EqualFold(word, []byte(textStatuses[status])) {
			b.status, b.hasStatus = status, true
			return nil
		}
	}
	return b.s.Fail(scan.Quote(word)+" is not a status that parplex knows", "solve the model again")
}

func (b *builder) checkVersion(name, number []byte) error {
	if string(name) != formatName {
		return b.notASolution()
	}
	if v, _ := scan.Number(number); v != version {
		return b.s.Fail("the solution has version "+scan.Quote(number)+", and this parplex reads version "+strconv.Itoa(version),
			"use the parplex that wrote it")
	}
	return nil
}

func (b *builder) notASolution() error {
	return b.s.Fail("this is not a solution file", "give a file that parplex or HiGHS wrote as a solution")
}

// truncated returns the error for an input that ends too early.
func (b *builder) truncated() error {
	if err := b.s.Err(); err != nil {
		return err
	}
	return b.s.Fail("the solution ends too early", scan.CutShort)
}

// finish checks that each part is whole or absent. A part of length zero has no
// entry to show that it is there, so the status and the other side decide.
func (b *builder) finish() (*lp.Solution, error) {
	if !b.hasStatus {
		return nil, b.s.FailAt(0, nil, "the solution has no status", "give a file that parplex wrote as a solution")
	}
	if b.status.IsVerdict() && b.notFinite != nil {
		return nil, b.notFinite
	}
	cols, rows := &b.cols, &b.rows
	emptyOptimum := b.status == lp.Optimal && len(cols.seen)+len(rows.seen) == 0
	for _, q := range []quantity{value, dual, basis} {
		if cols.has(q) || rows.has(q) || emptyOptimum || q == value && b.hasObjective {
			cols.allocate(q)
			rows.allocate(q)
		}
	}
	if b.status == lp.Infeasible && len(rows.seen) == 0 {
		rows.allocate(ray)
	}
	for _, c := range []*collector{cols, rows} {
		if err := b.checkComplete(c); err != nil {
			return nil, err
		}
	}
	if cols.has(value) && !b.hasObjective {
		return nil, b.s.FailAt(0, nil, "the solution has values but no objective", "write it again")
	}
	s := &lp.Solution{
		Status: b.status, Objective: b.objective,
		ColValue: cols.numbers[value], ColDual: cols.numbers[dual], Ray: cols.numbers[ray],
		RowValue: rows.numbers[value], RowDual: rows.numbers[dual], Farkas: rows.numbers[ray],
	}
	if cols.has(basis) {
		s.Basis = &lp.Basis{Col: cols.basis, Row: rows.basis}
	}
	return s, nil
}

func (b *builder) checkComplete(c *collector) error {
	for q := range quantities {
		if !c.has(q) || c.count[q] == len(c.seen) {
			continue
		}
		missing := slices.IndexFunc(c.seen, func(seen uint8) bool { return seen&(1<<q) == 0 })
		return b.s.FailAt(0, nil, fmt.Sprintf("the solution covers %d of the model's %d %ss, and not %s",
			c.count[q], len(c.seen), c.kind, scan.Quote(c.names.Bytes(missing))), otherModel)
	}
	return nil
}
