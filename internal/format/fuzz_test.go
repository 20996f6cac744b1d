package format

import (
	"bytes"
	"context"
	"errors"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"unicode"

	"github.com/parplex/parplex/internal/format/basisfile"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/format/solution"
	"github.com/parplex/parplex/internal/lp"
)

func addFiles(f *testing.F, pattern string) {
	paths, _ := filepath.Glob(pattern)
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
	}
}

// refused reports whether there is an error, which must then be a printable Error.
func refused(t *testing.T, err error) bool {
	if err == nil {
		return false
	}
	if _, ok := errors.AsType[*Error](err); !ok || strings.ContainsFunc(err.Error(), unicode.IsControl) {
		t.Fatalf("error %q of type %T", err, err)
	}
	return true
}

// fuzzModel requires that whatever is read is a valid model that the writers keep.
func fuzzModel(f *testing.F, from Format) {
	f.Fuzz(func(t *testing.T, data []byte) {
		m, _, err := Read(context.Background(), bytes.NewReader(data), "in", from)
		if refused(t, err) {
			return
		}
		if m.Problem = *m.General(); !isValid(m) {
			t.Fatalf("invalid model %+v", m)
		}
		requireSameWithDecimals(t, data, from, m)
		for _, to := range []Format{MPS, FixedMPS, LP} {
			var text bytes.Buffer
			if _, err := Write(&text, m, to); err != nil {
				if !strings.Contains(err.Error(), "cross") {
					t.Fatal(err)
				}
				continue
			}
			back, _, err := Read(context.Background(), bytes.NewReader(text.Bytes()), "out", Auto)
			if err == nil {
				back.Problem = *back.General()
			}
			if err != nil || !sameNumbers(m, back) {
				t.Fatalf("%v: %+v reads back as %+v from\n%s", err, m, back, &text)
			}
		}
	})
}

// requireSameWithDecimals requires that keeping the decimals change no float64.
func requireSameWithDecimals(t *testing.T, data []byte, from Format, want *lp.Model) {
	m, _, err := Options{Format: from, Threads: 1, Exact: true}.Read(context.Background(), bytes.NewReader(data), "in")
	if refused(t, err) {
		if !strings.Contains(err.Error(), "cannot be checked exactly") {
			t.Fatal(err)
		}
		return
	}
	if m.Problem = *m.General(); !sameNumbers(m, want) || m.Decimals != nil && !m.Decimals.Describes(&m.Problem) {
		t.Fatalf("with its decimals %+v reads as %+v", want, m)
	}
}

func isValid(m *lp.Model) bool {
	notFinite := func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) }
	badLower := func(v float64) bool { return v != lp.Bound(v) || math.IsInf(v, 1) }
	badUpper := func(v float64) bool { return badLower(-v) }
	for j := range m.Cols() {
		rows, values := m.A.Column(j)
		if slices.Contains(values, 0) || len(slices.Compact(slices.Sorted(slices.Values(rows)))) < len(rows) {
			return false
		}
	}
	return len(m.Cost) == m.Cols() && len(m.ColLower) == m.Cols() && len(m.RowUpper) == m.Rows() &&
		!slices.ContainsFunc(slices.Concat(m.Cost, m.A.Value, []float64{m.Offset}), notFinite) &&
		!slices.ContainsFunc(slices.Concat(m.ColLower, m.RowLower), badLower) &&
		!slices.ContainsFunc(slices.Concat(m.ColUpper, m.RowUpper), badUpper)
}

func sameNumbers(a, b *lp.Model) bool {
	vectors := func(m *lp.Model) []float64 {
		return slices.Concat(m.Cost, m.ColLower, m.ColUpper, m.RowLower, m.RowUpper, []float64{m.Offset})
	}
	return a.Maximize == b.Maximize && slices.Equal(a.Integer, b.Integer) && slices.Equal(vectors(a), vectors(b)) &&
		reflect.DeepEqual(a.A.Transpose(), b.A.Transpose())
}

func FuzzMPS(f *testing.F) {
	addFiles(f, "testdata/*.mps")
	f.Add([]byte("OBJSENSE MAX\nOBJNAME c\nROWS\n N d\n N c\n E r\nCOLUMNS\n m 'MARKER' 'INTORG'\n x c 1D0 r 2\n y r -.5 $ z\n x r 1\n" +
		"RHS\n r 1e1 c 2\nRANGES\n s r -0.1\nBOUNDS\n UP b x -1\n BV y\n FR b z\nQUADOBJ\nENDATA\n"))
	fuzzModel(f, MPS)
}

