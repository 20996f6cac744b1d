package spread

import (
	"cmp"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/checkpoint"
	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
)

// outcome is a rank's part of a result. What several ranks have in common is in
// that of rank 0 alone. So the rows follow each other in the order of the ranks,
// as do the columns of a two-stage problem. Other columns come with their indices.
type outcome struct {
	pipeline.Result
	// listed says that the solution of the whole has a Support.
	listed bool
	index  []int
	// warnings are worded, as a worker has no names to give them.
	warnings []string
	trace    []byte
}

func byRow(s *lp.Solution) []*[]float64 { return []*[]float64{&s.RowValue, &s.RowDual, &s.Farkas} }

func byColumn(s *lp.Solution) []*[]float64 { return []*[]float64{&s.ColValue, &s.ColDual, &s.Ray} }

func counts(r *pipeline.Result) []*int {
	return []*int{&r.Threads, &r.MajorIterations, &r.DuplicateColumns}
}

func figures(r *pipeline.Result) []*float64 {
	return []*float64{&r.Objective, &r.Check.PrimalInfeasibility, &r.Check.DualInfeasibility}
}

// encodeOutcome takes nil for a rank that was stopped before it began.
func encodeOutcome(s *share, r *pipeline.Result, trace []byte) []byte {
	w := newMessage()
	if w.Bool(r != nil); r == nil {
		return w.Bytes
	}
	w.Int(int(r.Status) - 1)
	w.Text(r.Reason)
	w.Int64(r.Iterations)
	w.Int64(r.SerialIterations)
	for _, count := range counts(r) {
		w.Int(*count)
	}
	for _, figure := range figures(r) {
		w.Float(*figure)
	}
	w.Int(len(r.Warnings))
	for _, warning := range r.Warnings {
		w.Text(warning(new(lp.Model)))
	}
	w.Block(trace)
	s.writeSolution(w, &r.Solution)
	return w.Bytes
}

func (s *share) writeSolution(w *comm.Writer, own *lp.Solution) {
	rowsFrom, colsFrom := s.repeated()
	if !own.Status.IsVerdict() && own.RowValue == nil && own.ColValue == nil && own.Basis != nil { // only the basis is left, which may be listed
		own = &lp.Solution{Basis: own.Basis, Support: own.Basis.Support}
	}
	var index []int
	if own.Support != nil {
		for _, j := range own.Support.Index {
			index = append(index, int(s.Index[j]))
		}
	} else {
		own = own.Expanded(s.problem) // its basis may have a Support still
		for _, j := range s.Index {
			index = append(index, int(j))
		}
	}
	w.Bool(own.Support != nil)
	w.Rising(index)
	writeVectors(w, byRow(own), rowsFrom)
	writeVectors(w, byColumn(own), colsFrom)
	var basis *lp.Basis
	if own.Basis != nil {
		basis = &lp.Basis{Row: own.Basis.Row[rowsFrom:], Col: own.Basis.Col[colsFrom:]}
	}
	checkpoint.WriteBasis(w, basis)
}

func writeVectors(w *comm.Writer, vectors []*[]float64, from int) {
	for _, v := range vectors {
		if w.Bool(*v != nil); *v != nil {
			w.Floats((*v)[from:])
		}
	}
}

// decodeOutcome returns nil for a rank that was stopped before it began.
func decodeOutcome(message []byte, cols int) (o *outcome, err error) {
	err = readMessage("a worker's outcome", message, func(r *comm.Reader) {
		if !r.Bool() {
			return
		}
		o = new(outcome)
		o.Status, o.Reason = lp.Status(1+r.Below(int(lp.NumericalTrouble))), scan.Printable(r.Text())
		o.Iterations, o.SerialIterations = r.Int64(), r.Int64()
		for _, count := range counts(&o.Result) {
			*count = r.Below(math.MaxInt32)
		}
		for _, figure := range figures(&o.Result) {
			*figure = r.Float()
		}
		for range r.Count(1) {
			o.warnings = append(o.warnings, r.Text())
		}
		o.trace, o.listed, o.index = r.Block(), r.Bool(), r.Rising(cols)
		for _, v := range slices.Concat(byRow(&o.Solution), byColumn(&o.Solution)) {
			if r.Bool() {
				*v = r.FloatList()
			}
		}
		o.Basis = checkpoint.ReadBasis(r)
	})
	return o, err
}

