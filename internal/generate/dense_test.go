package generate

import (
	"math"
	"reflect"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
)

var denseKinds = map[string]func(rows, cols int, seed uint64) (*lp.Model, error){
	"packing": func(rows, cols int, seed uint64) (*lp.Model, error) { return Packing(rows, cols, 0.05, seed) },
	"pursuit": Pursuit,
	"filter":  Filter,
}

func solveDense(t *testing.T, m *lp.Model, err error) pipeline.Result {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	result, err := pipeline.Solve(t.Context(), &m.Problem, pipeline.Options{})
	if err != nil || result.Status != lp.Optimal {
		t.Fatalf("%s of %d x %d: %v, %v", m.Name, m.Rows(), m.Cols(), result.Status, err)
	}
	return result
}

func TestDenseModelsFollowTheirSeedAndHaveAnOptimum(t *testing.T) {
	for name, kind := range denseKinds {
		first, _ := kind(20, 30, 1)
		again, _ := kind(20, 30, 1)
		other, _ := kind(20, 30, 2)
		if !reflect.DeepEqual(first, again) || reflect.DeepEqual(first, other) {
			t.Errorf("%s does not follow its seed", name)
		}
		for _, size := range [][2]int{{2, 2}, {20, 30}, {60, 6}} {
			m, err := kind(size[0], size[1], 1)
			solveDense(t, m, err)
		}
	}
}

func TestImpossibleDenseModelsAreRefused(t *testing.T) {
	for name, kind := range denseKinds {
		for _, size := range [][2]int{{0, 2}, {2, -2}, {1 << 20, 1 << 20}} {
			if _, err := kind(size[0], size[1], 1); err == nil {
				t.Errorf("%s accepts %v", name, size)
			}
		}
	}
	for _, density := range []float64{0, 1.1, math.NaN()} {
		if _, err := Packing(2, 2, density, 1); err == nil {
			t.Errorf("the density %v is accepted", density)
		}
	}
	if _, err := Pursuit(2, 3, 1); err == nil {
		t.Error("half an atom is accepted")
	}
	if _, err := Filter(3, 2, 1); err == nil {
		t.Error("half a frequency is accepted")
	}
}

func TestPackingHasItsDensity(t *testing.T) {
	m, _ := Packing(400, 100, 0.3, 1)
	share := 0.0
	for _, v := range m.Dense {
		share += math.Ceil(v) / float64(len(m.Dense))
	}
	if math.Abs(share-0.3) > 0.01 {
		t.Errorf("the density is %v", share)
	}
}

func TestPursuitRecoversItsSignal(t *testing.T) {
	m, err := Pursuit(50, 200, 1)
	spikes := 0
	for _, x := range solveDense(t, m, err).ColValue {
		if math.Abs(x-math.Round(x)) > 1e-7 {
			t.Fatalf("the amplitude %v is not whole", x)
		}
		spikes += int(min(math.Round(x), 1))
	}
	if spikes != 50/measurementsPerSpike {
		t.Errorf("%d spikes were found", spikes)
	}
}

func TestFilterHasASmallRipple(t *testing.T) {
	m, err := Filter(480, 31, 1)
	if ripple := solveDense(t, m, err).Objective; ripple < 5e-4 || ripple > 5e-3 {
		t.Errorf("the ripple is %v", ripple)
	}
}