func FuzzLP(f *testing.F) {
	f.Add([]byte("\\Problem name: p\nmax c: 2x - y[1] + 3\nsubject to\n r: -1 <= x + 2 end <= 4\n 3 >= x - 1\n x = 1e1 + 2\n" +
		"bounds\n -inf <= x <= 5\n end free\ngeneral\n x\nbinary\n y[1]\nsemi-continuous\nend\n"))
	f.Add([]byte("min x + 4 ~one st r: x - ~range0 = 0 bounds ~one = 1 1 <= ~range0 <= 2"))
	fuzzModel(f, LP)
}

func FuzzORLibrary(f *testing.F) {
	for _, seed := range []string{"2 3\n5 2 1 2\n-1.5 1 2\n7 0\n", " 3 1 \r\n 123456789\r\n 3\t3 1 2.0", "0 0"} {
		f.Add([]byte(seed))
	}
	fuzzModel(f, Rail)
}

func FuzzNL(f *testing.F) {
	addFiles(f, "testdata/*.nl")
	f.Add([]byte("g3 1 1 0\n2 0 2\n0 1\n0 0\n0 0\n0 0\n1 1\n0 2\n0 0\n0 0 0 0 0\nO0 0\ns1\nO1 1\nl2\nb\n3\n3\nG0 1\n0 1\nG1 1\n1 1\n"))
	fuzzModel(f, NL)
}

// FuzzColumnRecords requires that records mean the same in a block as one by one,
// which is how they are read once a row has the name of the marker.
func FuzzColumnRecords(f *testing.F) {
	f.Add(" x c 1 r -2.5\n x  long_row_name 1\n\ty\tr\t1e3 \r\n* remark\nRHS r .12345678901234567\n $ r 1 $ c\n")
	f.Add("    A B 1     r         1\n              c         2\n m 'MARKER' 'INTORG'\n x r 0\n x r 1.\n z r inf\n")
	f.Fuzz(func(t *testing.T, records string) {
		read := func(row string) (*lp.Model, []string, error) {
			text := "ROWS\n N c\n E r\n L long_row_name\n G " + row + "\nCOLUMNS\n" + records + "\nENDATA\n"
			return Read(t.Context(), strings.NewReader(text), "in", MPS)
		}
		m, warnings, err := read("'MARKED'")
		want, wantWarnings, wantErr := read("'MARKER'")
		if strings.Count(records, "'MARKE") != strings.Count(records, "\n m 'MARKER' 'INTORG'\n") {
			t.Skip("the records name the row that differs")
		}
		if !reflect.DeepEqual(err, wantErr) || !slices.Equal(warnings, wantWarnings) ||
			err == nil && (!sameNumbers(m, want) || !reflect.DeepEqual(m.ColNames, want.ColNames)) {
			t.Fatalf("in a block: %+v, %q, %v\none by one: %+v, %q, %v", m, warnings, err, want, wantWarnings, wantErr)
		}
	})
}

func FuzzDetection(f *testing.F) {
	for _, seed := range []string{"\xff\xfem\x00i\x00n\x00 \x00x\x00", "\ufeff* a\rROWS\r N \xe9\rENDATA", "/* a */ max: x;", "var x;"} {
		f.Add([]byte(seed))
	}
	for _, c := range compressions {
		var packed bytes.Buffer
		if err := compressed(&c, func(w io.Writer) error {
			_, err := io.WriteString(w, "min x st x >= 1 end")
			return err
		})(&packed); err != nil {
			f.Fatal(err)
		}
		f.Add(packed.Bytes())
	}
	fuzzModel(f, Auto)
}

// fuzzAnswer requires that whatever is read for a model can be written for it.
func fuzzAnswer[T any](f *testing.F, read func(*scan.Scanner, *lp.Model) (*T, error), write func(*lp.Model, *T) error) {
	m, _, err := ReadFile(context.Background(), "testdata/plan.mps", Auto)
	if err != nil {
		f.Fatal(err)
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		answer, err := read(scan.New(context.Background(), bytes.NewReader(data), "in", int64(len(data))), m)
		if refused(t, err) {
			return
		}
		if err := write(m, answer); err != nil {
			t.Fatal(err)
		}
	})
}

func FuzzSolution(f *testing.F) {
	for _, extension := range []string{".json", ".csv", ".sol"} {
		addFiles(f, "testdata/v1/*"+extension)
	}
	fuzzAnswer(f, solution.Read, func(m *lp.Model, s *lp.Solution) error { return solution.Write(io.Discard, "", m, s) })
}

func FuzzBasis(f *testing.F) {
	addFiles(f, "testdata/v1/*.bas")
	f.Add([]byte("NAME\n XU D D       AT MOST\n BS IDLE _dummy_ 0.\n LL A\nENDATA\n"))
	fuzzAnswer(f, basisfile.Read, func(m *lp.Model, b *lp.Basis) error { return basisfile.Write(io.Discard, m, b) })
}
