package format_test

import (
	"fmt"
	"strings"
	"testing"
)

// withRows puts rows from line 4 on.
func withRows(rows string) string { return "Minimize| x|Subject To|" + rows + "|End" }

var lpDialects = []dialect{
	{"spellings", "MAXIMISE|c: 2x|such that|r: 3x => 0|END", "max" + plain, ""},
	{"short spellings", "min|2 * x|s.t.|r : 3 x > 0|end", "min" + plain, ""},
	{"colons after keywords", "Maximum:|2 x|Subject To:|r: 3 x ≥ 0|End", "max" + plain, ""},
	{"st with a colon", "min|2 x|st:|r: 3 x >= 0|End", "min" + plain, ""},
	{"one token a line", "min|c:|+2|x|st|r:|3|x|>=|0|end", "min" + plain, ""},
	{
		"one line", "max 2x+1 st x-y<=1 -x+y=<2 bounds -1<=y<=3 gen x end",
		"max 2*x +1; R0: 1*x -1*y in -inf..1; R1: -1*x 1*y in -inf..2; y in -1..3; int x", "",
	},
	{"no End", "min 2 x st r: 3 x >= 0", "min" + plain, "without End"},
	{"no objective", "Subject To|r: x == 1|End", "min; r: 1*x in 1..1", ""},
	{"empty named objective", "min|c:|st|r: x = 1|End", "min; r: 1*x in 1..1", ""},
	{"constant objective", "min|c: 5|st|r: x = 1|End", "min +5; r: 1*x in 1..1", ""},
	{"comments", `\* a *\|min \ b|2 x \ + y|st|r: 3 x >= 0\c|end`, "min" + plain, ""},
	{"constants", withRows("r: 2 + x - 5 >= 4 + 1 - 3"), "min 1*x; r: 1*x in 5..inf", ""},
	{"relation joined to a sign", withRows("r: x <- 1"), "min 1*x; r: 1*x in -inf..-1", ""},
	{"constant first", withRows("r: 4 >= x + 1"), "min 1*x; r: 1*x in -inf..3", ""},
	{"two sides", withRows("r: 1 <= x + 2 <= 5|s: 5 >= -x >= -inf|t: -inf <= x <= 1"), "min 1*x; r: 1*x in -1..3; s: -1*x in -inf..5; t: 1*x in -inf..1", ""},
	{"empty rows", withRows("r: >= 1|s: 0 <= 2|x = 1"), "min 1*x; r: in 1..inf; s: in -inf..2; R2: 1*x in 1..1", ""},
	{"next row begins with a sign", withRows("x >= 2|- 3 x >= -9"), "min 1*x; R0: 1*x in 2..inf; R1: -3*x in -9..inf", ""},
	{"repeated terms", "min x + x st r: x + y - - 2 x - y >= 0 end", "min" + plain, ""},
	{"names like numbers", "min 2e1 + 3 e1 + 2d1 + 1e1e2 st 1: e1 >= 0|2nd: d1 >= 0 end", "min 3*e1 2*d1 10*e2 +20; 1: 1*e1 in 0..inf; 2nd: 1*d1 in 0..inf", ""},
	{"names like infinity", withRows("r: inflow + inf + nancy <= 1|s: inf >= 1|Bounds|-inf <= inf <= 2"), "min 1*x; r: 1*inflow 1*inf 1*nancy in -inf..1; s: 1*inf in 1..inf; inf in -inf..2", ""},
	{
		"keywords as names", "min|bounds: 2 end + 3 st|st|end: bin + 2 gen >= 1|bin + max <= 2|end >= 1|Bounds|st free|gen <= 4|General| bin|End",
		"min 2*end 3*st; end: 1*bin 2*gen in 1..inf; R1: 1*bin 1*max in -inf..2; R2: 1*end in 1..inf; st in -inf..inf; gen in 0..4; int bin", "",
	},
	{"brackets", withRows("r[1:2]: f[a-b] - f(-1,c) >= 0"), "min 1*x; r[1:2]: 1*f[a-b] -1*f(-1,c) in 0..inf", ""},
	{"any script and blank", withRows("行:\u00a02\u00a0größe −икс ≤ 1"), "min 1*x; 行: 2*größe -1*икс in -inf..1", ""},
	{
		"bounds", withRows("r: a + b + c + d + e >= 0|Bounds|a = 2|-INFINITY <= b <= +inf|3 >= c|d >= -1e30|inf >= e >= 1"),
		"min 1*x; r: 1*a 1*b 1*c 1*d 1*e in 0..inf; a in 2..2; b in -inf..inf; c in 0..3; d in -inf..inf; e in 1..inf", "",
	},
	{"negative upper bound", withRows("Bounds|x <= -1"), "min 1*x; x in 0..-1", "infeasible"},
	{"column only in Bounds", withRows("Bounds|y <= 1"), "min 1*x; y in 0..1", "in no row"},
	{"binaries", "min x + y|Binaries|x y|Bounds|y = 1|x <= 7|End", "min 1*x 1*y; x in 0..1; y in 1..1; int x; int y", ""},
	{"empty sections", withRows("bounds|binary|general|semi-continuous|sos"), "min 1*x", ""},
	{"lazy constraints", withRows("Lazy Constraints|r: x <= 1"), "min 1*x; r: 1*x in -inf..1", ""},
	{"stand-ins", "min x + 4 ~one st r: x - ~range0 = 0 bounds ~one = 1 1 <= ~range0 <= 2 end", "min 1*x +4; r: 1*x in 1..2", ""},
	{"stand-in with a cost", "min x + ~range0 st r: x - ~range0 = 0 end", "min 1*x 1*~range0; r: 1*x -1*~range0 in 0..0", ""},
	{"text after the end", "min x|end|thanks", "min 1*x", "follows End"},
}

