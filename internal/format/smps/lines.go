package smps

import (
	"bytes"
	"slices"
	"unicode/utf8"

	"github.com/parplex/parplex/internal/format/scan"
)

// lines reads a time or a stoch file as lists of fields.
type lines struct {
	*scan.Scanner
	core     *core
	codePage scan.CodePage
	tidied   [][]byte
}

func newLines(s *scan.Scanner, c *core) lines {
	return lines{Scanner: s, core: c, codePage: s.CodePage()}
}

// each passes on every line before ENDATA that is no comment, unless a shortcut has dealt with it.
func (l *lines) each(read func(fields [][]byte) error, shortcut func(line []byte) bool) error {
	for l.Next() {
		if shortcut != nil && shortcut(l.Line()) {
			continue
		}
		fields := l.fields()
		if len(fields) == 0 {
			continue
		}
		if len(fields) == 1 && scan.Is(bytes.TrimRight(fields[0], scan.EndOfFile), "endata") {
			return l.trailer()
		}
		if err := read(fields); err != nil {
			return l.BlameCut(err)
		}
	}
	if err := l.Err(); err != nil {
		return err
	}
	return l.MissingEndata()
}

// trailer reads on to the end, where an archive has its checksum.
func (l *lines) trailer() error {
	for warned := false; l.Next(); {
		if fields := l.fields(); !warned && len(fields) > 0 && string(fields[0]) != scan.EndOfFile {
			l.Warn("what follows ENDATA is ignored")
			warned = true
		}
	}
	return l.Err()
}

// fields returns the fields of the current line in UTF-8, without any comment.
func (l *lines) fields() [][]byte {
	fields, line := l.Fields(), l.Line()
	if len(fields) == 0 || line[0] == '*' || string(fields[0]) == "*" {
		return nil
	}
	if len(l.core.spacedNames) > 0 || !utf8.Valid(line) {
		fields = l.splitSlowly(l.codePage.Decode(line))
	}
	if k := slices.IndexFunc(fields, l.opensComment); k >= 0 {
		return fields[:k]
	}
	return fields
}

func (l *lines) opensComment(word []byte) bool {
	return word[0] == '$' && !l.core.isRow(word) && l.core.colTable.Find(word) < 0
}

// splitSlowly splits a line at its blanks, save those within a name of the core.
func (l *lines) splitSlowly(line []byte) [][]byte {
	const longestSpacedName = 8 * utf8.UTFMax // the fixed layout has eight characters
	l.tidied = l.tidied[:0]
	for line = scan.Trim(line); len(line) > 0 && len(l.tidied) < scan.MaxFields; {
		length := 0
		for end := 1; end <= len(line) && (length == 0 || end <= longestSpacedName); end++ {
			if (end == len(line) || scan.IsBlank(line[end])) && (length == 0 || l.core.spacedNames[string(line[:end])]) {
				length = end
			}
		}
		l.tidied, line = append(l.tidied, line[:length]), scan.Trim(line[length:])
	}
	return l.tidied
}

// unknown is the error for the name of a row or a column that the core lacks.
func (l *lines) unknown(what string, name []byte) error {
	return l.Fail(what+" "+scan.Quote(name)+" is not in the core file", "correct its spelling and case, or check that the files belong together")
}

// failWhole returns an error that lies on no one line.
func (l *lines) failWhole(cause, remedy string) error { return l.FailAt(0, nil, cause, remedy) }
