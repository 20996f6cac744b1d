package acceptance

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
)

// nondegenerate returns a model with an optimum, every kind of bound, and no two
// numbers alike. Its rows and columns differ enough in size to be scaled.
func nondegenerate(seed uint64) *parplex.Model {
	random, m := rand.New(rand.NewPCG(seed, 2)), new(parplex.Model)
	m.SetSense(parplex.Sense(seed % 2))
	// around returns bounds about x, and a multiplier of a sign that they allow.
	around := func(x float64) (lower, upper, multiplier float64) {
		lower, upper, multiplier = x-random.Float64(), x+random.Float64(), random.NormFloat64()
		switch kind := random.IntN(12); {
		case kind == 0:
			return x, x, multiplier
		case kind < 4:
			return lower, upper, multiplier
		case multiplier > 0 == (m.Sense() == parplex.Minimize):
			return lower, math.Inf(1), multiplier
		default:
			return math.Inf(-1), upper, multiplier
		}
	}
	rows := 2 + random.IntN(8)
	var all []int
	var point, costs []float64
	for j := range rows + 3 + random.IntN(6) {
		point = append(point, random.NormFloat64())
		lower, upper, reduced := around(point[j])
		if j == 0 {
			lower, upper, reduced = math.Inf(-1), math.Inf(1), 0
		}
		all, costs = append(all, orPanic(m.AddColumn("", 0, lower, upper, nil, nil))), append(costs, reduced)
	}
	for range rows {
		row, size, activity := make([]float64, len(all)), math.Ldexp(1, random.IntN(9)-4), 0.0
		for j := range row {
			row[j] = size * random.NormFloat64()
			activity += row[j] * point[j]
		}
		lower, upper, dual := around(activity)
		orPanic(m.AddRow("", lower, upper, all, row))
		for j, a := range row {
			costs[j] += a * dual
		}
	}
	for j, cost := range costs {
		noError(m.SetCost(j, cost))
	}
	return m
}

// parameter is a cost or a right-hand side, with the objective's slope in it.
type parameter struct {
	parplex.Range
	name  string
	slope float64
	set   func(float64)
}

func parametersOf(t *testing.T, m *parplex.Model, r *parplex.Result) (all []parameter) {
	ranging := orPanic(r.Ranging(t.Context()))
	for j := range m.Columns() {
		all = append(all, parameter{ranging.Cost(j), m.ColumnName(j), r.Value(j), func(v float64) { noError(m.SetCost(j, v)) }})
	}
	for i := range m.Rows() {
		lower, upper := m.RowBounds(i)
		side := ranging.RightHandSide(i)
		moved := func(bound, to float64) float64 {
			if bound == side.Value {
				return to
			}
			return bound
		}
		set := func(v float64) { noError(m.SetRowBounds(i, moved(lower, v), moved(upper, v))) }
		all = append(all, parameter{side, m.RowName(i), r.Dual(i), set})
	}
	return all
}

// confirmRanges solves cold just inside each end, where the objective must follow its
// slope. Unless the optimum is degenerate, it must have left that line just outside.
func confirmRanges(t *testing.T, what string, m *parplex.Model, stride int, isDegenerate bool) {
	t.Helper()
	const inside, outside, far = 1e-6, 1e-3, 100
	r := orPanic(m.Solve(t.Context(), nil))
	for k, p := range parametersOf(t, m, r) {
		if k%stride != 0 || math.IsInf(p.Value, 0) {
			continue
		}
		isOnLine := func(v, tolerance float64) bool {
			p.set(v)
			defer p.set(p.Value)
			moved, foretold := orPanic(m.Solve(t.Context(), nil)), r.Objective()+p.slope*(v-p.Value)
			return moved.Status() == parplex.Optimal &&
				math.Abs(moved.Objective()-foretold) <= tolerance*(1+math.Abs(foretold)+math.Abs(r.Objective()))
		}
		for way, end := range map[float64]float64{-1: p.Low, 1: p.High} {
			if room := min(way*(end-p.Value), far*(1+math.Abs(p.Value))); room < 0 || !isOnLine(p.Value+way*room*(1-inside), 1e-8) {
				t.Errorf("%s: %s %+v does not hold up to %g", what, p.name, p.Range, end)
			}
			if !isDegenerate && !math.IsInf(end, 0) && isOnLine(end+way*outside*(1+math.Abs(end)), 1e-11) {
				t.Errorf("%s: %s %+v holds beyond %g", what, p.name, p.Range, end)
			}
		}
	}
}

func TestResolvesConfirmRanges(t *testing.T) {
	for seed := range uint64(30) {
		confirmRanges(t, fmt.Sprint("seed ", seed), nondegenerate(seed), 1, false)
	}
	for seed, kind := range lptest.Kinds() {
		if c := lptest.Generate(kind, 15, uint64(seed)); c.Answer.Status == lp.Optimal {
			confirmRanges(t, string(kind), asPublic(c.Problem), 1, true)
		}
	}
}

// rangedModels are Netlib models whose names glpsol prints whole.
func rangedModels(t *testing.T) map[string]*parplex.Model {
	names := []string{"afiro", "adlittle", "kb2", "boeing2", "israel"}
	if *large {
		names = append(names, "25fv47", "bore3d", "capri", "degen2", "e226", "scagr25", "share1b", "stair", "scorpion")
	}
	models := map[string]*parplex.Model{}
	for _, m := range netlib(t, names...) {
		models[m.Label()] = orPanic(parplex.ReadFile(t.Context(), m.Files[0], nil))
	}
	return models
}

