package parplex_test

import (
	"bytes"
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/parplex/parplex"
)

func solutionText(t *testing.T, s *parplex.Solution) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "solution.json")
	succeed(s.WriteFile(path))
	return string(must(os.ReadFile(path)))
}

func TestModelsRoundTrip(t *testing.T) {
	m := workshop()
	succeed(m.SetOffset(2.5))
	must(m.AddColumn("", -1, -3, 4, []int{1}, []float64{0.125}))
	want := contentsOf(t, m)
	for _, name := range []string{"m.mps", "m.lp", "m.mps.gz", "m.lp.xz", "m.mps.zst"} {
		path := filepath.Join(t.TempDir(), name)
		must(m.WriteFile(path, parplex.FormatAuto))
		expectEqual(t, name, contentsOf(t, must(parplex.ReadFile(t.Context(), path, nil))), want)
	}
	for _, f := range []parplex.Format{parplex.FormatAuto, parplex.FormatMPS, parplex.FormatFixedMPS, parplex.FormatLP} {
		var stream bytes.Buffer
		must(m.Write(&stream, f))
		expectEqual(t, string(f), contentsOf(t, must(parplex.Read(t.Context(), &stream, &parplex.ReadOptions{Format: f}))), want)
	}
}

func TestSolutionsAndBasesRoundTrip(t *testing.T) {
	m, dir := workshop(), t.TempDir()
	r := verdict(t, m, nil, parplex.Optimal)
	for _, name := range []string{"s.sol", "s.json", "s.csv"} {
		path := filepath.Join(dir, name)
		succeed(r.WriteFile(path))
		s := must(m.ReadSolutionFile(path))
		must(m.Check(s))
		expectEqual(t, name, solutionText(t, s), solutionText(t, &r.Solution))
	}
	path := filepath.Join(dir, "b.bas")
	succeed(r.Basis().WriteFile(path))
	warm := verdict(t, m, &parplex.Options{Start: must(m.ReadBasisFile(path))}, parplex.Optimal)
	expectEqual(t, "iterations", warm.Stats().Iterations, int64(0))
}

func TestFileErrorsCanBeInspected(t *testing.T) {
	m, ctx := workshop(), t.Context()
	missing := filepath.Join(t.TempDir(), "no", "such.mps")
	cancelled, cancel := context.WithCancel(ctx)
	cancel()
	only := func(_ any, err error) error { return err }
	for k, c := range []struct{ got, want error }{
		{only(parplex.ReadFile(ctx, missing, nil)), fs.ErrNotExist},
		{only(m.ReadSolutionFile(missing)), fs.ErrNotExist},
		{only(m.ReadBasisFile(missing)), fs.ErrNotExist},
		{only(m.WriteFile(missing, parplex.FormatMPS)), fs.ErrNotExist},
		{only(parplex.ReadFile(cancelled, "examples/bakery.lp", nil)), context.Canceled},
		{only(parplex.ReadFile(ctx, "examples/bakery.lp", &parplex.ReadOptions{Format: "gams"})), parplex.ErrInvalidOption},
		{only(parplex.ReadFile(ctx, "examples/bakery.lp", &parplex.ReadOptions{Threads: -1})), parplex.ErrInvalidOption},
		{only(m.Write(io.Discard, "gams")), parplex.ErrInvalidOption},
		{only(m.Write(io.Discard, parplex.FormatNL)), parplex.ErrInvalidOption},
		{only(m.WriteFile(missing, parplex.FormatSMPS)), parplex.ErrInvalidOption},
	} {
		if !errors.Is(c.got, c.want) {
			t.Errorf("case %d: %v does not wrap %v", k, c.got, c.want)
		}
	}
	for _, err := range []error{
		only(parplex.ReadFile(ctx, "LICENSE", nil)), only(m.ReadSolutionFile("LICENSE")), only(m.ReadBasisFile("LICENSE")),
	} {
		if fault, ok := errors.AsType[*parplex.ParseError](err); !ok || fault.File != "LICENSE" {
			t.Errorf("%v is no ParseError of its file", err)
		}
	}
}

func TestModelFromAFileCanGrow(t *testing.T) {
	for _, path := range []string{"examples/bakery.lp", "examples/transport.mps"} {
		m := must(parplex.ReadFile(t.Context(), path, nil))
		want := contentsOf(t, m)
		_, err := m.AddColumn(m.ColumnName(1), 0, 0, 1, nil, nil)
		expectModelError(t, err, "duplicate name: column 1")

		i := must(m.AddRow("new row", -1, 2, []int{0}, []float64{3}))
		j := must(m.AddColumn("new column", 4, -5, 6, []int{0}, []float64{7}))
		want.Names = append(slices.Insert(want.Names, i, "new row"), "new column")
		want.Numbers = append(slices.Insert(want.Numbers, 2*i, -1, 2), 4, -5, 6)
		want.Matrix[[2]int{i, 0}], want.Matrix[[2]int{0, j}] = 3, 7
		expectEqual(t, path, contentsOf(t, m), want)
	}
}