var lpFaults = []fault{
	{"decimal comma", withRows("r: 2,5 x >= 1"), 4, `"2,5" has a decimal comma or a thousands separator (in "r: 2,5 x >= 1")`},
	{"decimal comma on the right", withRows("r: x >= 1,5|s: x >= 0"), 4, "decimal comma"},
	{"two points", withRows("r: 1.2.3 x >= 1"), 4, "not a number"},
	{"half a number", withRows("r: x >= 1.5e|x + y >= 0"), 4, "complete the number"},
	{"blank in a number", withRows("r: 1 000 x >= 1"), 4, "blank within"},
	{"NaN side", withRows("r: x >= nan"), 4, "NaN"},
	{"NaN coefficient", withRows("r: nan x >= 1"), 4, "NaN"},
	{"infinite coefficient", withRows("r: 1e999 x >= 1"), 4, "infinite"},
	{"unreachable side", withRows("r: x >= inf"), 4, "infinite side"},
	{"column on the right", withRows("r: y >= x"), 4, "not a constant"},
	{"term on the right", withRows("r: x >= 2 y|- x + y <= 3"), 4, "not a constant"},
	{"term after the constant", withRows("r: x >= 2 + 3 y|s: y >= 0"), 4, "not a constant"},
	{"missing sign", withRows("r: x y >= 1"), 4, `found "y"`},
	{"dangling sign", "min x +|Subject To|r: x >= 1|End", 2, "a number or a column"},
	{"missing relation", withRows("r: x + y|s: x >= 1"), 5, "relation"},
	{"missing Subject To", "min x|r: x >= 1|End", 2, "Subject To"},
	{"mixed relations", withRows("r: 1 <= x >= 0"), 4, "same way"},
	{"parentheses", withRows("r: 2 (x + y) >= 1"), 4, "parentheses"},
	{"colour codes", withRows("r: x + y\x1b[0m >= 1"), 4, "control character"},
	{"cut short", "min x|st|r: x + y >=", 3, "cut short"},
	{"rows after End", "min x|end|r: x >= 1", 3, "after End"},
	{"bound on an expression", withRows("Bounds|x + y <= 1"), 5, "relation"},
	{"quadratic objective", "min x + [ x^2 ] / 2|End", 1, "quadratic"},
	{"product", withRows("r: x * y >= 1"), 4, "quadratic"},
	{"indicator", withRows("r: b = 1 -> x >= 1"), 4, "indicator"},
	{"indicator reversed", withRows("r: b = 1 <- x >= 1"), 4, "indicator"},
	{"SOS", withRows("SOS|s: S1:: x:1"), 5, "SOS"},
	{"semicontinuous", withRows("Semi-Continuous|x"), 5, "semicontinuous"},
	{"ranked objectives", "Minimize multi-objectives|a: Priority=1|End", 1, "ranked objectives"},
	{"lp_solve", "/* plan */|max: 3x + 2y;|c1: x + y <= 4;", 1, "lp_solve"},
	{"lp_solve without a colon", "max 3x + 2y;|c1: x + y <= 4;", 1, "lp_solve"},
	{"MathProg", "# plan|var x >= 0;|maximize z: x;", 1, "MathProg"},
	{"web page", "|<!DOCTYPE html>", 2, "HTML"},
	{"prose", "Dear reader", 1, "neither"},
	{"nothing", " ", 0, "empty"},
}

func TestLPDialects(t *testing.T) { testDialects(t, lpDialects) }

func TestLPFaults(t *testing.T) { testFaults(t, lpFaults) }

func TestLPLinesOfAnyLength(t *testing.T) {
	const columns = 30_000
	var terms strings.Builder
	for j := range columns {
		fmt.Fprintf(&terms, " + %d x%d", j+1, j)
	}
	m := mustRead(t, "min"+terms.String()+` \`+terms.String()+"\nst r:"+terms.String()+" >= 1 end")
	if m.Cols() != columns {
		t.Fatalf("read %d columns", m.Cols())
	}
	for j, c := range m.Columns() {
		if c.Cost != float64(j+1) || c.Values[0] != float64(j+1) {
			t.Fatalf("column %d has the cost %g and the entries %v", j, c.Cost, c.Values)
		}
	}
	_, _, err := read("min" + terms.String() + "\nst r:" + terms.String() + " oops >= 1 end")
	if e := wantError(t, err, "x29999 oops"); e.Line != 2 {
		t.Errorf("blamed line %d", e.Line)
	}
}
