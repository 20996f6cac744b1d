package mps

import (
	"slices"
	"strings"

	"github.com/parplex/parplex/internal/format/scan"
)

// refuse returns the error for content on the current line that an LP lacks.
func (r *reader) refuse(content string) error {
	r.refused = []string{content}
	return r.s.NotLinear(r.s.LineNumber(), r.s.Line(), content)
}

// refuseAll reads on after a refusal, to name all such content in one message.
func (r *reader) refuseAll() error {
	number, line := r.s.LineNumber(), slices.Clone(r.s.Line())
	for r.s.Next() {
		fields := r.s.Fields()
		if len(fields) == 0 || scan.IsBlank(r.s.Line()[0]) {
			continue
		}
		if h, _ := findHeader(fields[0]); h.section == inRefused && !slices.Contains(r.refused, h.refusal) {
			r.refused = append(r.refused, h.refusal)
		}
	}
	return r.s.NotLinear(number, line, strings.Join(r.refused, " and "))
}
