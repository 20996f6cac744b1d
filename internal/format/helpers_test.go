package format_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
)

func read(text string) (*lp.Model, []string, error) {
	return format.Read(context.Background(), strings.NewReader(text), "in", format.Auto)
}

func must[T any](v T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		check(t, err)
		return v
	}
}

func check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func mustRead(t testing.TB, text string) *lp.Model {
	t.Helper()
	m, _, err := read(text)
	check(t, err)
	return m
}

func mustReadFile(t testing.TB, path string) *lp.Model {
	t.Helper()
	m, _, err := format.ReadFile(context.Background(), path, format.Auto)
	check(t, err)
	return m
}

func written(t testing.TB, m *lp.Model, f format.Format) string {
	t.Helper()
	var text strings.Builder
	must(format.Write(&text, m, f))(t)
	return text.String()
}

// store puts text in a new file of the given name, and returns its path.
func store(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func load(t testing.TB, path string) string {
	t.Helper()
	return string(must(os.ReadFile(path))(t))
}

// lines turns the bars that keep a fixture on one line into line ends.
func lines(text string) string { return strings.ReplaceAll(text, "|", "\n") + "\n" }

// describe spells a model as "min 2*x +1; r: 3*x in 0..4; x in 1..inf; int x".
// Zero costs and default bounds are left out.
func describe(m *lp.Model) string {
	sense := map[bool]string{false: "min", true: "max"}[m.Maximize]
	var objective string
	rows := make([]string, m.Rows())
	var tail []string
	for j := range m.Cols() {
		name := m.ColName(j)
		if m.Cost[j] != 0 {
			objective += fmt.Sprintf(" %g*%s", m.Cost[j], name)
		}
		index, values := m.A.Column(j)
		for k, i := range index {
			rows[i] += fmt.Sprintf(" %g*%s", values[k], name)
		}
		if m.ColLower[j] != 0 || !math.IsInf(m.ColUpper[j], 1) {
			tail = append(tail, name+span(m.ColLower[j], m.ColUpper[j]))
		}
	}
	if m.Offset != 0 {
		objective += fmt.Sprintf(" %+g", m.Offset)
	}
	for i := range rows {
		rows[i] = m.RowName(i) + ":" + rows[i] + span(m.RowLower[i], m.RowUpper[i])
	}
	for _, j := range m.Integer {
		tail = append(tail, "int "+m.ColName(int(j)))
	}
	return strings.Join(slices.Concat([]string{sense + objective}, rows, tail), "; ")
}

func span(lower, upper float64) string {
	return strings.NewReplacer("+Inf", "inf", "-Inf", "-inf").Replace(fmt.Sprintf(" in %g..%g", lower, upper))
}

// dialect is a file, the model that it means, and a part of its only warning.
type dialect struct{ name, text, want, warning string }

func testDialects(t *testing.T, cases []dialect) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			m, warnings, err := read(lines(c.text))
			check(t, err)
			if got := describe(m); got != c.want {
				t.Errorf("read   %s\nwanted %s", got, c.want)
			}
			if c.warning == "" && len(warnings) > 0 || c.warning != "" && (len(warnings) != 1 || !strings.Contains(warnings[0], c.warning)) {
				t.Errorf("warnings %q, wanted %q", warnings, c.warning)
			}
		})
	}
}

// fault is a bad file, the line to blame, and a part of the message.
type fault struct {
	name, text string
	line       int
	message    string
}

func testFaults(t *testing.T, cases []fault) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) {
			_, _, err := read(lines(c.text))
			if e := wantError(t, err, c.message); e.Line != c.line || e.File != "in" || e.Remedy == "" {
				t.Errorf("got %#v, wanted line %d and a remedy", e, c.line)
			}
		})
	}
}

func wantError(t testing.TB, err error, message string) format.Error {
	t.Helper()
	e, ok := errors.AsType[*format.Error](err)
	if !ok || !strings.Contains(err.Error(), message) {
		t.Fatalf("got the error %v, wanted a format.Error with %q", err, message)
	}
	return *e
}

// numbers lists all that a model holds but its names, with each number's bits.
func numbers(m *lp.Model) string {
	byRow := m.A.Transpose()
	return fmt.Sprintf("%v %x %x %x %x %x %x %v %v %x %v", m.Maximize, m.Offset, m.Cost, m.ColLower, m.ColUpper,
		m.RowLower, m.RowUpper, byRow.Start, byRow.Index, byRow.Value, m.Integer)
}
