package format_test

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/format"
)

const (
	// mpsRows and mpsBody state "min 2x subject to 3x ≥ 0" in lines 1 to 3 and 1 to 5.
	mpsRows = "ROWS| N c| G r|"
	mpsBody = mpsRows + "COLUMNS| x c 2 r 3|"
	plain   = " 2*x; r: 3*x in 0..inf"
)

func withBounds(records string) string { return mpsBody + "BOUNDS|" + records + "|ENDATA" }

var mpsDialects = []dialect{
	{"sense on its own line", "NAME t|OBJSENSE|    MAXIMIZE|" + mpsBody + "ENDATA", "max" + plain, ""},
	{"sense unindented, before NAME", "OBJSENSE|MAX|NAME t|" + mpsBody + "ENDATA", "max" + plain, ""},
	{"sense on the header, last", mpsBody + "objsense maximise|ENDATA", "max" + plain, ""},
	{"sense in a comment", "*SENSE:Maximize|" + mpsBody + "ENDATA", "max" + plain, "maximised"},
	{"sense overrides the comment", "*SENSE:Maximize|OBJSENSE MIN|" + mpsBody + "ENDATA", "min" + plain, "unless OBJSENSE"},
	{"OBJNAME", "OBJNAME|    d|ROWS| N c| N d|COLUMNS| x c 2 d 5|RHS| b d 1 c 9|ENDATA", "min 5*x -1", `"c" is not the objective`},
	{"OBJNAME last", "ROWS| N c| N d|COLUMNS| x c 2 d 5|OBJNAME d|ENDATA", "min 5*x", "dropped"},
	{"objective after other rows", "ROWS| L r| N c| E s|COLUMNS| x c 2 s 3|RHS| b s 4|ENDATA", "min 2*x; r: in -inf..0; s: 3*x in 4..4", ""},
	{"no objective", "ROWS| L r|COLUMNS| x r 1|ENDATA", "min; r: 1*x in -inf..0", ""},
	{"constant", mpsBody + "RHS| b c -7|ENDATA", "min 2*x +7; r: 3*x in 0..inf", ""},
	{
		"ranges", "ROWS| E a| E b| L l| G g| E z| E w|COLUMNS|RANGES| s a 2 b -2| s l -3 g -4| s z 0 w -1e30|RHS| s a 1 b 1| s l 1 g 1|ENDATA",
		"min; a: in 1..3; b: in -1..1; l: in -2..1; g: in 1..5; z: in 0..0; w: in -inf..0", "",
	},
	{"blank set names", mpsBody + "RHS| r 4|RANGES| r 1|BOUNDS| UP x 5| MI x|ENDATA", "min 2*x; r: 3*x in 4..5; x in -inf..5", ""},
	{"second right-hand side", mpsBody + "RHS| a r 4| b r 5|ENDATA", "min 2*x; r: 3*x in 4..inf", `set "b" is ignored`},
	{"second bound set", withBounds(" UP a x 4| UP b x 5| LO a x 1"), "min" + plain + "; x in 1..4", `set "b" is ignored`},
	{"repeated right-hand side", mpsBody + "RHS| a r 4 r 5|ENDATA", "min 2*x; r: 3*x in 5..inf", "replaces"},
	{
		"names with spaces",
		"ROWS| N  NET COST| G  ROW 1|COLUMNS|    MY X      NET COST             2   ROW 1                3|" +
			"RHS|    SET 1     ROW 1                4|BOUNDS| FR SET 2     MY X|ENDATA",
		"min 2*MY X; ROW 1: 3*MY X in 4..inf; MY X in -inf..inf", "",
	},
	{
		"a name that looks like an entry", "ROWS| N  1| G  2|COLUMNS|    X 1 7     2                    3|ENDATA",
		"min; 2: 3*X 1 7 in 0..inf", "",
	},
	{
		"fields counted in characters", "ROWS| N  c| G  ряд один|COLUMNS|    икс один  ряд один  3|ENDATA",
		"min; ряд один: 3*икс один in 0..inf", "",
	},
	{
		"blank name continues a column", mpsRows + "COLUMNS|    x         c         2|              r         3|ENDATA",
		"min" + plain, "",
	},
	{
		"card numbers", mpsRows + "COLUMNS|" + fmt.Sprintf("%-72s00000050|", "    x         c         2              r         3") + "ENDATA",
		"min" + plain, "",
	},
	{
		"keywords as names, unindented", "ROWS|N RHS|G BOUNDS|COLUMNS|RANGES RHS 2 BOUNDS 3|ENDATA BOUNDS 1|RHS|RHS BOUNDS 4|ENDATA",
		"min 2*RANGES; BOUNDS: 3*RANGES 1*ENDATA in 4..inf", "",
	},
	{"indented lower-case sections", " name t| rows| n c| g r| columns| x c 2 r 3| endata", "min" + plain, ""},
	{"set named on the header", mpsBody + "RHS first| r 4|ENDATA", "min 2*x; r: 3*x in 4..inf", ""},
	{"number forms", mpsRows + "COLUMNS| x c +.2D1 r 30.d-1|ENDATA", "min" + plain, ""},
	{
		"comments", "* a|ROWS $ b| N c $ d| G r|| * e|COLUMNS| x c 2 $ f 1| x r 3|RHS| b r 0 $ g|BOUNDS| PL b x $ h|ENDATA",
		"min" + plain, "",
	},
	{"dollar in a name", "ROWS| N c| G $r|COLUMNS| $x $r 3|BOUNDS| UP b $x 1|ENDATA", "min; $r: 3*$x in 0..inf; $x in 0..1", ""},
	{"FX", withBounds(" FX b x -2"), "min" + plain + "; x in -2..-2", ""},
	{"FR with a value", withBounds(" FR b x 0"), "min" + plain + "; x in -inf..inf", ""},
	{"MI with a value and no set", withBounds(" MI x 0"), "min" + plain + "; x in -inf..inf", ""},
	{"BV", withBounds(" BV b x"), "min" + plain + "; x in 0..1; int x", ""},
	{"LI and UI", withBounds(" LI b x 2| ui b x 6"), "min" + plain + "; x in 2..6; int x", ""},
	{"negative UP", withBounds(" UP b x -1"), "min" + plain + "; x in -inf..-1", "negative upper bound"},
	{"negative UP, then LO", withBounds(" UP b x -1| LO b x 0"), "min" + plain + "; x in 0..-1", ""},
	{"infinities", withBounds(" LO b x -Infinity| UP b x 1e20"), "min" + plain + "; x in -inf..inf", ""},
	{"infinite right-hand side", mpsBody + "RHS| b r -1e30|ENDATA", "min 2*x; r: 3*x in -inf..inf", ""},
	{"column only in BOUNDS", withBounds(" UP b a 1| LO b a -1| UP b x 2"), "min" + plain + "; x in 0..2; a in -1..1", "not in COLUMNS"},
	{
		"markers", mpsRows + "COLUMNS| m 'MARKER' 'INTORG'| x c 1| y c 1| m 'MARKER' 'INTEND'| z c 1|BOUNDS| LO b y 2|ENDATA",
		"min 1*x 1*y 1*z; r: in 0..inf; x in 0..1; y in 2..inf; int x; int y", "",
	},
	{"markers spelled loosely", mpsRows + "COLUMNS| 'marker' 'intorg'| x c 1| m MARKER INTEND| y c 1|ENDATA", "min 1*x 1*y; r: in 0..inf; x in 0..1; int x", ""},
	{"short names before a comment", mpsRows + "COLUMNS|    x  r  3   $ a note|ENDATA", "min; r: 3*x in 0..inf", ""},
	{"duplicates", mpsRows + "COLUMNS| x c 2 r 1| x r 2|ENDATA", "min" + plain, "summed"},
	{"zeros", mpsRows + "COLUMNS| x r 1 r -1| y r 0|ENDATA", "min; r: in 0..inf", "summed"},
	{
		"column in several runs", mpsRows + "COLUMNS| x c 2| y r 1| x r 3| z r 4|BOUNDS| UP b z 1|ENDATA",
		"min 2*x; r: 3*x 1*y 4*z in 0..inf; z in 0..1", "",
	},
	{"lazy constraints", mpsRows + "LAZYCONS| L s|COLUMNS| x s 1|ENDATA", "min; r: in 0..inf; s: 1*x in -inf..0", ""},
	{"empty quadratic section", mpsBody + "QUADOBJ|ENDATA", "min" + plain, ""},
	{"text after the end", mpsBody + "ENDATA|one|two", "min" + plain, "follows ENDATA"},
	{"DOS end mark", mpsBody + "ENDATA|\x1a", "min" + plain, ""},
}