func TestResolvesConfirmNetlibRanges(t *testing.T) {
	const samples = 12
	for name, m := range rangedModels(t) {
		confirmRanges(t, name, m, (m.Rows()+m.Columns())/samples, true)
	}
}

func TestRangesAgreeWithGlpsol(t *testing.T) {
	for seed := range uint64(20) {
		compareWithGlpsol(t, fmt.Sprint("seed ", seed), nondegenerate(seed), false)
	}
}

// TestNetlibRangesAgreeWithGlpsol gives it the basis, as these models are degenerate.
func TestNetlibRangesAgreeWithGlpsol(t *testing.T) {
	for name, m := range rangedModels(t) {
		compareWithGlpsol(t, name, m, true)
	}
}

func compareWithGlpsol(t *testing.T, what string, m *parplex.Model, giveBasis bool) {
	t.Helper()
	r := orPanic(m.Solve(t.Context(), nil))
	ranging, peer := orPanic(r.Ranging(t.Context())), glpsolRanges(t, m, r.Basis(), giveBasis)
	compare := func(name string, got parplex.Range, low, high float64) {
		isNear := func(a, b float64) bool { return a == b || math.Abs(a-b) <= 1e-5*(1+min(math.Abs(a), math.Abs(b))) }
		if !isNear(got.Low, low) || !isNear(got.High, high) {
			t.Errorf("%s: %s has %+v, and in glpsol %g to %g", what, name, got, low, high)
		}
	}
	for j := range m.Columns() {
		ends := peer[m.Rows()+j]
		compare(m.ColumnName(j), ranging.Cost(j), ends[0].cost, ends[1].cost)
	}
	// For a basic row glpsol ranges something else, and it lets a bound pass the other.
	for i := range m.Rows() {
		low, high := peer[i][0].activity, peer[i][1].activity
		switch lower, upper := m.RowBounds(i); {
		case r.Basis().Row(i) == parplex.Basic:
			continue
		case lower < upper && r.Basis().Row(i) == parplex.AtLower:
			high = min(high, upper)
		case lower < upper:
			low = max(low, lower)
		}
		compare(m.RowName(i), ranging.RightHandSide(i), low, high)
	}
}

// glpsolEnd is one end of the ranges of a row or a column.
type glpsolEnd struct{ activity, cost float64 }

// glpsolRanges returns those of the rows, and then of the columns.
func glpsolRanges(t *testing.T, m *parplex.Model, basis *parplex.Basis, giveBasis bool) (ranges [][2]glpsolEnd) {
	t.Helper()
	dir, sense := t.TempDir(), m.Sense()
	m.SetSense(parplex.Minimize) // glpsol reads no sense from a file
	orPanic(m.WriteFile(filepath.Join(dir, "model.mps"), parplex.FormatMPS))
	m.SetSense(sense)
	command := exec.CommandContext(t.Context(), lptest.Program(t, "glpsol"), "--freemps", "model.mps", "--nopresol",
		"--ranges", "ranges", [...]string{parplex.Minimize: "--min", parplex.Maximize: "--max"}[sense])
	if command.Dir = dir; giveBasis {
		noError(os.WriteFile(filepath.Join(dir, "basis"), glpsolBasis(m, basis), 0o600))
		command.Args = append(command.Args, "--ini", "basis")
	}
	if log, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, log)
	}
	report := string(orPanic(os.ReadFile(filepath.Join(dir, "ranges"))))
	for _, lines := range regexp.MustCompile(`(?m)^( *\d+ \S+ +(?:BS|N[LUFS]) .*)\n(.*)`).FindAllStringSubmatch(report, -1) {
		ranges = append(ranges, [...]glpsolEnd{parseGlpsolEnd(lines[1]), parseGlpsolEnd(lines[2])})
	}
	if len(ranges) != m.Rows()+m.Columns() {
		t.Fatalf("%d ranges are found in\n%s", len(ranges), report)
	}
	return ranges
}

func parseGlpsolEnd(line string) glpsolEnd {
	const start, width = 66, 14
	field := func(k int) float64 {
		text := strings.TrimSpace(line[start+k*width:][:width-1])
		if text == "." {
			return 0
		}
		return orPanic(strconv.ParseFloat(text, 64))
	}
	return glpsolEnd{field(0), field(1)}
}

// glpsolBasis returns a solution file of which only the statuses matter.
func glpsolBasis(m *parplex.Model, basis *parplex.Basis) []byte {
	letters := map[parplex.BasisStatus]string{parplex.Basic: "b", parplex.AtLower: "l", parplex.AtUpper: "u", parplex.AtZero: "f"}
	text := fmt.Appendf(nil, "s bas %d %d u u 0\n", m.Rows(), m.Columns())
	for i := range m.Rows() {
		text = fmt.Appendf(text, "i %d %s 0 0\n", i+1, letters[basis.Row(i)])
	}
	for j := range m.Columns() {
		text = fmt.Appendf(text, "j %d %s 0 0\n", j+1, letters[basis.Column(j)])
	}
	return append(text, "e o f\n"...)
}
