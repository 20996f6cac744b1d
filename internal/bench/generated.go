package bench

import (
	"cmp"
	"context"
	"fmt"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// Recipe is a model of parplex generate.
type Recipe struct {
	kind, file string
	flags      []string
}

var recipePattern = regexp.MustCompile(`^([a-z]+):(\d+)x(\d+)(\.[a-z]+)?((?: +[-\w.=]+)*)$`)

// ParseRecipe reads "KIND:ROWSxCOLUMNS", which an extension and flags may follow.
func ParseRecipe(text string) (Recipe, error) {
	parts := recipePattern.FindStringSubmatch(text)
	if parts == nil {
		return Recipe{}, fmt.Errorf("%q is not KIND:ROWSxCOLUMNS, as in crew:837x100000", text)
	}
	kind, rows, cols, extension, flags := parts[1], parts[2], parts[3], cmp.Or(parts[4], ".mps"), strings.Fields(parts[5])
	name := kind + "-" + rows + "x" + cols
	for _, word := range flags {
		name += "-" + strings.TrimLeft(word, "-")
	}
	return Recipe{kind, name + extension, slices.Concat([]string{"--rows", rows, "--columns", cols}, flags)}, nil
}

// Model returns the model that the parplex at the given path will write.
func (r Recipe) Model(parplex string) Model {
	return Model{Name: r.file, Files: []string{r.file}, generator: slices.Concat([]string{parplex, "generate", r.kind, r.file}, r.flags)}
}

// stageOrGenerate is Stage for a model that may be a generated one.
func (m Model) stageOrGenerate(ctx context.Context, dir string) ([]string, error) {
	if m.generator == nil {
		return m.Stage(dir)
	}
	cmd := exec.CommandContext(ctx, m.generator[0], m.generator[1:]...)
	cmd.Dir = dir
	if output, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("generating %s: %w\n%s", m.Name, err, output)
	}
	return []string{filepath.Join(dir, m.Files[0])}, nil
}

// requireAgreement marks as wrong the runs, by program, that differ from the
// first peer to finish or, if none did, from the first variant.
func (b *Benchmark) requireAgreement(runs [][]measurement) {
	judge := -1
	for k := range b.Programs {
		answered := len(runs[k]) > 0 && runs[k][0].answer.status.IsVerdict()
		if answered && (judge < 0 || b.Programs[k].Peer && !b.Programs[judge].Peer) {
			judge = k
		}
	}
	if judge < 0 {
		return
	}
	want := Model{Status: runs[judge][0].answer.status.String(), Objective: runs[judge][0].answer.objective}
	for k := range runs {
		accuracy := max(b.Programs[k].accuracy(), b.Programs[judge].accuracy())
		for n, run := range runs[k] {
			if err := want.Check(run.answer.status, run.answer.objective, accuracy); err != nil && run.outcome == finished {
				runs[k][n] = unmeasured(wrong, fmt.Sprintf("it disagrees with %s: %v", b.Programs[judge].Name, err))
			}
		}
	}
}
