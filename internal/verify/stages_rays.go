package verify

// The rays of a two-stage problem that is spread over ranks. Each rank checks its own
// rows and columns as those of a whole problem. What the scenarios add to a sum is
// merged, and the first stage, which all ranks have, is added once.

import (
	"cmp"
	"errors"

	"github.com/parplex/parplex/internal/lp"
)

// agreeOnStages is agree for a violation among a rank's rows and columns.
func (sh *Share) agreeOnStages(p *lp.Problem, err error) error {
	first := &p.Stages.First
	shared := finding{}
	own := finding{tally: tally{Rows: int64(p.Rows() - first.Rows()), Cols: int64(p.Cols() - first.Cols())}}
	if v, ok := errors.AsType[*Violation](err); ok && (v.Place == Row && v.Index >= first.Rows() || v.Place == Column && v.Index >= first.Cols()) {
		own.keep(err, "")
	} else {
		shared.keep(err, "")
	}
	sh.mergeFinding(&shared)
	sh.mergeFinding(&own)
	return cmp.Or(shared.violation(), own.violation())
}

func (sh *Share) totalSum(mine sum) sum {
	merged(sh, &mine, func() *sum { return new(sum) }, (*sum).numbers, func(into, from *sum) { into.merge(*from) })
	return mine
}

func (sh *Share) checkStagesInfeasible(p *lp.Problem, farkas []float64) error {
	data, _ := measure(model{Problem: p, threads: 1}, nil)
	if sh.anyRank(data.crossed || crossed(p.RowLower, p.RowUpper)) {
		return nil
	}
	if err := sh.agreeOnStages(p, checkByRow(p, farkas, "Farkas multiplier")); err != nil {
		return err
	}
	y := newRay(farkas, data.rowSize, sh)
	if err := sh.agreeOnStages(p, y.removeStrayMultipliers(p)); err != nil {
		return err
	}
	return y.prove(func() error { return sh.agreeOnStages(p, sh.checkStagesContradiction(p, &y)) })
}

func (sh *Share) checkStagesContradiction(p *lp.Problem, y *ray) error {
	first := &p.Stages.First
	l := newLinks(first.Cols())
	for j, c := range p.ColumnRange(0, first.Cols()) {
		rows, _ := first.A.Column(j) // whose entries come before the scenarios'
		l.price[j] = combine(&lp.Column{Rows: c.Rows[len(rows):], Values: c.Values[len(rows):]}, y.entry)
	}
	sh.mergeLinks(l)
	own := y.contradict(p.ColumnRange(first.Cols(), p.Cols()))
	shared := contradiction{load: own.load}
	for j, c := range p.ColumnRange(0, first.Cols()) {
		rows, values := first.A.Column(j)
		l.price[j].merge(combine(&lp.Column{Rows: rows, Values: values}, y.entry))
		shared.err = cmp.Or(shared.err, shared.add(y, j, c, l.price[j]))
	}
	shared.addRows(p, y, 0, first.Rows())
	own.addRows(p, y, first.Rows(), p.Rows())
	shared.margin.merge(sh.totalSum(own.margin))
	required := sh.total(y.requiredMargin(own.load, sh.most(max(own.residue, shared.residue))))
	if faulty := cmp.Or(shared.err, own.err); sh.anyRank(faulty != nil) {
		return faulty
	}
	return y.checkMargin(shared.margin.value(), required)
}

// checkStagesRay is checkImprovingRay for a solution without a Support.
func (sh *Share) checkStagesRay(problem *lp.Problem, s *lp.Solution) error {
	p, cols := model{Problem: problem, threads: 1}, problem.Stages.First.Cols()
	if err := sh.agreeOnStages(problem, checkByColumn(problem, nil, s.Ray, "ray entry")); err != nil {
		return err
	}
	// All ranks must remove the same entries of the first stage, and so weigh them alike.
	weight, cost := weighRay(p, s)
	l := newLinks(cols)
	copy(l.entrySize, weight)
	sh.mergeLinks(l)
	copy(weight, l.entrySize)
	v := direction{newRay(s.Ray, weight, sh), nil, cost}
	if err := sh.agreeOnStages(problem, v.removeStraySteps(p)); err != nil {
		return err
	}
	return v.prove(func() error {
		residue, err := v.checkRows(p, v.image(p))
		if err = sh.agreeOnStages(problem, err); err != nil {
			return err
		}
		var shared, own sum
		for j, step := range v.entry {
			if j < cols {
				shared.add(cost[j], step)
			} else {
				own.add(cost[j], step)
			}
		}
		shared.merge(sh.totalSum(own))
		return v.checkGain(-sense(problem)*shared.value(), sh.total(v.requiredMargin(cost, sh.most(residue))))
	})
}
