package scan

import "fmt"

// warningsPerKind is enough to show a pattern, and too few to flood a log.
const warningsPerKind = 3

// warnings keeps the first few warnings of each kind and counts the others.
type warnings struct {
	list  []warning
	count map[string]int
}

type warning struct {
	kind, text string
	lastShown  bool
}

// Warn notes something doubtful on the current line. The format identifies the
// kind of warning, and each of its verbs is a %s that quotes one of the names.
func (s *Scanner) Warn(format string, names ...[]byte) { s.WarnAt(s.number, format, names...) }

// WarnAt is Warn for the given line, or for none if that is 0.
func (s *Scanner) WarnAt(line int, format string, names ...[]byte) {
	w := &s.warnings
	if w.count == nil {
		w.count = map[string]int{}
	}
	w.count[format]++
	if w.count[format] > warningsPerKind {
		return
	}
	quoted := make([]any, len(names))
	for k, name := range names {
		quoted[k] = Quote(name)
	}
	text := place(s.file, line) + fmt.Sprintf(format, quoted...)
	w.list = append(w.list, warning{format, text, w.count[format] == warningsPerKind})
}

// Warnings returns the warnings in the order in which they arose.
func (s *Scanner) Warnings() []string {
	var texts []string
	for _, w := range s.warnings.list {
		if more := s.warnings.count[w.kind] - warningsPerKind; w.lastShown && more > 0 {
			w.text += fmt.Sprintf(" (and %d more of this kind)", more)
		}
		texts = append(texts, w.text)
	}
	return texts
}
