package format_test

import (
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
)

const smallORLib = "2 3\n5 2 1 2\n-1.5 1 2\n7 0\n"

func TestORLibraryNameDecidesTheKind(t *testing.T) {
	const want = "min 5*C1 -1.5*C2 7*C3; R1: 1*C1 in 1..%[1]s; R2: 1*C1 1*C2 in 1..%[1]s; C2 in 0..1"
	for name, upper := range map[string]string{"sppaa01.txt": "1", "RAIL507": "inf", "a.rail": "inf", "railway.spp": "1"} {
		if got := describe(mustReadFile(t, store(t, name, smallORLib))); got != fmt.Sprintf(want, upper) {
			t.Errorf("%s is %s", name, got)
		}
	}
	_, _, err := format.ReadFile(t.Context(), store(t, "scp41.txt", smallORLib), format.Auto)
	wantError(t, err, "--format spp")
}

func TestORLibraryLayoutIsFree(t *testing.T) {
	want, _, err := readEveryWay(t, smallORLib, format.SPP)
	check(t, err)
	for text, warnings := range map[string]int{
		"\ufeff 2\t3 \r\n\r\n 5\r\n2\r\n 1 2 -15e-1 1 2.0 000000007 0\r\n": 1,
		"2 3 5 2 1 2 -1.5 1 2 7 0": 2,
	} {
		m, got, err := readEveryWay(t, text, format.SPP)
		check(t, err)
		if checkSame(t, m, want); len(got) != warnings {
			t.Errorf("%q gives the warnings %q", text, got)
		}
	}
}

func TestORLibraryFaults(t *testing.T) {
	long := "9 40000\n" + strings.Repeat("12 3 1 2 3\n", 30_000)
	for _, c := range []fault{
		{text: "2", line: 1, message: "before the numbers"},
		{text: "2000000 1\n", line: 1, message: "number of rows"},
		{text: "2 -1\n", line: 1, message: "number of columns"},
		{text: "2 1\n1,5 1 1\n", line: 2, message: "comma"},
		{text: "2 1\ninf 1 1\n", line: 2, message: "infinite"},
		{text: "2 1\n\n1 3 1 2\n", line: 3, message: "count of column 1"},
		{text: "2 1\n1 2\n1\n0\n", line: 4, message: `row of column 1 is "0"`},
		{text: "2 1\n1 2 1 1.5", line: 2, message: `"1.5"`},
		{text: "2 1\n1 2 2 2\n", line: 2, message: "row 2 twice"},
		{text: "2 1\n1 1 1\n1 1 2\n", line: 3, message: "goes on after"},
		{text: "2 1\n1 1 1\n\x00", line: 3, message: "zero byte"},
		{text: long, line: 30_001, message: "after 30000 of its 40000"},
		{text: long + "1 1 10\n" + long, line: 30_002, message: "column 30001"},
	} {
		_, _, err := readEveryWay(t, c.text, format.Rail)
		if e := wantError(t, err, c.message); e.Line != c.line || e.Remedy == "" {
			t.Errorf("got %v, wanted line %d and a remedy", err, c.line)
		}
	}
}

func TestORLibraryRoundTrip(t *testing.T) {
	var text strings.Builder
	fmt.Fprintln(&text, 50, wideCols)
	for j := range wideCols {
		fmt.Fprintln(&text, j, 2, 1+j%25, 26+j%13)
	}
	m, _, err := readEveryWay(t, text.String(), format.SPP)
	check(t, err)
	if m.Shape() != lp.Wide || written(t, m, format.SPP) != text.String() {
		t.Errorf("the model has the shape %v, or is written differently", m.Shape())
	}
	path := filepath.Join(t.TempDir(), "a.spp.gz")
	must(format.WriteFile(path, mustRead(t, written(t, m, format.MPS)), format.Auto))(t)
	checkSame(t, mustReadFile(t, path), m)
}

func TestORLibraryWriterRefusesWhatItCannotExpress(t *testing.T) {
	for text, message := range map[string]string{
		"max x st x = 1 end":                "minimised",
		"min x + 1 st x = 1 end":            "constant",
		"min x st r: x >= 1 end":            `row "r"`,
		"min x st 2 x = 1 end":              "not all 1",
		"min x st x = 1 bounds x <= .5 end": "bounds",
	} {
		if _, err := format.Write(io.Discard, mustRead(t, text), format.SPP); err == nil || !strings.Contains(err.Error(), message) {
			t.Errorf("%q gives the error %v", text, err)
		}
	}
}
