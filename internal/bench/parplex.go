package bench

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/parplex/parplex/internal/lp"
)

// Build compiles the parplex command into dir, and returns its path. The
// working directory must lie in the repository.
func Build(ctx context.Context, dir string) (string, error) {
	build := exec.CommandContext(ctx, "go", "build", "-o", dir+string(filepath.Separator), "github.com/parplex/parplex/cmd/parplex")
	build.Env = append(os.Environ(), "CGO_ENABLED=0") // a static binary starts sooner
	if output, err := build.CombinedOutput(); err != nil {
		return "", fmt.Errorf("building parplex: %w\n%s", err, output)
	}
	return exec.LookPath(filepath.Join(dir, "parplex"))
}

// Parplex solves with the binary at path, and the given flags of solve.
func Parplex(name, path string, flags []string) Program {
	return Program{
		Name: name, Path: path, families: []string{".mps", ".lp", ".spp", ".rail", ".txt"}, parse: parseParplex,
		args: func(model []string) []string {
			return slices.Concat([]string{"solve"}, model, []string{"--json", "--quiet"}, flags)
		},
	}
}

// ParplexReader reads an MPS file with the binary at path, and solves nothing.
func ParplexReader(name, path string) Program {
	return Program{
		Name: name, Path: path, families: []string{".mps"},
		args: func(model []string) []string { return []string{"info", model[0]} },
		done: func(_ string, exitCode int) bool { return exitCode == 0 },
	}
}

func parseParplex(output string) answer {
	result := struct {
		Status                string
		Objective, Iterations float64
	}{Objective: math.NaN()} // which null leaves in place
	if json.Unmarshal([]byte(output), &result) != nil {
		return answer{}
	}
	a := answer{objective: result.Objective, iterations: result.Iterations}
	for status := lp.Optimal; status <= lp.NumericalTrouble; status++ {
		if status.String() == result.Status {
			a.status = status
		}
	}
	return a
}
