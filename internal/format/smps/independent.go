package smps

import (
	"math"
	"slices"

	"github.com/parplex/parplex/internal/format/scan"
)

// law is a family of distributions.
type law uint8

const (
	discrete law = iota
	uniform      // between a and b
	normal       // of mean a and variance b
)

// variable is an INDEP element or a block. All variables are independent of each other.
type variable struct {
	what string // for messages
	line int
	// period is that in which its outcome becomes known.
	period int32
	law    law
	// outcomes are those of a discrete law.
	outcomes []outcome
	// Under another law, the draw acts on the target by the operation.
	target target
	op     operation
	a, b   float64
	// indices are those of the target's elements among the random ones.
	indices []int32
}

type outcome struct {
	probability float64
	// settings may repeat an element, and then the later holds.
	settings []setting
}

// independentReader reads the sections INDEP and BLOCKS.
type independentReader struct {
	*stochReader
	blocks map[string]*variable
	owner  map[int32]*variable // of each element
	block  *variable           // that whose last outcome is being read
}

// elementRecord reads an outcome of one element, or the two parameters of its law.
func (r *independentReader) elementRecord(fields [][]byte) error {
	t, rest, err := r.firstTarget(fields)
	if err != nil || t.count == 0 {
		return err
	}
	if len(rest) != 2 && len(rest) != 3 {
		return r.Misshapen("a column or RHS, a row, a value, perhaps a period, and a probability or a second parameter")
	}
	period := r.core.periodOf(t.elements[0])
	if len(rest) == 3 {
		if period, err = r.period(rest[1]); err != nil {
			return err
		}
	}
	v := r.owner[r.intern(t.elements[0])]
	if v == nil || v.target != t || v.law != discrete || r.law != discrete {
		v = r.newVariable(r.core.describe(t.elements[0]), period)
		v.target, v.law, v.op = t, r.law, r.op
		for _, e := range t.elements[:t.count] {
			v.indices = append(v.indices, r.intern(e))
			if err := r.claim(v, r.intern(e)); err != nil {
				return err
			}
		}
	}
	if v.law != discrete {
		return r.parameters(v, rest[0], rest[len(rest)-1])
	}
	if err := r.beginOutcome(v, period, rest[len(rest)-1]); err != nil {
		return err
	}
	v.outcomes[len(v.outcomes)-1].settings, err = r.appendSettings(nil, t, rest[0])
	return err
}

func (r *independentReader) parameters(v *variable, a, b []byte) error {
	var ok bool
	if v.a, ok = scan.Number(a); !ok {
		return r.BadNumber(a)
	}
	if v.b, ok = scan.Number(b); !ok {
		return r.BadNumber(b)
	}
	switch {
	case math.IsInf(scan.Bound(v.a), 0) || math.IsInf(scan.Bound(v.b), 0):
		return r.Fail("a parameter of the distribution is infinite", "give it a value below 1e20 in size")
	case v.law == uniform && v.b < v.a:
		return r.Fail("the interval ends before it begins", "give its lower end first")
	case v.law == normal && v.b < 0:
		return r.Fail("the variance is negative", "give the mean first, and then the variance")
	}
	return nil
}

func (r *independentReader) blockRecord(fields [][]byte) error {
	if scan.Is(fields[0], "bl") && !r.isEntry(fields) {
		return r.beginBlock(fields)
	}
	if r.block == nil {
		return r.Fail("this value is in no block", "put a line with BL, a name, a period and a probability before it")
	}
	o := &r.block.outcomes[len(r.block.outcomes)-1]
	settings, err := r.appendLine(o.settings, fields)
	if err != nil {
		return err
	}
	for _, s := range settings[len(o.settings):] {
		if err := r.claim(r.block, s.element); err != nil {
			return err
		}
	}
	o.settings = settings
	return nil
}

func (r *independentReader) beginBlock(fields [][]byte) error {
	if len(fields) != 4 {
		return r.Misshapen("BL, a block's name, its period and a probability")
	}
	period, err := r.period(fields[2])
	if err != nil {
		return err
	}
	if r.block = r.blocks[string(fields[1])]; r.block == nil {
		r.block = r.newVariable("block "+scan.Quote(fields[1]), period)
		r.blocks[string(fields[1])] = r.block
	}
	return r.beginOutcome(r.block, period, fields[3])
}

func (r *independentReader) newVariable(what string, period int32) *variable {
	v := &variable{what: what, line: r.LineNumber(), period: period}
	r.variables = append(r.variables, v)
	return v
}

func (r *independentReader) beginOutcome(v *variable, period int32, probability []byte) error {
	if period != v.period {
		return r.Fail(v.what+" was given period "+r.core.quotePeriod(v.period)+" before", "give all its outcomes one period")
	}
	p, err := r.nextOutcome(probability)
	v.outcomes = append(v.outcomes, outcome{probability: p})
	return err
}

// claim makes an element part of a variable.
func (r *independentReader) claim(v *variable, index int32) error {
	c, e := r.core, r.elements[index]
	switch owner := r.owner[index]; {
	case owner == v:
		return nil
	case owner != nil:
		return r.Fail(c.describe(e)+" has a distribution already", "keep one of them")
	case c.periodOf(e) == 0 || v.period == 0:
		return r.Fail(c.describe(e)+" is random in the first period, which has only one outcome", "make it certain, or move it to a later period")
	case c.periodOf(e) < v.period:
		return r.Fail(c.describe(e)+" is used in period "+c.quotePeriod(c.periodOf(e))+", before it is known", "give it that period or an earlier one")
	}
	r.owner[index] = v
	return nil
}

func (r *independentReader) finish() error {
	if len(r.variables) == 0 {
		r.WarnAt(0, "nothing is random, so that the model has one scenario")
	}
	for _, v := range r.variables {
		if v.law != discrete {
			continue
		}
		sum := 0.0
		for _, o := range v.outcomes {
			sum += o.probability
		}
		if err := r.checkSum(v.line, v.what, sum); err != nil {
			return err
		}
	}
	return nil
}

// appendOutcome appends the settings of outcome k. What a block's later outcomes
// leave out is as in its first.
func (v *variable) appendOutcome(settings []setting, k int) []setting {
	first, own := v.outcomes[0].settings, v.outcomes[k].settings
	if !slices.EqualFunc(first, own, func(a, b setting) bool { return a.element == b.element }) {
		settings = append(settings, first...)
	}
	return append(settings, own...)
}
