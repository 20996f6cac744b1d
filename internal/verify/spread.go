package verify

// A problem that is whole nowhere is proven by ranks. Each has all rows and some
// of the columns, and runs the usual checks on those. Wherever a check sums or
// compares over the columns, the ranks merge what they have found, in rank order,
// as the parts of a pass do. So all take the same steps, and reach one answer.
//
// A nil *Share stands for a whole problem, and merges nothing.

import (
	"encoding/binary"
	"errors"
	"hash/fnv"
	"math"

	"github.com/parplex/parplex/internal/lp"
)

// Share joins one rank's proof to those of the others.
type Share struct {
	// Gather returns the data of every rank in order, or nil if it cannot.
	Gather func(mine []byte) [][]byte
	// Column returns the index in the whole problem of one of this rank's columns.
	Column func(own int) int

	broken bool
	cutoff *cutoff
}

// Check is CheckParallel for this rank's columns, and their part of a solution
// that has the whole's rows and objective. Every rank must call it.
func (sh *Share) Check(p *lp.Problem, s *lp.Solution, threads int) (Report, error) {
	sh.broken = false
	if p.Shape() == lp.TwoStage {
		return sh.checkStages(p, s, threads)
	}
	if !sh.haveSame(s, math.MaxInt, 0) {
		return Report{}, site{}.violation("the ranks do not have the same solution")
	}
	report, err := check(model{Problem: p, threads: max(threads, 1), share: sh, cutoff: sh.cutoff}, s)
	report = Report{sh.most(report.PrimalInfeasibility), sh.most(report.DualInfeasibility)}
	if err = sh.agree(err); sh.broken {
		return Report{}, site{}.violation("the ranks could not join their proofs")
	}
	if v, ok := errors.AsType[*Violation](err); ok && v.Place == Column {
		v.Index = ^v.Index
	}
	return report, err
}

// haveSame compares a solution's status and objective, and its first rows and columns.
func (sh *Share) haveSame(s *lp.Solution, rows, cols int) bool {
	digest := fnv.New128a()
	write := func(data any) { _ = binary.Write(digest, binary.LittleEndian, data) } // a hash never fails
	write([]bool{s.Support != nil, s.Basis != nil, s.RowDual != nil})
	for _, v := range [][]float64{
		{float64(s.Status), s.Objective}, head(s.RowValue, rows), head(s.RowDual, rows), head(s.Farkas, rows),
		head(s.ColValue, cols), head(s.ColDual, cols), head(s.Ray, cols),
	} {
		write(int64(len(v)))
		write(v)
	}
	if s.Basis != nil {
		write(head(s.Basis.Row, rows))
		write(head(s.Basis.Col, cols))
	}
	mine := digest.Sum(nil)
	all := sh.Gather(mine)
	for _, other := range all {
		if string(other) != string(mine) {
			return false
		}
	}
	return len(all) > 0
}

func head[T any](v []T, n int) []T { return v[:min(n, len(v))] }

// inWhole returns a site that every rank understands. Its column has the
// complement of the index in the whole problem, which marks it as such.
func (sh *Share) inWhole(at site) site {
	if at.place == Column && at.index >= 0 {
		at.index = ^sh.Column(at.index)
	}
	return at
}

// agree returns on every rank the violation of the first rank that has one.
func (sh *Share) agree(err error) error {
	if sh == nil {
		return err
	}
	var mine []byte
	if err != nil {
		v, ok := errors.AsType[*Violation](err)
		if !ok {
			v = &Violation{Fault: err.Error()}
		}
		at := sh.inWhole(site{v.Place, v.Index})
		mine = append(binary.AppendVarint([]byte{byte(at.place)}, int64(at.index)), v.Fault...)
	}
	all := sh.Gather(mine)
	sh.broken = sh.broken || all == nil
	for _, data := range all {
		if len(data) > 0 {
			index, size := binary.Varint(data[1:])
			return &Violation{Place: Place(data[0]), Index: int(index), Fault: string(data[1+max(size, 0):])}
		}
	}
	return err
}

