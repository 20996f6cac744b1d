package format_test

import (
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/format"
)

const mixedNL = "max 3*C0 5*C1 1.25*C3 -1*C4 +7; R0: 3*C0 1*C1 -1*C4 in 2..21; R1: 1*C0 2*C1 in -inf..14; R2: 1*C0 -1*C1 in -5..inf; " +
	"R3: -0.5*C0 1*C2 1*C3 in 0.25..0.25; R4: 0.001*C1 in -inf..inf; C1 in 1..8; C2 in -inf..inf; C3 in -inf..-2; C4 in 3..3"

// AMPL's own library reads the three files as this one model.
func TestNLInEveryEncoding(t *testing.T) {
	text := load(t, "testdata/mixed.nl")
	for name, data := range map[string]string{
		"text": text, "little-endian": load(t, "testdata/mixed_little_endian.nl"), "big-endian": load(t, "testdata/mixed_big_endian.nl"),
		"CRLF": strings.ReplaceAll(text, "\n", "\r\n"), "CR": strings.ReplaceAll(text, "\n", "\r"), "blank lines": strings.ReplaceAll(text, "\n", "\n\n"),
		"byte-order mark": "\ufeff" + text, "tabs": strings.ReplaceAll(text, " ", "\t"),
	} {
		if m, warnings, err := read(data); err != nil || len(warnings) > 0 || describe(m) != mixedNL {
			t.Errorf("%s: %v, with the warnings %q", name, err, warnings)
		}
	}
}

// The format has no mark for its end, so the counts must show every cut.
func TestNLCutShortIsNeverSilent(t *testing.T) {
	for _, path := range []string{"testdata/mixed.nl", "testdata/mixed_little_endian.nl"} {
		whole := load(t, path)
		for length := range len(whole) {
			if _, warnings, err := format.Read(t.Context(), strings.NewReader(whole[:length]), "in", format.NL); err == nil && len(warnings) == 0 {
				t.Errorf("%d bytes of %s pass for a model", length, path)
			}
		}
	}
}

// smallNL is "min x + 2y, x + y ≥ 1" with each pair of replacements made.
func smallNL(replacements ...string) string {
	return strings.NewReplacer(replacements...).Replace("g3 1 1 0|2 1 1 0 0|0 0 #nonlinear|0 0|0 0 0 #in expressions|0 0 0 1|0 0 0 0 0 #discrete|2 2|0 0|0 0 0 0 0|" +
		"C0|n0|O0 0|n0|r|2 1|b|2 0|2 0|k1|1|J0 2|0 1|1 1|G0 2|0 1|1 2")
}

func TestNLDialects(t *testing.T) {
	const small = "min 1*C0 2*C1; R0: 1*C0 1*C1 in 1..inf"
	testDialects(t, []dialect{
		{"a linear objective counted as nonlinear", smallNL("0 0 #nonlinear", "0 1"), small, ""},
		{"comments", smallNL("C0|", "C0#supply|", "J0 2", "J0 2\t# supply"), small, ""},
		{"segments in another order", smallNL("|r|2 1", "", "|1 2", "|1 2|r|2 1"), small, ""},
		{"a zero term", smallNL("|1 1|", "|1 0|"), "min 1*C0 2*C1; R0: 1*C0 in 1..inf", ""},
		{"a large bound", smallNL("r|2 1", "r|0 1 1e30"), small, ""},
		{"integers", smallNL("0 0 0 0 0 #d", "1 1 0 0 0 #"), small + "; C0 in 0..1; int C0; int C1", ""},
		{"no objective", smallNL("2 1 1 0 0", "2 1 0 0 0", "|2 2|", "|2 0|", "|O0 0|n0", "", "|G0 2|0 1|1 2", ""), "min; R0: 1*C0 1*C1 in 1..inf", ""},
		{"two objectives", smallNL("2 1 1 0 0", "2 1 2 0 0", "|2 2|", "|2 3|", "|r|", "|O1 1|n5|G1 1|0 9|r|"), small, "only the first"},
	})
}

func TestNLFaults(t *testing.T) {
	testFaults(t, []fault{
		{"nonlinear objective", smallNL("0 0 0 #in", "0 1 0 #"), 5, "a nonlinear objective"},
		{"nonlinear row", smallNL("C0|n0", "C0|o2|v0|v1"), 12, "nonlinear constraints"},
		{"logical", smallNL("2 1 1 0 0", "2 1 1 0 0 1"), 2, "logical constraints"},
		{"complementarity", smallNL("r|2 1", "r|5 1 1"), 16, "complementarity"},
		{"SOS", smallNL("C0|", "S0 1 sosno|0 1|C0|"), 11, "SOS"},
		{"defined variable", smallNL("C0|", "V2 0 0|n0|C0|"), 11, "defined variables"},
		{"unknown variable", smallNL("|1 1|", "|2 1|"), 24, "the variable is 2, but must be less than 2"},
		{"repeated variable", smallNL("|1 1|", "|0 1|"), 0, "two terms"},
		{"decimal comma", smallNL("|1 1|", "|1 1,5|"), 24, "comma"},
		{"NaN", smallNL("|1 1|", "|1 NaN|"), 24, "NaN"},
		{"lost objective", smallNL("|G0 2|0 1|1 2", ""), 0, "promises 2 objective terms"},
		{"too many columns", smallNL("2 1 1 0 0", "9000000000 1 1 0 0"), 2, "columns, which is the limit"},
		{"too many nonzeros", smallNL("|2 2|", "|9000000000 2|"), 8, "nonzeros, which is the limit"},
	})
}

func TestNLHeaderAllocatesNothing(t *testing.T) {
	taken := allocated(func() {
		_, _, err := read(lines("g3 1 1 0|500000000 500000000 1|0 0|0 0|0 0|0 0|0 400000000|1000000000 0|0 0|0 0 0 0 0|O0 0|n0"))
		wantError(t, err, "the header promises")
	})
	if taken > 50<<20 {
		t.Errorf("%g bytes were allocated", taken)
	}
}
