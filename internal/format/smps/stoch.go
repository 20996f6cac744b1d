package smps

import (
	"math"
	"strconv"

	"github.com/parplex/parplex/internal/format/scan"
)

// distribution is a stoch file: independent variables, or else a tree that it lists.
type distribution struct {
	lines
	// elements are the random ones.
	elements  []element
	variables []*variable
	listed    *tree
}

// stochReader holds what is needed only while the file is read.
type stochReader struct {
	distribution
	index map[element]int32
	// next is where the element after the last one found is likely to be.
	next int32
	// outcome counts the outcomes and scenarios, and givenIn has the last that gave each element.
	outcome int
	givenIn []int

	// record reads a line of the current section, which has this law and operation.
	record func(fields [][]byte) error
	law    law
	op     operation

	independent independentReader
	scenarios   scenarioReader
}

func readStoch(s *scan.Scanner, c *core) (*distribution, error) {
	r := &stochReader{distribution: distribution{lines: newLines(s, c)}, index: map[element]int32{}}
	r.independent = independentReader{stochReader: r, blocks: map[string]*variable{}, owner: map[int32]*variable{}}
	r.scenarios = scenarioReader{stochReader: r, byName: map[string]int{}}
	if err := r.each(r.line, r.scenarios.foreseenLine); err != nil {
		return nil, err
	}
	if r.listed != nil {
		return &r.distribution, r.scenarios.finish()
	}
	return &r.distribution, r.independent.finish()
}

func (r *stochReader) line(fields [][]byte) error {
	switch word := fields[0]; {
	case isAny(word, "indep", "blocks", "scenarios") && !r.isEntry(fields):
		return r.enter(fields)
	case isAny(word, "nodes", "distrib", "chance", "icc", "simple", "robust", "plinquad") && !r.isEntry(fields):
		return r.Fail("the section "+scan.Quote(word)+" is not supported", "state the model with INDEP, BLOCKS or SCENARIOS")
	case r.record != nil:
		return r.record(fields)
	case isAny(word, "stoch", "name"):
		return nil
	default:
		return r.Fail(scan.Quote(word)+" is not a section of a stoch file", "the sections are STOCH, INDEP, BLOCKS, SCENARIOS and ENDATA")
	}
}

// enter reads the first line of a section.
func (r *stochReader) enter(fields [][]byte) error {
	r.law, r.op = discrete, replace
	isIndep, isScenarios := scan.Is(fields[0], "indep"), scan.Is(fields[0], "scenarios")
	for _, word := range fields[1:] {
		switch {
		case isAny(word, "discrete", "replace"):
		case scan.Is(word, "add"):
			r.op = add
		case scan.Is(word, "multiply"):
			r.op = multiply
		case isIndep && scan.Is(word, "uniform"):
			r.law = uniform
		case isIndep && scan.Is(word, "normal"):
			r.law = normal
		default:
			return r.Fail(scan.Quote(word)+" is not supported in this section",
				"write DISCRETE, or for INDEP also UNIFORM or NORMAL, and then perhaps REPLACE, ADD or MULTIPLY")
		}
	}
	if isScenarios && len(r.variables) > 0 || !isScenarios && r.listed != nil {
		return r.Fail("the file mixes SCENARIOS with INDEP or BLOCKS", "list whole scenarios, or only independent parts")
	}
	r.independent.block = nil
	switch {
	case isScenarios:
		r.record = r.scenarios.record
		if r.listed == nil {
			r.listed = newTree()
		}
	case isIndep:
		r.record = r.independent.elementRecord
	default:
		r.record = r.independent.blockRecord
	}
	return nil
}

// intern returns the index of an element among the random ones.
func (r *stochReader) intern(e element) int32 {
	if int(r.next) >= len(r.elements) || r.elements[r.next] != e {
		var known bool
		if r.next, known = r.index[e]; !known {
			r.next = int32(len(r.elements))
			r.index[e], r.elements, r.givenIn = r.next, append(r.elements, e), append(r.givenIn, 0)
		}
	}
	r.next++
	return r.next - 1
}

