package cli

import (
	"fmt"
	"strings"
)

// suggest returns a clause that offers the name nearest to the typed one, or ""
// if none is near: within one slip, or one for every four letters, or else a
// continuation of it.
func suggest(typed string, names []string) string {
	const lettersPerSlip, shortestPrefix = 4, 3
	typed = strings.ToLower(typed)
	letters := len(strings.TrimLeft(typed, "-"))
	allowed := max(1, letters/lettersPerSlip)
	best, fewest := "", allowed+1
	for _, name := range names {
		slips := editDistance(typed, strings.ToLower(name))
		if letters >= shortestPrefix && strings.HasPrefix(name, typed) {
			slips = min(slips, allowed)
		}
		if slips < fewest {
			best, fewest = name, slips
		}
	}
	if best == "" {
		return ""
	}
	return fmt.Sprintf("; did you mean %q?", best)
}

// editDistance counts the insertions, deletions, substitutions and swaps of
// neighbours that turn a into b.
func editDistance(a, b string) int {
	// d[i][j] is the distance from a[:i] to b[:j].
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-2][j-2])
			default:
				d[i][j] = 1 + min(d[i-1][j], d[i][j-1], d[i-1][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}

// listOf joins two or more names as in "a, b or c".
func listOf(names []string) string {
	last := len(names) - 1
	return strings.Join(names[:last], ", ") + " or " + names[last]
}
