package cli

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/format/scan"
)

// rayPart is the change of a variable for each step along an unbounded ray.
type rayPart struct {
	Name   string  `json:"name"`
	Change float64 `json:"change"`
}

// rayParts returns the largest first, as 1 or -1.
func rayParts(model *parplex.Model, result *parplex.Result) (parts []rayPart) {
	for j, change := range result.NonzeroRay() {
		parts = append(parts, rayPart{model.ColumnName(j), change})
	}
	slices.SortStableFunc(parts, func(a, b rayPart) int { return cmp.Compare(math.Abs(b.Change), math.Abs(a.Change)) })
	for k := range slices.Backward(parts) {
		parts[k].Change /= math.Abs(parts[0].Change)
	}
	return parts
}

func appendRay(text []byte, parts []rayPart) []byte {
	text = fmt.Appendf(text, "\nThe objective improves without end along a ray of %s:\n", counted(len(parts), "variable"))
	for _, part := range parts[:min(len(parts), listedLines)] {
		way := "rises"
		if part.Change < 0 {
			way = "falls"
		}
		text = fmt.Appendf(text, "  %s %s by %.6g\n", scan.Printable(part.Name), way, math.Abs(part.Change))
	}
	if more := len(parts) - listedLines; more > 0 {
		text = fmt.Appendf(text, "  and %d more\n", more)
	}
	return text
}
