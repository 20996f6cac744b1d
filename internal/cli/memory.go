package cli

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/parplex/parplex"
)

// addMemoryLimit gives every command --memory-limit, which goes into its context.
func addMemoryLimit(root *cobra.Command) {
	var limit *int64
	addOptional(root.PersistentFlags(), &limit, "memory-limit", parseSize,
		"stop before holding more than `SIZE`: 500M, 8G (default the machine's or the container's)")
	root.PersistentPreRun = func(c *cobra.Command, _ []string) {
		if limit != nil {
			c.SetContext(parplex.WithMemoryLimit(c.Context(), *limit))
		}
	}
}

// parseSize reads the likes of "512M", "1.5GB" and "8GiB", all in powers of 1024 as
// schedulers and containers mean them, or a bare number of bytes.
func parseSize(text string) (int64, error) {
	// A bare number below leastBare was meant in some other unit.
	const leastBare, units = 1 << 20, "kmgt"
	number, size := strings.TrimSuffix(strings.TrimSuffix(strings.ToLower(text), "b"), "i"), 1.0
	if k := strings.IndexAny(number, units); k > 0 && k == len(number)-1 {
		number, size = number[:k], math.Pow(1024, float64(1+strings.IndexByte(units, number[k])))
	}
	count, err := strconv.ParseFloat(strings.TrimSpace(number), 64)
	if err != nil || !(count*size >= 1) || size == 1 && count < leastBare {
		return 0, errors.New("give a size with its unit, such as 500M or 8G")
	}
	return int64(min(count*size, math.MaxInt64/2)), nil
}
