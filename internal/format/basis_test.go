package format_test

import (
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
)

func TestFrozenBasis(t *testing.T) {
	m, path := mustReadFile(t, planPath), filepath.Join(t.TempDir(), "b")
	check(t, format.WriteBasisFile(path, m, planOptimum().Basis))
	if text := load(t, path); text != frozen(t, "testdata/v1/optimal.bas") {
		t.Errorf("the basis is now written as\n%s", text)
	}
	if got := must(format.ReadBasisFile("testdata/v1/optimal.bas", m))(t); !reflect.DeepEqual(got, planOptimum().Basis) {
		t.Errorf("read %v", got)
	}
}

var basisDialects = map[string]string{
	"values, and names without their blanks": "NAME PLAN VALUES| XU A ATMOST 1.5| XL B ATLEAST 2.| XL C EQUAL 3.| XU DD HIGH 9.|" +
		" XL E LOW 4.| UL BOXED _dummy_ 7.| BS IDLE _dummy_ 0.| UL CAPPED _dummy_ 3.|ENDATA",
	"XL for a row's only side, and names by position": "* note|NAME| XL A         AT MOST| xu B         ATLEAST| XL C         EQUAL|" +
		" XU D D       HIGH| XL E         LOW| UL BOXED| LL COSTLY|endata",
}

func TestBasisDialects(t *testing.T) {
	m := mustReadFile(t, planPath)
	for name, text := range basisDialects {
		got, err := format.ReadBasisFile(store(t, "b", lines(text)), m)
		if err != nil || !reflect.DeepEqual(got, planOptimum().Basis) {
			t.Errorf("%s: read %v, %v", name, got, err)
		}
	}
}

func TestBasisWithAwkwardNames(t *testing.T) {
	m, path := awkwardModel(), filepath.Join(t.TempDir(), "b.gz")
	for parity := range 2 {
		b := lp.NewBasis(m.Rows(), m.Cols())
		for j := range b.Col {
			b.Col[j], b.Row[j] = lp.AtUpper, lp.Basic
			if j%2 == parity {
				b.Col[j], b.Row[j] = lp.Basic, lp.AtUpper
			}
		}
		check(t, format.WriteBasisFile(path, m, b))
		if got := must(format.ReadBasisFile(path, m))(t); !reflect.DeepEqual(got, b) {
			t.Errorf("wrote %v, read %v", b, got)
		}
	}
}

func TestBasisFaults(t *testing.T) {
	m := mustReadFile(t, planPath)
	for text, message := range map[string]string{
		"NAME| XU Q LOW|ENDATA":           `no column "Q"`,
		"NAME| XU A Q|ENDATA":             `no row "Q"`,
		"NAME| XU A LOW| XL B LOW|ENDATA": "listed twice",
		"NAME| XU A|ENDATA":               "name is missing",
		"NAME|ROWS|ENDATA":                "not a record",
	} {
		_, err := format.ReadBasisFile(store(t, "b", lines(text)), m)
		wantError(t, err, message)
	}
	text := strings.TrimSpace(frozen(t, "testdata/v1/optimal.bas"))
	for n := range len(text) {
		_, err := format.ReadBasisFile(store(t, "b", text[:n]), m)
		wantError(t, err, "cut short")
	}
	for _, improper := range []*lp.Basis{lp.NewBasis(m.Rows(), m.Cols()), lp.NewBasis(0, 0)} {
		if format.WriteBasisFile(filepath.Join(t.TempDir(), "b"), m, improper) == nil {
			t.Errorf("wrote %v", improper)
		}
	}
}
