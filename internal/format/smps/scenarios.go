package smps

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/parplex/parplex/internal/format/scan"
)

// scenarioReader reads a SCENARIOS section. A scenario is a path from the root to a
// leaf. It shares the nodes of its parent before the period in which it branches,
// and from there on differs from its parent only in the values that it lists.
type scenarioReader struct {
	*stochReader
	// byName finds the leaf of a scenario.
	byName map[string]int
	// trunk is the path of the core itself, as far as a scenario has shared it.
	trunk []int32
	// path has the nodes of the current scenario, of which those from branch on are its own.
	path   []int32
	branch int32
	line   []setting
	sum    float64
	// listedBefore is the length of the last scenario, which the next is likely to have.
	listedBefore int
	// openings has for each element what stood before its value on a line, if anything has.
	openings [][]byte
}

func (r *scenarioReader) record(fields [][]byte) (err error) {
	if scan.Is(fields[0], "sc") && (len(fields) == 5 && r.isParent(fields[2]) || !r.isEntry(fields)) {
		return r.begin(fields)
	}
	if r.path == nil {
		return r.Fail("this value is in no scenario", "put a line with SC, a name, a parent, a probability and a period before it")
	}
	if r.line, err = r.appendLine(r.line[:0], fields); err != nil {
		return err
	}
	if len(fields) == 3 && len(r.line) == 1 {
		r.noteOpening(r.line[0].element, fields[2])
	}
	for _, s := range r.line {
		e := r.elements[s.element]
		t := r.core.periodOf(e)
		n := &r.listed.nodes[r.path[t]]
		switch {
		case t >= r.branch:
			n.settings = append(n.settings, s)
		case r.valueAt(n, s.element) != s.value:
			return r.Fail(r.core.describe(e)+" differs in period "+r.core.quotePeriod(t)+", which the scenario shares with others",
				"let the scenario branch in that period; the first period is the same for all")
		}
	}
	return nil
}

func (r *scenarioReader) noteOpening(element int32, value []byte) {
	for len(r.openings) < len(r.elements) {
		r.openings = append(r.openings, nil)
	}
	if opening, found := bytes.CutSuffix(bytes.TrimRight(r.Line(), " \t\r"), value); found && bytes.IndexByte(opening, '$') < 0 {
		r.openings[element] = append(r.openings[element][:0], opening...)
	}
}

// foreseenLine reads a line that opens as the next element's last did, if all is
// plainly in order. Most of a large file is such lines, and they need no name looked up.
func (r *scenarioReader) foreseenLine(line []byte) bool {
	index := r.next
	if int(index) >= len(r.openings) || len(r.openings[index]) == 0 || r.givenIn[index] == r.outcome {
		return false
	}
	word, found := bytes.CutPrefix(line, r.openings[index])
	if !found {
		return false
	}
	e := r.elements[index]
	value, isNumber := scan.Number(scan.Trim(word))
	value, isValid := r.core.resolve(e, r.op, value)
	t := r.core.periodOf(e)
	if !isNumber || !isValid || t < r.branch {
		return false
	}
	n := &r.listed.nodes[r.path[t]]
	n.settings, r.givenIn[index], r.next = append(n.settings, setting{index, value}), r.outcome, index+1
	return true
}

func (r *scenarioReader) valueAt(n *node, element int32) float64 {
	for _, s := range slices.Backward(n.settings) {
		if s.element == element {
			return s.value
		}
	}
	return r.core.valueOf(r.elements[element])
}

func isRoot(name []byte) bool { return isAny(name, "root", "'root'") }

func (r *scenarioReader) isParent(name []byte) bool {
	_, known := r.byName[string(name)]
	return known || isRoot(name)
}

func (r *scenarioReader) begin(fields [][]byte) (err error) {
	if len(fields) != 5 && (len(fields) != 4 || len(r.core.periods) > 2) {
		return r.Misshapen("SC, a scenario's name, its parent, its probability and the period in which it branches")
	}
	name, parent := fields[1], fields[2]
	if _, known := r.byName[string(name)]; known {
		return r.Fail("scenario "+scan.Quote(name)+" is declared twice", "give each scenario its own name")
	}
	if !r.isParent(parent) {
		return r.Fail("scenario "+scan.Quote(parent)+" is unknown", "declare a parent before its children, or write ROOT")
	}
	if len(r.byName) == MaxScenarios {
		return r.Fail(fmt.Sprintf("the model has more than %d scenarios, which is the limit", MaxScenarios), "list fewer")
	}
	p, err := r.nextOutcome(fields[3])
	if err != nil {
		return err
	}
	if r.branch = 1; len(fields) == 5 {
		if r.branch, err = r.period(fields[4]); err != nil {
			return err
		}
	}
	r.branchFrom(parent)
	for _, k := range r.path {
		r.listed.nodes[k].probability += p
	}
	leaf := r.path[len(r.path)-1]
	r.listed.nodes[leaf].name = string(name)
	r.byName[r.listed.nodes[leaf].name], r.sum = int(leaf), r.sum+p
	if len(r.listed.nodes) > maxNodes { // as a short file of many periods can bring about
		return r.tooManyNodes()
	}
	return nil
}

// branchFrom lays the path of a new scenario.
func (r *scenarioReader) branchFrom(parent []byte) {
	t, periods := r.listed, int32(len(r.core.periods))
	if r.path == nil {
		r.path, r.trunk = make([]int32, periods), []int32{root}
	} else {
		r.listedBefore = len(t.nodes[r.path[periods-1]].settings)
		r.branch = max(r.branch, 1) // only the first scenario may set the first stage
	}
	leaf, inherits := r.byName[string(parent)]
	for k, period := int32(leaf), periods-1; inherits && period > 0; k, period = t.nodes[k].parent, period-1 {
		r.path[period] = k
	}
	for period := int32(1); period < periods; period++ {
		switch {
		case period >= r.branch && inherits:
			r.path[period] = t.add(r.path[period-1], 0, latest(t.nodes[r.path[period]].settings))
		case period >= r.branch:
			r.path[period] = t.add(r.path[period-1], 0, make([]setting, 0, r.listedBefore))
		case !inherits:
			if int(period) == len(r.trunk) {
				r.trunk = append(r.trunk, t.add(r.trunk[period-1], 0, nil))
			}
			r.path[period] = r.trunk[period]
		}
	}
}

// latest returns a copy of the settings with only the last for each element.
func latest(settings []setting) []setting {
	kept := slices.Clone(settings)
	slices.Reverse(kept)
	slices.SortStableFunc(kept, func(a, b setting) int { return int(a.element - b.element) })
	return slices.CompactFunc(kept, func(a, b setting) bool { return a.element == b.element })
}

func (r *scenarioReader) finish() error {
	if len(r.byName) == 0 {
		return r.failWhole("the file lists no scenario", "begin each with SC, a name, a parent, a probability and a period")
	}
	// The sums along the paths become probabilities given the parent. The root's counts as 1.
	nodes := r.listed.nodes
	for k := len(nodes) - 1; k > root; k-- {
		if n := &nodes[k]; n.parent != root && n.probability > 0 {
			n.probability /= nodes[n.parent].probability
		}
	}
	return r.checkSum(0, "the scenarios", r.sum)
}
