package acceptance

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"path"
	"slices"
	"testing"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
)

// asPublic passes a problem through an MPS file.
func asPublic(p *lp.Problem) *parplex.Model {
	var text bytes.Buffer
	orPanic(format.Write(&text, &lp.Model{Problem: *p}, format.MPS))
	return orPanic(parplex.Read(context.Background(), &text, nil))
}

// boundsAccess reads and writes the bounds of the rows of a model, or of its columns.
type boundsAccess struct {
	count int
	name  func(int) string
	get   func(int) (lower, upper float64)
	set   func(k int, lower, upper float64) error
}

func rowsAndColumns(m *parplex.Model) [2]boundsAccess {
	return [...]boundsAccess{
		{m.Rows(), m.RowName, m.RowBounds, m.SetRowBounds},
		{m.Columns(), m.ColumnName, m.ColumnBounds, m.SetColumnBounds},
	}
}

func TestIISOfEachInfeasibleModel(t *testing.T) {
	for _, m := range publicModels(t, "infeasible/") {
		t.Run(path.Base(m.Label()), func(t *testing.T) {
			t.Parallel()
			model := orPanic(parplex.ReadFile(t.Context(), m.Files[0], nil))
			if testing.Short() && model.Nonzeros() > shortNonzeros/5 {
				t.Skip("too large for -short")
			}
			methods := []parplex.Method{parplex.MethodAuto}
			if *large { // each method leaves another ray to start from
				methods = append(methods, parplex.MethodPrimal, parplex.MethodPAMI, parplex.MethodSifting)
			}
			for _, method := range methods {
				r := orPanic(model.Solve(t.Context(), &parplex.Options{Method: method}))
				if r.Status() != parplex.Optimal || m.Status != "either" {
					requireIIS(t, string(method), model, orPanic(r.IIS(t.Context())))
				}
			}
		})
	}
}

func TestIISOfGeneratedModels(t *testing.T) {
	methods := parplex.Methods()
	for seed := range uint64(120) {
		kind := []lptest.Kind{lptest.Infeasible, lptest.BothInfeasible}[seed%2]
		model := asPublic(lptest.Generate(kind, 30, seed).Rescale(seed, int(seed%7)).Problem)
		method := methods[int(seed)%len(methods)]
		r := orPanic(model.Solve(t.Context(), &parplex.Options{Method: method}))
		requireIIS(t, fmt.Sprint("seed ", seed, ", ", method), model, orPanic(r.IIS(t.Context())))
	}
}

// requireIIS puts the subset as it is written to cold solves: whole, and without each member.
func requireIIS(t *testing.T, what string, whole *parplex.Model, iis *parplex.IIS) {
	t.Helper()
	requirePartOf(t, whole, iis)
	var text bytes.Buffer
	orPanic(iis.Model.Write(&text, parplex.FormatMPS))
	subset := orPanic(parplex.Read(t.Context(), &text, nil))
	status := func() parplex.Status { return orPanic(subset.Solve(t.Context(), nil)).Status() }
	if got := status(); got != parplex.Infeasible || !iis.Irreducible {
		t.Fatalf("%s: the subset is %s, and irreducible is %t", what, got, iis.Irreducible)
	}
	for _, lines := range rowsAndColumns(subset) {
		for k := range lines.count {
			lower, upper := lines.get(k)
			for _, without := range [][2]float64{{math.Inf(-1), upper}, {lower, math.Inf(1)}} {
				if without == [...]float64{lower, upper} {
					continue
				}
				noError(lines.set(k, without[0], without[1]))
				if got := status(); got != parplex.Optimal {
					t.Errorf("%s: with %s in %v the subset is %s", what, lines.name(k), without, got)
				}
			}
			noError(lines.set(k, lower, upper))
		}
	}
}

// requirePartOf requires the names, bounds and whole rows of the model.
func requirePartOf(t *testing.T, whole *parplex.Model, iis *parplex.IIS) {
	t.Helper()
	for kind, origins := range [][]int{iis.Rows, iis.Columns} {
		part, all := rowsAndColumns(iis.Model)[kind], rowsAndColumns(whole)[kind]
		for k, origin := range origins {
			lower, upper := part.get(k)
			wholeLower, wholeUpper := all.get(origin)
			if part.name(k) != all.name(origin) || lower != wholeLower && !math.IsInf(lower, -1) || upper != wholeUpper && !math.IsInf(upper, 1) {
				t.Fatalf("%s in [%g, %g] is no part of the model", part.name(k), lower, upper)
			}
		}
	}
	entries := map[[2]int]float64{}
	for j, c := range iis.Model.AllColumns() {
		for k, i := range c.Rows {
			entries[[...]int{iis.Rows[i], iis.Columns[j]}] = c.Values[k]
		}
	}
	for j, c := range whole.AllColumns() {
		for k, i := range c.Rows {
			if _, found := slices.BinarySearch(iis.Rows, i); found && entries[[...]int{i, j}] != c.Values[k] {
				t.Fatalf("the subset lacks the entry of %s in %s", whole.ColumnName(j), whole.RowName(i))
			}
		}
	}
}
