package verify

import (
	"bytes"
	"encoding/binary"

	"github.com/parplex/parplex/internal/lp"
)

// checkStages is Check for a rank that has the first stage and a range of the
// scenarios, in rank order.
func (sh *Share) checkStages(p *lp.Problem, s *lp.Solution, threads int) (Report, error) {
	report, err := sh.proveStages(p, s, max(threads, 1))
	if sh.broken {
		return Report{}, site{}.violation("the ranks could not join their proofs")
	}
	return report, err
}

func (sh *Share) proveStages(p *lp.Problem, s *lp.Solution, threads int) (report Report, err error) {
	optimal := s.Status == lp.Optimal || !s.Status.IsVerdict() && s.RowDual != nil
	if s.Status != lp.Infeasible {
		s, err = spelledOut(p, s, optimal)
	}
	if err = sh.agreeOnStages(p, err); err != nil {
		return report, err
	}
	if !sh.haveSame(s, p.Stages.First.Rows(), p.Stages.First.Cols()) {
		return report, site{}.violation("the ranks do not have the same solution")
	}
	if s.Status == lp.Infeasible {
		return report, sh.checkStagesInfeasible(p, s.Farkas)
	}
	report, err = proveStages(model{Problem: p, threads: threads, share: sh, cutoff: sh.cutoff}, s, optimal)
	switch {
	case !s.Status.IsVerdict():
		return report, site{}.violation("the status %s is no verdict, so nothing is proven", s.Status)
	case s.Status == lp.Unbounded && err == nil:
		return report, sh.checkStagesRay(p, s)
	default:
		return report, err
	}
}

func (sh *Share) mergeLinks(mine *links) {
	merged(sh, mine, func() *links { return newLinks(len(mine.price)) }, func(l *links) []*float64 {
		numbers := withEach([]*float64{&l.bounds.least, &l.bounds.most, &l.costs.least, &l.costs.most}, l.entrySize)
		for j := range l.price {
			numbers = append(numbers, l.price[j].numbers()...)
		}
		return numbers
	}, (*links).merge)
}

// mergeFinding replaces a rank's finding by that of all scenarios.
func (sh *Share) mergeFinding(mine *finding) {
	if sh == nil {
		return
	}
	var message bytes.Buffer
	_ = binary.Write(&message, binary.LittleEndian, &mine.tally) // a buffer never fails
	all := sh.Gather(append(message.Bytes(), mine.fault...))
	sh.broken = sh.broken || all == nil
	*mine = finding{}
	for _, data := range all {
		var next finding
		size, err := binary.Decode(data, binary.LittleEndian, &next.tally)
		next.fault, sh.broken = string(data[size:]), sh.broken || err != nil
		mine.merge(&next)
	}
}
