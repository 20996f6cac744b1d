package format_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
)

func smallModel(t testing.TB) *lp.Model { return mustRead(t, lines(mpsBody+"ENDATA")) }

func TestExtensionChoosesTheFormat(t *testing.T) {
	dir := t.TempDir()
	for name, start := range map[string]string{"a.mps": "NAME", "a.LP": "Minimize"} {
		must(format.WriteFile(filepath.Join(dir, name), smallModel(t), format.Auto))(t)
		if text := load(t, filepath.Join(dir, name)); !strings.HasPrefix(text, start) {
			t.Errorf("%s holds\n%s", name, text)
		}
	}
	if _, err := format.WriteFile(filepath.Join(dir, "a.txt"), smallModel(t), format.Auto); err == nil {
		t.Error("an unknown extension was accepted")
	}
}

func TestFailedWriteKeepsTheOldFile(t *testing.T) {
	path := store(t, "old.sol", "old")
	check(t, format.CheckWritable(path))
	if err := format.WriteSolutionFile(path, smallModel(t), &lp.Solution{ColValue: make([]float64, 9)}); err == nil {
		t.Error("a solution of the wrong size was written")
	}
	if entries := must(os.ReadDir(filepath.Dir(path)))(t); len(entries) != 1 || load(t, path) != "old" {
		t.Errorf("the directory holds %v, and the file %q", entries, load(t, path))
	}
}

func TestUnwritablePaths(t *testing.T) {
	dir := t.TempDir()
	for _, path := range []string{"", dir, filepath.Join(dir, "none", "a.mps"), filepath.Join(store(t, "file", ""), "a.mps")} {
		_, err := format.WriteFile(path, smallModel(t), format.MPS)
		if early := format.CheckWritable(path); early == nil || err == nil || early.Error() != err.Error() {
			t.Errorf("%q: checking gave %v, and writing %v", path, early, err)
		}
	}
}
