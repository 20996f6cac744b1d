package kernel

import (
	"math"
	"slices"
	"testing"
)

// use runs the kernels at level l until the test ends.
func use(t testing.TB, l level) {
	before := active
	t.Cleanup(func() { active = before })
	active = l
}

// atEachLevel runs test at every level that the processor has.
func atEachLevel(t *testing.T, test func(t *testing.T)) {
	for l := range supportedLevel() + 1 {
		t.Run(levelNames[l], func(t *testing.T) {
			use(t, l)
			test(t)
		})
	}
}

func forEachCase(t *testing.T, cases []kernelCase, test func(t *testing.T, c kernelCase)) {
	for _, c := range cases {
		t.Run(c.name, func(t *testing.T) { atEachLevel(t, func(t *testing.T) { test(t, c) }) })
	}
}

// testLengths cover every mix of unrolled, single and partial blocks.
func testLengths() []int {
	lengths := []int{127, 128, 129, bandHeight, bandHeight + 1, 1000, 4099}
	for n := range 71 {
		lengths = append(lengths, n)
	}
	return lengths
}

// agree allows for rounding, which only the eliminations meet on a fixture's data.
func agree(a, b float64) bool {
	return a == b || math.Abs(a-b) <= 1e-12 || math.IsNaN(a) && math.IsNaN(b)
}

// observe runs the kernel at level l, and returns its results and arguments.
func observe(t *testing.T, c kernelCase, l level, n, trial int) [][]float64 {
	defer func(before level) { active = before }(active)
	active = l
	f := newFixture(n<<8 | trial)
	f.special = []float64{0, 0, 0.02, 0.5}[trial%4]
	c.prepare(f, n)()
	for i, intact := range f.intact {
		if !intact() {
			t.Fatalf("length %d: %s wrote outside slice %d", n, Level(), i)
		}
	}
	seen := [][]float64{f.result[:], asFloats(f.hits)}
	for _, contents := range f.contents {
		seen = append(seen, contents())
	}
	return seen
}

func TestKernelsMatchTheirTwins(t *testing.T) {
	forEachCase(t, allCases, func(t *testing.T, c kernelCase) {
		for _, n := range testLengths() {
			for trial := range 8 {
				got, want := observe(t, c, active, n, trial), observe(t, c, portable, n, trial)
				for i := range want {
					if !slices.EqualFunc(got[i], want[i], agree) {
						t.Fatalf("length %d, trial %d, item %d:\n got %v\nwant %v", n, trial, i, got[i], want[i])
					}
				}
			}
		}
	})
}

func TestKernelsDoNotAllocate(t *testing.T) {
	forEachCase(t, allCases, func(t *testing.T, c kernelCase) {
		run := c.prepare(newFixture(1), 100)
		if n := testing.AllocsPerRun(10, run); n != 0 {
			t.Errorf("%v allocations", n)
		}
	})
}