// joiner puts the outcomes of all ranks together.
type joiner struct {
	parts []*outcome
	// support is nil if every column is listed.
	support    *lp.Support
	rows, size int  // the lengths of the vectors by row and by column
	inOrder    bool // the columns follow each other
	broken     bool
}

func join(parts []*outcome, o *order) (pipeline.Result, error) {
	j := &joiner{parts: parts, rows: o.rows, inOrder: o.shape == lp.TwoStage}
	if j.inOrder {
		j.size = o.cols
	} else {
		j.placeColumns(o.cols)
	}
	result := parts[0].Result
	result.Support, result.Workers = j.support, len(parts)
	for k, v := range byRow(&result.Solution) {
		*v = joinRows(j, func(o *outcome) []float64 { return *byRow(&o.Solution)[k] })
	}
	for k, v := range byColumn(&result.Solution) {
		*v = joinColumns(j, func(o *outcome) []float64 { return *byColumn(&o.Solution)[k] })
	}
	var warned []string
	for _, part := range parts {
		j.require(part.Status == result.Status && part.listed == parts[0].listed && (part.Basis == nil) == (result.Basis == nil))
		for _, text := range part.warnings {
			if !slices.Contains(warned, text) {
				warned, result.Warnings = append(warned, text), append(result.Warnings, func(*lp.Model) string { return text })
			}
		}
		result.Reason = cmp.Or(result.Reason, part.Reason)
	}
	if result.Basis != nil && !j.broken {
		result.Basis = &lp.Basis{
			Row: joinRows(j, func(o *outcome) []lp.BasisStatus { return o.Basis.Row }),
			Col: joinColumns(j, func(o *outcome) []lp.BasisStatus { return o.Basis.Col }), Support: j.support,
		}
	}
	// A listed solution has values if it has activities.
	j.require(j.support == nil || result.RowValue == nil || len(result.ColValue) == j.size)
	if j.broken {
		return pipeline.Result{}, refuse("the workers' outcomes do not fit together")
	}
	return result, nil
}

func (j *joiner) require(holds bool) { j.broken = j.broken || !holds }

// placeColumns requires that no column comes twice, and that all come unless they are listed.
func (j *joiner) placeColumns(cols int) {
	seen := make([]uint64, cols/64+1)
	if j.parts[0].listed {
		j.support = &lp.Support{Cols: cols}
	}
	for _, part := range j.parts {
		for _, index := range part.index {
			j.require(seen[index/64]>>(index%64)&1 == 0)
			seen[index/64] |= 1 << (index % 64)
		}
		if j.size += len(part.index); j.support != nil {
			j.support.Index = append(j.support.Index, part.index...)
		}
	}
	if j.require(j.support != nil || j.size == cols); j.support != nil {
		slices.Sort(j.support.Index)
	}
}

// joinRows returns nil if rank 0 has no such vector.
func joinRows[T any](j *joiner, of func(*outcome) []T) []T {
	if of(j.parts[0]) == nil {
		return nil
	}
	return concatenate(j, j.rows, of)
}

func concatenate[T any](j *joiner, length int, of func(*outcome) []T) []T {
	all := make([]T, 0, length)
	for _, part := range j.parts {
		all = append(all, of(part)...)
	}
	j.require(len(all) == length)
	return all
}

// joinColumns returns nil if no rank has such a vector. One without columns need not.
func joinColumns[T any](j *joiner, of func(*outcome) []T) []T {
	if j.broken || !slices.ContainsFunc(j.parts, func(o *outcome) bool { return of(o) != nil }) {
		return nil
	}
	if j.inOrder {
		return concatenate(j, j.size, of)
	}
	all := make([]T, j.size)
	for _, part := range j.parts {
		if j.require(len(of(part)) == len(part.index)); j.broken {
			return nil
		}
		for k, v := range of(part) {
			place, _ := j.support.Find(part.index[k])
			all[place] = v
		}
	}
	return all
}