var mpsFaults = []fault{
	{"no ENDATA", mpsBody + "RHS", 6, "cut short"},
	{"unknown row", mpsBody + " y q 1|ENDATA", 6, `row "q" is unknown (in "y q 1")`},
	{"decimal comma", mpsBody + " y r 1,5|ENDATA", 6, "decimal comma"},
	{"half a number", mpsBody + " y r 1.5e-|ENDATA", 6, "part of a number"},
	{"NaN", mpsBody + "RHS| b r NaN|ENDATA", 7, "NaN"},
	{"typographic minus", mpsBody + " y r −1|ENDATA", 6, "typographic"},
	{"no-break space", mpsBody + " y\u00a0r 1|ENDATA", 6, "no-break space"},
	{"infinite coefficient", mpsBody + " y r 1e999|ENDATA", 6, "infinite"},
	{"infinite sum", mpsBody + " y r 1e308 r 1e308|ENDATA", 0, "sum to infinity"},
	{"infinite constant", mpsBody + "RHS| b c inf|ENDATA", 0, "constant is infinite"},
	{"unreachable side", mpsBody + "RHS| b r 1e30|ENDATA", 3, "infinite right-hand side"},
	{"infinite lower bound", withBounds(" LO b x 1e30"), 7, "infinite"},
	{"missing value", mpsBody + " y r|ENDATA", 6, "expected a name"},
	{"missing right-hand side", mpsBody + "RHS| b r|ENDATA", 7, "expected a name"},
	{"missing bound", withBounds(" UP b x"), 7, "expected a bound"},
	{"bound without its column", withBounds(" LO b x 1| UP b 5"), 8, "expected a bound"},
	{"three pairs", mpsBody + " y r 1 c 1 r 1|ENDATA", 6, "one or two pairs"},
	{"row type", "ROWS| X r|ENDATA", 2, "type of row"},
	{"bound type", withBounds(" XX b x 1"), 7, "type of bound"},
	{"repeated row", mpsRows + "* gap| L s| L r|ENDATA", 6, "declared twice"},
	{"unknown section", mpsBody + "RANGE| b r 1|ENDATA", 6, "not a section"},
	{"sections out of order", mpsBody + "ROWS|ENDATA", 6, "out of order"},
	{"unknown sense", "OBJSENSE| UP|" + mpsBody + "ENDATA", 2, "sense"},
	{"OBJNAME of a constraint", "OBJNAME r|" + mpsBody + "ENDATA", 0, "not an N row"},
	{"quadratic", mpsBody + "QMATRIX| x x 1|ENDATA", 7, "quadratic objective"},
	{"quadratic after the end", mpsBody + "ENDATA|NAME t|QSECTION c| x x 1|ENDATA", 9, "quadratic"},
	{"quadratic row", mpsBody + "QCMATRIX r| x x 1|ENDATA", 7, "quadratic constraints"},
	{"cone", mpsBody + "CSECTION k 0.0 QUAD| x|ENDATA", 7, "conic"},
	{"all that is not linear", mpsBody + "SOS| S1 s|CSECTION k 0.0 QUAD| x|ENDATA", 7, "(SOS) and conic"},
	{"SOS marker", mpsBody + " S1 s 'MARKER' 'SOSORG'|ENDATA", 6, "SOS"},
	{"semicontinuous", withBounds(" SC b x 3"), 7, "semicontinuous"},
	{"indicator", mpsBody + "INDICATORS| IF r x 1|ENDATA", 7, "indicator"},
	{"ranked objectives", "ROWS| N c 2 1 0 0|ENDATA", 2, "ranked objectives"},
}

