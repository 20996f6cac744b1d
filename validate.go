package parplex

import (
	"fmt"
	"math"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

// checkSize holds a model to the limits that one read from a file has.
func checkSize(rows, columns, nonzeros int64) error {
	if rows > scan.MaxCount-columns || nonzeros > scan.MaxCount {
		return fmt.Errorf("a model has at most %d nonzeros, and as many rows and columns together", scan.MaxCount)
	}
	return nil
}

// checkRoom checks that one more row or column fits, with so many entries.
func (m *Model) checkRoom(entries int) error {
	return checkSize(int64(m.Rows())+1, int64(m.Columns()), int64(m.Nonzeros())+int64(entries))
}

func checkFinite(what string, v float64) error {
	if math.IsNaN(v) || math.Abs(v) >= lp.InfiniteBound {
		return fmt.Errorf("the %s is %g, but must be a number of magnitude below %g", what, v, lp.InfiniteBound)
	}
	return nil
}

func checkBounds(lower, upper float64) error {
	switch {
	case math.IsNaN(lower) || lower >= lp.InfiniteBound:
		return fmt.Errorf("the lower bound is %g, but must be finite, or -Inf for none", lower)
	case math.IsNaN(upper) || upper <= -lp.InfiniteBound:
		return fmt.Errorf("the upper bound is %g, but must be finite, or +Inf for none", upper)
	}
	return nil
}

func checkIndex(kind string, index, count int) error {
	if index < 0 || index >= count {
		return fmt.Errorf("there is no %s %d: the model has %d, numbered from 0", kind, index, count)
	}
	return nil
}

func mustBeIndex(kind string, index, count int) {
	if err := checkIndex(kind, index, count); err != nil {
		panic("parplex: " + err.Error())
	}
}
