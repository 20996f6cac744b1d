//go:build !linux && !darwin

package bench

import (
	"math"
	"os"
)

func releaseMemory() {}

// peakMemory is not measured on this system.
func peakMemory(*os.ProcessState) (mib float64, inherited bool) { return math.NaN(), false }