func TestMPSDialects(t *testing.T) { testDialects(t, mpsDialects) }

func TestMPSFaults(t *testing.T) { testFaults(t, mpsFaults) }

func TestFixedMPSOnRequest(t *testing.T) {
	// Split at its blanks, the bound would belong to a new column "1".
	text := lines(mpsRows + "COLUMNS|    2         r         3|BOUNDS| FR  B 1      2|ENDATA")
	m, _, err := format.Read(context.Background(), strings.NewReader(text), "in", format.FixedMPS)
	check(t, err)
	if got, want := describe(m), "min; r: 3*2 in 0..inf; 2 in -inf..inf"; got != want {
		t.Errorf("read %s, wanted %s", got, want)
	}
}

func TestBoundsFindColumnsInAnyOrder(t *testing.T) {
	const columns = 500
	for _, name := range []func(int) string{
		func(j int) string { return fmt.Sprint("x", j) },
		func(j int) string { return fmt.Sprint("a_long_common_prefix_", j*7%columns) },
	} {
		text := mpsRows + "COLUMNS|"
		for j := range columns {
			text += " " + name(j) + " r 1|"
		}
		text += "BOUNDS|"
		for k := range columns {
			j := k * 37 % columns
			text += fmt.Sprintf(" UP b %s %d|", name(j), j)
		}
		m := mustRead(t, lines(text+"ENDATA"))
		for j, upper := range m.ColUpper {
			if upper != float64(j) || m.Cols() != columns {
				t.Fatalf("column %d of %d has the upper bound %g", j, m.Cols(), upper)
			}
		}
	}
}

func TestEveryTruncationOfMPSIsAnError(t *testing.T) {
	text := strings.TrimSpace(lines(mpsBody + "RHS| b r 1.25e1|BOUNDS| UP b x 45|ENDATA"))
	for n := len("ROWS"); n < len(text); n++ {
		_, _, err := read(text[:n])
		wantError(t, err, "cut short")
	}
}

func TestRepeatedWarningsAreCapped(t *testing.T) {
	_, warnings, err := read(lines(mpsBody + strings.Repeat(" x r 1|", 100) + "ENDATA"))
	check(t, err)
	if len(warnings) != 3 || !strings.Contains(warnings[2], "97 more") {
		t.Errorf("warnings: %q", warnings)
	}
}
