package bench

import (
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
)

// table is a Markdown table that lines up in a terminal too.
type table struct {
	w      io.Writer
	widths []int
}

// startTable writes the headings of a table whose columns must fit the given rows.
func startTable(w io.Writer, headings []string, rows [][]string) table {
	// numberWidth fits any likely figure, as rows may go out before all are known.
	const numberWidth = 8
	t := table{w, make([]int, len(headings))}
	for _, cells := range append([][]string{headings}, rows...) {
		for k, cell := range cells {
			t.widths[k] = max(t.widths[k], utf8.RuneCountInString(cell), numberWidth)
		}
	}
	rule := []string{strings.Repeat("-", t.widths[0])}
	for _, width := range t.widths[1:] {
		rule = append(rule, strings.Repeat("-", width-1)+":")
	}
	t.addRow(headings)
	t.addRow(rule)
	return t
}

func (t table) addRow(cells []string) {
	line := fmt.Sprintf("| %-*s |", t.widths[0], cells[0])
	for k, cell := range cells[1:] {
		line += fmt.Sprintf(" %*s |", t.widths[k+1], cell)
	}
	fmt.Fprintln(t.w, line)
}
