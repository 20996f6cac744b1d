package lptest

import (
	"os"
	"slices"
	"strings"
	"testing"
)

// Frozen compares a listing of what users rely on with the one in a file, in any order.
// Nothing rewrites that file: a line is added to it by hand, and none may leave it.
func Frozen(t testing.TB, path string, listing []string) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	promised := strings.FieldsFunc(string(text), func(c rune) bool { return c == '\n' || c == '\r' })
	if gone := without(promised, listing); gone != "" {
		t.Errorf("these lines of %s no longer hold, which would break programs that use them:\n%s", path, gone)
	}
	if added := without(listing, promised); added != "" {
		t.Errorf("add these lines to %s, if they are to be supported for good:\n%s", path, added)
	}
}

// without returns the lines that are not among the others, in order.
func without(lines, others []string) string {
	left := slices.DeleteFunc(slices.Sorted(slices.Values(lines)), func(line string) bool { return slices.Contains(others, line) })
	return strings.Join(slices.Compact(left), "\n")
}
