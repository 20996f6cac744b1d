package acceptance

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/parplex/parplex/internal/lptest"
)

// pulpAnswer is what PuLP holds after a solve.
type pulpAnswer struct {
	Status  string
	Numbers map[string]float64
}

func TestPuLPGetsTheAnswersOfCBC(t *testing.T) {
	python, cbc := lptest.Python(t, "pulp"), lptest.Program(t, "cbc")
	link := filepath.Join(t.TempDir(), "cbc")
	if runtime.GOOS == "windows" {
		link += ".exe"
	}
	if err := os.Link(buildParplex(), link); err != nil {
		t.Fatal(err)
	}
	through := func(solver string) (answers map[string]pulpAnswer) {
		if err := json.Unmarshal(run(t, 0, python, filepath.Join("testdata", "pulp_models.py"), solver), &answers); err != nil {
			t.Fatal(err)
		}
		return answers
	}
	ours, theirs := through(link), through(cbc)

	for name, status := range map[string]string{
		"diet": "Optimal", "bakery": "Optimal", "scattered min": "Optimal", "scattered max": "Optimal", "relaxed": "Optimal",
		"infeasible": "Infeasible", "unbounded": "Unbounded",
	} {
		got, want := ours[name], theirs[name]
		if got.Status != status || want.Status != status || len(got.Numbers) != len(want.Numbers) {
			t.Errorf("%s is %s through parplex and %s through CBC, want %s", name, got.Status, want.Status, status)
		}
		for what, v := range want.Numbers {
			const cbcDigits = 1e-7 // its file has eight
			if ours, found := got.Numbers[what]; !found || math.Abs(ours-v) > cbcDigits*max(1, math.Abs(v)) {
				t.Errorf("%s: %s is %v through parplex, and %v through CBC", name, what, ours, v)
			}
		}
	}
	// Neither a relaxation that was not asked for nor a stop may pass for an optimum.
	for name, status := range map[string]string{"integer": "Error", "no time": "Not Solved"} {
		if ours[name].Status != status {
			t.Errorf("%s is %s, want %s", name, ours[name].Status, status)
		}
	}
}