// firstTarget reads the names that a line begins with, and returns the other fields.
func (r *stochReader) firstTarget(fields [][]byte) (t target, rest [][]byte, err error) {
	if len(fields) < 3 {
		return t, nil, r.Misshapen("a column or RHS, a row and a value")
	}
	if !r.isBound(fields) {
		t, err = r.rowTarget(fields[0], fields[1])
		return t, fields[2:], err
	}
	col := 2
	if _, isNumber := scan.Number(fields[2]); isNumber && r.core.colTable.Find(fields[2]) < 0 {
		col = 1 // the set's name is left out
	}
	t, err = r.boundTarget(fields[0], fields[col])
	return t, fields[col+1:], err
}

// appendLine appends the settings of a line within a block or a scenario.
func (r *stochReader) appendLine(settings []setting, fields [][]byte) ([]setting, error) {
	t, rest, err := r.firstTarget(fields)
	if err != nil {
		return nil, err
	}
	if len(rest) != 1 && (len(rest) != 3 || r.isBound(fields)) {
		return nil, r.Misshapen("a name and one or two pairs of a row and a value, or a bound's type, its set, a column and a value")
	}
	if settings, err = r.appendSettings(settings, t, rest[0]); err != nil || len(rest) == 1 {
		return settings, err
	}
	if t, err = r.rowTarget(fields[0], rest[1]); err != nil {
		return nil, err
	}
	return r.appendSettings(settings, t, rest[2])
}

func (r *stochReader) appendSettings(settings []setting, t target, word []byte) ([]setting, error) {
	value, ok := scan.Number(word)
	if !ok {
		return nil, r.BadNumber(word)
	}
	for _, e := range t.elements[:t.count] {
		resolved, ok := r.core.resolve(e, r.op, value)
		if !ok {
			return nil, r.Fail(r.core.describe(e)+" would be infinite or undefined", "give it a value below 1e20 in size")
		}
		index := r.intern(e)
		if r.givenIn[index] == r.outcome {
			r.Warn("this outcome has given that number a value already, which this one replaces")
		}
		settings, r.givenIn[index] = append(settings, setting{index, resolved}), r.outcome
	}
	return settings, nil
}

// nextOutcome begins an outcome or a scenario, and returns its probability.
func (r *stochReader) nextOutcome(word []byte) (float64, error) {
	r.outcome++
	p, ok := scan.Number(word)
	switch {
	case !ok:
		return 0, r.BadNumber(word)
	case p < 0 || p > 1+sumRefused:
		return 0, r.Fail("the probability "+scan.Quote(word)+" is not between 0 and 1", "check the order of the fields, and divide weights by their sum")
	case p == 0:
		r.Warn("an outcome of probability 0 is left out, with its constraints")
	}
	return p, nil
}

// period returns the period that a line names. Of two periods only the second has
// outcomes, so that its name does not matter.
func (r *stochReader) period(name []byte) (int32, error) {
	t := r.core.findPeriod(name)
	if t >= 0 {
		return int32(t), nil
	}
	if _, isNumber := scan.Number(name); isNumber || len(r.core.periods) > 2 {
		return 0, r.Fail("period "+scan.Quote(name)+" is not in the time file", "correct its spelling and case, and check the order of the fields")
	}
	r.Warn("period %s is not in the time file, and is taken as the second", name)
	return 1, nil
}

// Probabilities are used as they are written. Their sum may be off by sumNoted
// unremarked, as six times 0.16667 is, and by sumRefused with a warning, as three
// times 0.33 is. Beyond that an outcome is missing or repeated.
const sumNoted, sumRefused = 1e-4, 0.0201

// checkSum checks the sum of the probabilities of something that begins on a line.
func (r *stochReader) checkSum(line int, what string, sum float64) error {
	if off := math.Abs(sum - 1); off > sumRefused {
		return r.FailAt(line, nil, "the probabilities of "+what+" sum to "+formatSum(sum)+", not 1", "look for an outcome that is missing or repeated")
	} else if off > sumNoted {
		r.WarnAt(line, "probabilities that sum to %s are used as they are", []byte(formatSum(sum)))
	}
	return nil
}

func formatSum(sum float64) string { return strconv.FormatFloat(sum, 'g', 6, 64) }