// merged replaces a finding by the merger of every rank's. Blank makes an empty
// finding, and numbers lists all that one holds.
func merged[T any](sh *Share, mine *T, blank func() *T, numbers func(*T) []*float64, merge func(into, from *T)) {
	if sh == nil {
		return
	}
	const size = 8
	var message []byte
	for _, v := range numbers(mine) {
		message = binary.LittleEndian.AppendUint64(message, math.Float64bits(*v))
	}
	all := sh.Gather(message)
	sh.broken = sh.broken || all == nil
	for rank, data := range all {
		if len(data) != len(message) {
			sh.broken = true
			return
		}
		next := mine
		if rank > 0 {
			next = blank()
		}
		for k, v := range numbers(next) {
			*v = math.Float64frombits(binary.LittleEndian.Uint64(data[size*k:]))
		}
		if rank > 0 {
			merge(mine, next)
		}
	}
}

func (sh *Share) reduce(v float64, by func(into, from *float64)) float64 {
	merged(sh, &v, func() *float64 { return new(float64) }, func(v *float64) []*float64 { return []*float64{v} }, by)
	return v
}

// total returns the sum of a number over the ranks, and most its maximum.
func (sh *Share) total(v float64) float64 {
	return sh.reduce(v, func(into, from *float64) { *into += *from })
}

func (sh *Share) most(v float64) float64 {
	return sh.reduce(v, func(into, from *float64) { *into = max(*into, *from) })
}

func (sh *Share) anyRank(holds bool) bool {
	if holds {
		return sh.most(1) != 0
	}
	return sh.most(0) != 0
}

func (s *sum) numbers() []*float64 { return []*float64{&s.high, &s.low, &s.terms} }

func withEach(numbers []*float64, list []float64) []*float64 {
	for k := range list {
		numbers = append(numbers, &list[k])
	}
	return numbers
}

func (sh *Share) mergeSurvey(mine *survey) {
	merged(sh, mine, func() *survey { return new(newSurvey(len(mine.rowSize))) }, func(s *survey) []*float64 {
		return withEach([]*float64{&s.bounds.least, &s.bounds.most, &s.costs.least, &s.costs.most}, s.rowSize)
	}, (*survey).merge)
	mine.crossed = sh.anyRank(mine.crossed)
}

func (sh *Share) mergeImage(mine *image) {
	merged(sh, mine, func() *image { return new(newImage(len(mine.activity))) }, func(m *image) []*float64 {
		numbers := m.objective.numbers()
		for i := range m.activity {
			numbers = append(numbers, m.activity[i].numbers()...)
		}
		return numbers
	}, (*image).merge)
}

func (sh *Share) mergeContradiction(mine *contradiction) {
	merged(sh, mine, func() *contradiction { return &contradiction{load: make([]float64, len(mine.load))} }, func(c *contradiction) []*float64 {
		return withEach(append(c.margin.numbers(), &c.residue), c.load)
	}, (*contradiction).merge)
	mine.err = sh.agree(mine.err)
}

// mergeDuality takes in what the columns of all ranks add to the gap, and their
// limits on the duals.
func (sh *Share) mergeDuality(mine *duality) {
	if sh == nil {
		return
	}
	widestGap, widest := sh.most(mine.widestGap), math.Inf(-1)
	if mine.widestGap == widestGap && mine.widest.place == Column {
		widest = float64(sh.inWhole(mine.widest).index)
	}
	if widest = sh.most(widest); !math.IsInf(widest, 0) {
		mine.widest, mine.widestGap = site{Column, int(widest)}, widestGap
	}
	merged(sh, mine, func() *duality { return &duality{duals: make([]multiplier, len(mine.duals))} }, func(du *duality) []*float64 {
		numbers := []*float64{&du.gap, &du.dualTerms}
		for i := range du.duals {
			numbers = append(numbers, &du.duals[i].tolerance, &du.duals[i].noise)
		}
		return numbers
	}, (*duality).merge)
}
