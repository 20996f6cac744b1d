package format_test

import (
	"io"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/sparse"
)

var modelFormats = []format.Format{format.MPS, format.FixedMPS, format.LP}

// randomModel has every kind of row and column, and numbers of every length.
func randomModel(seed uint64, rows, cols int) *lp.Model {
	random := rand.New(rand.NewPCG(seed, 0))
	number := func() float64 {
		sign := float64(1 - 2*random.IntN(2))
		return sign * []float64{
			float64(1 + random.IntN(3)), float64(1+random.IntN(999)) / 100, 1 + random.Float64(),
			math.Ldexp(1+random.Float64(), random.IntN(160)-100), 9.9e19,
		}[random.IntN(5)]
	}
	bounds := func() (float64, float64) {
		a, b, inf := number(), number(), math.Inf(1)
		pair := [][2]float64{{0, inf}, {a, inf}, {-inf, a}, {-inf, inf}, {a, a}, {min(a, b), max(a, b)}, {min(a, 0), max(a, 0)}}[random.IntN(7)]
		return pair[0], pair[1]
	}
	m := &lp.Model{}
	m.A, m.Maximize = sparse.NewMatrix(rows, cols, 0), random.IntN(2) == 0
	m.Offset = []float64{0, number()}[random.IntN(2)]
	for range rows {
		lower, upper := bounds()
		m.RowLower, m.RowUpper = append(m.RowLower, lower), append(m.RowUpper, upper)
	}
	for j := range cols {
		lower, upper := bounds()
		m.ColLower, m.ColUpper = append(m.ColLower, lower), append(m.ColUpper, upper)
		m.Cost = append(m.Cost, []float64{0, number()}[random.IntN(2)])
		for _, i := range random.Perm(rows)[:random.IntN(rows+1)] {
			m.A.Push(int32(i), number())
		}
		m.A.EndColumn()
		if random.IntN(4) == 0 {
			m.Integer = append(m.Integer, int32(j))
		}
	}
	return m
}

func TestWritersRoundTripBitForBit(t *testing.T) {
	for seed := range 500 {
		m := randomModel(uint64(seed), seed%13, seed%7)
		for _, f := range modelFormats {
			text := written(t, m, f)
			back, warnings, err := read(text)
			if err != nil || len(warnings) > 0 || numbers(back) != numbers(m) || describe(back) != describe(m) {
				t.Fatalf("seed %d as %s: %v %q\n%s\n%s", seed, f, err, warnings, describe(m), text)
			}
		}
	}
}

var awkwardNames = []string{
	"x", "x", "", "C2", "R2", "obj", "a b", "ab", "a_b", " lead", "1st", "2", ".5", "e1", "inf", "inflow", "nancy", "free", "end",
	"Subject", "st", "RHS", "NAME", "BOUNDS", "OBJSENSE", "MAX", "RHS_SET", "BND_SET", "MARKER", "'MARKER'", "$x", "*x", "+", "-", "a+b",
	"a:b", "x[1,2]", "x(1,2)", "(a", "a(", "b)", `a\b`, "a;", "a/b", "~one", "~range0", "größe", "grüße", "行", "a\tb", "a\nb", "a\x00b",
	"\x1b[2J", "\xff", `"q"`, "=1+1", "@x", "a;=b", "a,b", "#", strings.Repeat("long", 100), strings.Repeat("long", 100) + "er",
}

// awkwardModel minimises the sum of columns that each have a row of their own
// name, with the optimum 1 + 2 + ... + len(awkwardNames).
func awkwardModel() *lp.Model {
	m := &lp.Model{Name: "two words\n", ObjectiveName: "x"}
	m.A = sparse.NewMatrix(len(awkwardNames), 0, 0)
	for j, name := range awkwardNames {
		m.RowNames.Append([]byte(name))
		m.ColNames.Append([]byte(name))
		m.A.Push(int32(j), 1)
		m.A.EndColumn()
		m.Cost = append(m.Cost, 1)
		m.RowLower, m.RowUpper = append(m.RowLower, float64(j+1)), append(m.RowUpper, 500)
		m.ColLower, m.ColUpper = append(m.ColLower, -1), append(m.ColUpper, 1000)
	}
	return m
}

func TestWritersMakeNamesSafe(t *testing.T) {
	m := awkwardModel()
	for _, f := range modelFormats {
		var text strings.Builder
		warnings := must(format.Write(&text, m, f))(t)
		if len(warnings) != 1 || !strings.Contains(warnings[0], "names changed") {
			t.Errorf("%s: warnings %q", f, warnings)
		}
		back := mustRead(t, text.String())
		if numbers(back) != numbers(m) {
			t.Errorf("%s changed the model:\n%s", f, &text)
		}
		for j, name := range awkwardNames {
			if valid := name == "C2" || name == "R2" || name == "a_b" || name == "x(1,2)"; valid && (back.ColName(j) != name || back.RowName(j) != name) {
				t.Errorf("%s changed the valid name %s", f, name)
			}
		}
	}
}

func TestFixedMPSKeepsItsColumns(t *testing.T) {
	m := mustRead(t, "min 0.00001234567 x - 0.1234567891 y + 1200000000000000 z end")
	m.ColNames = lp.Names{}
	m.ColNames.Append([]byte("my x"))
	want := "COLUMNS\n    my x      obj       1.234567e-05\n    C1        obj       -.1234567891\n    C2        obj       1.2e+15\n"
	if text := written(t, m, format.FixedMPS); !strings.Contains(text, want) {
		t.Errorf("wrote\n%s", text)
	}
	m.Cost[0] = 1.0 / 3
	if warnings := must(format.Write(io.Discard, m, format.FixedMPS))(t); len(warnings) != 1 {
		t.Errorf("a number that overruns its field gave the warnings %q", warnings)
	}
	if back := mustRead(t, written(t, m, format.FixedMPS)); describe(back) != describe(m) {
		t.Errorf("read back %s", describe(back))
	}
}

func TestCrossedBounds(t *testing.T) {
	m := &lp.Model{Problem: lp.Problem{
		A: lptest.Matrix(1, []float64{1}), Cost: []float64{1},
		ColLower: []float64{0}, ColUpper: []float64{-1}, RowLower: []float64{2}, RowUpper: []float64{1},
	}}
	if back := mustRead(t, written(t, m, format.LP)); numbers(back) != numbers(m) {
		t.Errorf("LP read back %s", describe(back))
	}
	if _, err := format.Write(io.Discard, m, format.MPS); err == nil {
		t.Error("MPS took a row whose bounds cross")
	}
	m.RowUpper[0] = 3
	if back := mustRead(t, written(t, m, format.MPS)); numbers(back) != numbers(m) {
		t.Errorf("MPS read back %s", describe(back))
	}
}
