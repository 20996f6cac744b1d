package format_test

import (
	"bytes"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

// patternModel returns a general model in which column j has length(j) entries.
func patternModel(rows, cols int, length func(j int) int, name func(j int) string) *lp.Model {
	random := rand.New(rand.NewPCG(1, 2))
	m := &lp.Model{Problem: lp.Problem{
		A: sparse.NewMatrix(rows, cols, 0), Offset: 3,
		RowLower: slices.Repeat([]float64{1}, rows), RowUpper: slices.Repeat([]float64{4}, rows),
	}}
	bounds := [][2]float64{{0, math.Inf(1)}, {0, 1}, {math.Inf(-1), -2}, {-1, 5}}
	for j := range cols {
		first := random.IntN(rows)
		for k := range length(j) {
			m.A.Push(int32((first+k)%rows), []float64{1, -2.5, random.NormFloat64()}[random.IntN(3)])
		}
		m.A.EndColumn()
		m.ColNames.Append([]byte(name(j)))
		bound := bounds[max(0, random.IntN(40)-36)]
		m.Cost, m.ColLower, m.ColUpper = append(m.Cost, float64(j%7)), append(m.ColLower, bound[0]), append(m.ColUpper, bound[1])
		if j%1000 < 3 {
			m.Integer = append(m.Integer, int32(j))
		}
	}
	return m
}

func always(length int) func(int) int { return func(int) int { return length } }

func numbered(pattern string) func(int) string {
	return func(j int) string { return fmt.Sprintf(pattern, j+1) }
}

const wideCols = 17_000

func wideModel() *lp.Model { return patternModel(20, wideCols, always(2), numbered("x%d")) }

func denseModel() *lp.Model { return patternModel(200, 700, always(190), numbered("x%d")) }

// checkSame compares two models of any shapes.
func checkSame(t *testing.T, got, want *lp.Model) {
	t.Helper()
	a, b := got.General(), want.General()
	if !reflect.DeepEqual(a.A.Transpose(), b.A.Transpose()) || !slices.Equal(got.Integer, want.Integer) || a.Offset != b.Offset ||
		!reflect.DeepEqual([][]float64{a.Cost, a.ColLower, a.ColUpper, a.RowLower, a.RowUpper},
			[][]float64{b.Cost, b.ColLower, b.ColUpper, b.RowLower, b.RowUpper}) {
		t.Fatal("the numbers differ")
	}
	for j := range want.Cols() {
		if got.ColName(j) != want.ColName(j) {
			t.Fatalf("column %d is %s, not %s", j, got.ColName(j), want.ColName(j))
		}
	}
}

// readEveryWay reads on one thread, and then on several without knowing the size.
// Both must have the same outcome.
func readEveryWay(t *testing.T, text string, f format.Format) (*lp.Model, []string, error) {
	t.Helper()
	m, warnings, err := format.Read(t.Context(), strings.NewReader(text), "in", f)
	other, otherWarnings, otherErr := format.Options{Format: f, Threads: 3}.Read(t.Context(), io.MultiReader(strings.NewReader(text)), "in")
	if !reflect.DeepEqual(err, otherErr) || !slices.Equal(warnings, otherWarnings) {
		t.Fatalf("one thread gives %v and %q, and three give %v and %q", err, warnings, otherErr, otherWarnings)
	}
	if err == nil {
		if checkSame(t, other, m); other.Shape() != m.Shape() {
			t.Fatalf("one thread gives the shape %v, and three give %v", m.Shape(), other.Shape())
		}
	}
	return m, warnings, err
}

func TestShapeFollowsFromSize(t *testing.T) {
	longFrom := func(first, short, long int) func(int) int {
		return func(j int) int { return map[bool]int{false: short, true: long}[j >= first] }
	}
	brokenLate := func(j int) string { return numbered("x%d")(j + j/(wideCols-1)) }
	for name, c := range map[string]struct {
		model      *lp.Model
		shape      lp.Shape
		namesSaved bool
	}{
		"wide":                 {wideModel(), lp.Wide, true},
		"padded with zeros":    {patternModel(20, wideCols, always(1), numbered("C%07d")), lp.Wide, true},
		"numbering breaks":     {patternModel(20, wideCols, always(1), brokenLate), lp.Wide, false},
		"unordered names":      {patternModel(20, wideCols, always(1), func(j int) string { return fmt.Sprint(j%9, "n", j) }), lp.Wide, false},
		"only begins wide":     {patternModel(50, 6000, longFrom(4000, 1, 20), numbered("x%d")), lp.General, false},
		"dense":                {denseModel(), lp.Dense, false},
		"only begins dense":    {patternModel(200, 3000, longFrom(700, 190, 1), numbered("x%d")), lp.General, false},
		"just short of dense":  {patternModel(200, 1500, longFrom(700, 190, 1), numbered("x%d")), lp.General, false},
		"dense after a sparse": {patternModel(200, 900, longFrom(200, 1, 200), numbered("x%d")), lp.Dense, false},
	} {
		t.Run(name, func(t *testing.T) {
			m, _, err := readEveryWay(t, written(t, c.model, format.MPS), format.Auto)
			check(t, err)
			if checkSame(t, m, c.model); m.Shape() != c.shape || c.namesSaved != (m.ColNames.Size() == 0) {
				t.Errorf("read the shape %v with %d bytes of names", m.Shape(), m.ColNames.Size())
			}
		})
	}
}

// The fixed layout is read one record at a time, and a second N row keeps the
// columns in the sparse matrix, so the two together are a reference.
func TestIrregularRecordsInLargeFiles(t *testing.T) {
	for _, model := range []*lp.Model{patternModel(20, wideCols, always(1), numbered("x%d")), denseModel()} {
		for j := range model.A.Value {
			model.A.Value[j] = math.Round(8*model.A.Value[j]) + 0.5
		}
		text := written(t, model, format.FixedMPS)
		for name, c := range map[string]struct{ before, insert, warning string }{
			"repeated entry":   {"    x600 ", "    x600      R0        7\n    x600      R0        1\n", "duplicate"},
			"scattered column": {"    x600 ", "* remark\n\n    x5        obj       9\n", "duplicate"},
			"new column":       {"ENDATA", " UP BND_SET   late      3\n", "not in COLUMNS"},
		} {
			t.Run(fmt.Sprint(name, model.Rows()), func(t *testing.T) {
				text := strings.Replace(text, c.before, c.insert+c.before, 1)
				m, warnings, err := readEveryWay(t, text, format.Auto)
				check(t, err)
				want, _, err := format.Read(t.Context(), strings.NewReader(strings.Replace(text, "COLUMNS", " N  spare\nCOLUMNS", 1)), "in", format.FixedMPS)
				check(t, err)
				if checkSame(t, m, want); m.Shape() == lp.General || m.Shape() != want.Shape() || !strings.Contains(fmt.Sprint(warnings), c.warning) {
					t.Errorf("read the shape %v with the warnings %q", m.Shape(), warnings)
				}
			})
		}
	}
}

func TestFaultsInLargeFilesHaveTheirLine(t *testing.T) {
	for _, end := range []string{"\n", "\r\n"} {
		all := strings.Split(written(t, wideModel(), format.MPS), "\n")
		for _, c := range []fault{
			{text: " x nowhere 1", line: 100, message: "unknown"},
			{text: " x R1 1 R2 1,5", line: 30_000, message: "comma"},
			{text: " x R1 1e999", line: 40_001, message: "infinite"},
			{text: " x R1 \x00", line: 25_000, message: "zero byte"},
			{text: " XX BND_SET x1 1", line: len(all) - 5, message: "type of bound"},
		} {
			faulty := slices.Insert(slices.Clone(all), c.line-1, c.text, " later fault")
			_, _, err := readEveryWay(t, strings.Join(faulty, end), format.Auto)
			if e := wantError(t, err, c.message); e.Line != c.line || e.Text != strings.Trim(c.text, " \x00") {
				t.Errorf("got %v, wanted line %d", err, c.line)
			}
		}
	}
}

func TestWritersTakeEveryShape(t *testing.T) {
	general := patternModel(9, 40, always(4), numbered("x%d"))
	for j := range general.Cols() { // a dense column has its rows in order
		rows, _ := general.A.Column(j)
		slices.Sort(rows)
	}
	for _, f := range []format.Format{format.MPS, format.FixedMPS, format.LP} {
		for _, p := range []*lp.Problem{general.AsWide(), general.AsDense()} {
			m := *general
			m.Problem, m.ColNames = *p, lp.Names{Numbering: &lp.Numbering{Prefix: "x", First: 1}}
			if written(t, &m, f) != written(t, general, f) {
				t.Errorf("the shape %v gives another %s file", m.Shape(), f)
			}
		}
	}
}

func TestAnswersThatListTheirSupport(t *testing.T) {
	m := mustRead(t, written(t, wideModel(), format.MPS))
	support := &lp.Support{Cols: m.Cols(), Index: []int{3, wideCols - 1}}
	basis := lp.LogicalBasis(&m.Problem)
	basis.Support, basis.Col, basis.Row[1], basis.Row[4] = support, []lp.BasisStatus{lp.Basic, lp.Basic}, lp.AtLower, lp.AtUpper
	s := &lp.Solution{
		Status: lp.Optimal, Objective: 2, Support: support, ColValue: []float64{0.5, 0.25}, Basis: basis,
		RowValue: m.RowLower, RowDual: m.RowUpper,
	}
	for _, name := range []string{"a.sol", "a.json", "a.csv"} {
		path := filepath.Join(t.TempDir(), name)
		check(t, format.WriteSolutionFile(path, m, s))
		if back := must(format.ReadSolutionFile(path, m))(t); !reflect.DeepEqual(back, s.Expanded(&m.Problem)) {
			t.Errorf("%s reads back differently", name)
		}
		_, err := format.ReadSolutionFile(store(t, name, strings.Replace(load(t, path), "x77", "y77", 1)), m)
		wantError(t, err, `no column "y77"`)
	}
	path := filepath.Join(t.TempDir(), "a.bas")
	check(t, format.WriteBasisFile(path, m, basis))
	back := must(format.ReadBasisFile(path, m))(t)
	if back.Support == nil || !reflect.DeepEqual(back.Expanded(&m.Problem), basis.Expanded(&m.Problem)) {
		t.Error("the basis reads back differently")
	}
}

func BenchmarkReadShapes(b *testing.B) {
	for name, m := range map[string]*lp.Model{"wide": wideModel(), "dense": denseModel()} {
		text := []byte(written(b, m, format.MPS))
		b.Run(name, func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				_, _, err := format.Read(b.Context(), bytes.NewReader(text), "in", format.MPS)
				check(b, err)
			}
		})
	}
}
