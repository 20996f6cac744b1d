package plan

import (
	"fmt"
	"runtime/debug"

	"github.com/parplex/parplex/internal/method/tableau"
)

// CheckMemory returns an error if a tableau would not fit in the memory that the
// machine, the container or GOMEMLIMIT allows.
func CheckMemory(t Tableau) error {
	limit, source := systemMemory(), "this machine has"
	if set := float64(debug.SetMemoryLimit(-1)); set < limit {
		limit, source = set, "GOMEMLIMIT allows"
	}
	if needed := tableau.Bytes(t.Rows, t.Cols); needed > limit {
		return fmt.Errorf("a tableau of %d rows and %d columns needs %s, but %s %s: use the dual method, which keeps the matrix sparse",
			t.Rows, t.Cols, FormatBytes(needed), source, FormatBytes(limit))
	}
	return nil
}

// FormatBytes writes a size in a binary unit that suits it.
func FormatBytes(size float64) string {
	units := []string{"KiB", "MiB", "GiB", "TiB", "PiB"}
	for size /= 1024; size >= 1024 && len(units) > 1; size /= 1024 {
		units = units[1:]
	}
	return fmt.Sprintf("%.1f %s", size, units[0])
}
