package lp

import (
	"cmp"
	"encoding/binary"
	"slices"
)

// Change replaces one number of a template.
type Change struct {
	Part Part
	Place
	Value float64
}

// StagesBuilder gathers the scenarios of a two-stage problem. It trusts its
// caller: sizes agree, places lie within them, and numbers are as Problem asks.
type StagesBuilder struct {
	stages Stages
	// patterns finds a pattern by its template and places, spelled as in key.
	patterns map[string]int
	key      []byte
	sorted   []Change
}

// NewStagesBuilder begins with a first stage of the general shape, whose arrays it keeps.
func NewStagesBuilder(first *Problem) *StagesBuilder {
	return &StagesBuilder{
		stages:   Stages{First: *first, RowStart: []int{first.Rows()}, ColStart: []int{first.Cols()}},
		patterns: map[string]int{},
	}
}

// AddTemplate keeps the arrays of r, and returns the index of the template.
func (b *StagesBuilder) AddTemplate(r *Recourse) int {
	b.stages.Templates = append(b.stages.Templates, *r)
	return len(b.stages.Templates) - 1
}

// Expect makes room for so many more scenarios of so many changes each.
func (b *StagesBuilder) Expect(scenarios, changes int) {
	const most = 1 << 24 // a first scenario that is unlike the others must not claim much
	b.stages.Values = slices.Grow(b.stages.Values, int(min(int64(scenarios)*int64(changes), most)))
}

// AddScenario appends a scenario. Its changes may come in any order, though that
// of a Pattern is the quickest. Of two at one place the later holds.
func (b *StagesBuilder) AddScenario(template int, probability float64, changes []Change) {
	if last := b.stages.Count() - 1; last >= 0 && b.stages.Patterns[b.stages.Scenarios[last].Pattern].matches(template, changes) {
		b.endScenario(b.stages.Scenarios[last].Pattern, probability, changes)
		return
	}
	changes = b.inOrder(changes)
	b.key = binary.LittleEndian.AppendUint32(b.key[:0], uint32(template))
	for _, c := range changes {
		b.key = binary.LittleEndian.AppendUint64(append(b.key, byte(c.Part)), uint64(c.Col)<<32|uint64(c.Row))
	}
	pattern, known := b.patterns[string(b.key)]
	if !known {
		pattern = len(b.stages.Patterns)
		b.patterns[string(b.key)] = pattern
		b.stages.Patterns = append(b.stages.Patterns, newPattern(template, changes))
	}
	b.endScenario(pattern, probability, changes)
}

// matches reports whether the changes are at the pattern's places, in its order.
func (p *Pattern) matches(template int, changes []Change) bool {
	if p.Template != template || len(p.Places) != len(changes) {
		return false
	}
	for k, c := range changes {
		if c.Place != p.Places[k] || k < p.Start[c.Part] || k >= p.Start[c.Part+1] {
			return false
		}
	}
	return true
}

// endScenario appends the values of any changes, and the scenario whose numbers then end the Values.
func (b *StagesBuilder) endScenario(pattern int, probability float64, changes []Change) {
	t := &b.stages
	for _, c := range changes {
		t.Values = append(t.Values, c.Value)
	}
	s := t.Count()
	t.Scenarios = append(t.Scenarios, Scenario{probability, pattern, len(t.Values) - len(t.Patterns[pattern].Places)})
	t.RowStart = append(t.RowStart, t.RowStart[s]+t.Template(s).Rows())
	t.ColStart = append(t.ColStart, t.ColStart[s]+t.Template(s).Cols())
}

// Finish returns the stages. The builder must not be used again.
func (b *StagesBuilder) Finish() *Stages {
	stages := b.stages
	return &stages
}

// inOrder returns the changes in the order of a Pattern, with one at each place.
func (b *StagesBuilder) inOrder(changes []Change) []Change {
	b.sorted = append(b.sorted[:0], changes...)
	if !slices.IsSortedFunc(b.sorted, compareChanges) {
		slices.SortStableFunc(b.sorted, compareChanges)
	}
	kept := b.sorted[:0]
	for k, c := range b.sorted {
		if k+1 == len(b.sorted) || compareChanges(c, b.sorted[k+1]) != 0 {
			kept = append(kept, c)
		}
	}
	return kept
}

// compareChanges orders changes by their places, as a Pattern does.
func compareChanges(a, b Change) int {
	switch {
	case a.Part != b.Part:
		return cmp.Compare(a.Part, b.Part)
	case a.Col != b.Col:
		return cmp.Compare(a.Col, b.Col)
	default:
		return cmp.Compare(a.Row, b.Row)
	}
}

func newPattern(template int, changes []Change) Pattern {
	pattern := Pattern{Template: template, Places: make([]Place, len(changes))}
	for k, c := range changes {
		pattern.Places[k] = c.Place
		pattern.Start[c.Part+1]++
	}
	for part := range partCount {
		pattern.Start[part+1] += pattern.Start[part]
	}
	return pattern
}

// Changed returns a general problem with some of its numbers replaced, as if it were a
// template. It shares with p the arrays that stay as they are.
func (p *Problem) Changed(changes []Change) *Problem {
	b := NewStagesBuilder(new(Problem))
	b.AddScenario(b.AddTemplate(&Recourse{Problem: *p}), 1, changes)
	return &b.Finish().Reader().Read(0).Problem
}
