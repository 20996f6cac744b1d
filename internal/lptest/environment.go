// Package lptest supports tests: it finds the public models and the peers'
// programs, and generates small problems whose answers are known.
package lptest

import (
	"os"
	"os/exec"
	"path/filepath"
	"testing"
)

// SharedData returns the directory of the public models, which holds
// optima.tsv. It is $PARPLEX_DATA, or else ../shared/data beside the repository.
// If it is missing the test is skipped, or fails under CI=true.
func SharedData(t testing.TB) string {
	t.Helper()
	dir := os.Getenv("PARPLEX_DATA")
	if dir == "" {
		dir = filepath.Join(Root(t), "..", "shared", "data")
	}
	if _, err := os.Stat(filepath.Join(dir, "optima.tsv")); err != nil {
		missing(t, "the public models are needed; set PARPLEX_DATA to their directory: "+err.Error())
	}
	return dir
}

// Program returns the path of a program on PATH. If there is none the test is
// skipped, or fails under CI=true.
func Program(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		missing(t, "the program "+name+" is needed on PATH")
	}
	return path
}

// Root returns the directory of the repository's go.mod.
func Root(t testing.TB) string {
	t.Helper()
	dir, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	for {
		if _, err := os.Stat(filepath.Join(dir, "go.mod")); err == nil {
			return dir
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			t.Fatal("the test does not run inside the repository")
		}
		dir = parent
	}
}

func missing(t testing.TB, reason string) {
	t.Helper()
	if os.Getenv("CI") == "true" {
		t.Fatal(reason)
	}
	t.Skip(reason)
}
