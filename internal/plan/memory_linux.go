package plan

import (
	"math"
	"os"
	"path"
	"strconv"
	"strings"
)

// systemMemory returns the bytes that are available without swapping, within the
// limits of the process's control groups.
func systemMemory() float64 {
	limit := min(math.MaxInt, 1024*numberAfter("/proc/meminfo", "MemAvailable:"),
		numberAfter("/sys/fs/cgroup/memory/memory.limit_in_bytes", ""))
	for group := path.Clean("/" + wordAfter("/proc/self/cgroup", "0::")); ; group = path.Dir(group) {
		if limit = min(limit, numberAfter(path.Join("/sys/fs/cgroup", group, "memory.max"), "")); group == "/" {
			return limit
		}
	}
}

// wordAfter returns the word after a prefix, on the first line of a file that has both.
func wordAfter(file, prefix string) string {
	text, _ := os.ReadFile(file) // a missing file sets no limit
	for line := range strings.Lines(string(text)) {
		if rest, found := strings.CutPrefix(line, prefix); found {
			for word := range strings.FieldsSeq(rest) {
				return word
			}
		}
	}
	return ""
}

// numberAfter is wordAfter for a number, which is +Inf if there is none.
func numberAfter(file, prefix string) float64 {
	number, err := strconv.ParseFloat(wordAfter(file, prefix), 64)
	if err != nil {
		return math.Inf(1)
	}
	return number
}
