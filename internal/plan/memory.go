package plan

import (
	"fmt"
	"runtime/debug"

	"github.com/parplex/parplex/internal/method/tableau"
)

// CheckRoom returns an error, which says what needs so many bytes and what to do
// instead, if the machine, the container or GOMEMLIMIT does not allow them.
func CheckRoom(what string, needed float64, remedy string) error {
	limit, source := systemMemory(), "this machine has"
	if set := float64(debug.SetMemoryLimit(-1)); set < limit {
		limit, source = set, "GOMEMLIMIT allows"
	}
	if needed > limit {
		return fmt.Errorf("%s needs %s, but %s %s: %s", what, FormatBytes(needed), source, FormatBytes(limit), remedy)
	}
	return nil
}

// CheckMemory is CheckRoom for a tableau.
func CheckMemory(t Tableau) error {
	what := fmt.Sprintf("a tableau of %d rows and %d columns", t.Rows, t.Cols)
	return CheckRoom(what, tableau.Bytes(t.Rows, t.Cols), "if the model is sparse, use the dual method")
}

// FormatBytes writes a size in a binary unit that suits it.
func FormatBytes(size float64) string {
	units := []string{"KiB", "MiB", "GiB", "TiB", "PiB"}
	for size /= 1024; size >= 1024 && len(units) > 1; size /= 1024 {
		units = units[1:]
	}
	return fmt.Sprintf("%.1f %s", size, units[0])
}
