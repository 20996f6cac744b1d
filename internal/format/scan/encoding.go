package scan

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/parplex/parplex/internal/lp"
)

// CodePage turns names that are not UTF-8 into UTF-8. Only names need it: every
// code page spells the keywords and the numbers in ASCII.
type CodePage struct {
	table    *charmap.Charmap
	declared bool
}

// CodePage returns the code page that a comment at the head of the input
// declares as ENCODING=, or else Windows-1252. Call it before reading a line.
func (s *Scanner) CodePage() CodePage {
	first, _, _ := bytes.Cut(s.Head(), []byte("\n"))
	if _, name, ok := bytes.Cut(first, []byte("ENCODING=")); ok {
		for _, e := range charmap.All {
			if table, ok := e.(*charmap.Charmap); ok && bareName(table.String()) == bareName(string(name)) {
				return CodePage{table, true}
			}
		}
	}
	return CodePage{table: charmap.Windows1252}
}

func bareName(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, name)
}

// Decode returns the name in UTF-8, which is the name itself if it is already.
func (p CodePage) Decode(name []byte) []byte {
	if utf8.Valid(name) {
		return name
	}
	var decoded []byte
	for _, c := range name {
		r := p.table.DecodeByte(c)
		if r == utf8.RuneError {
			r = rune(c) // keeps different names different
		}
		decoded = utf8.AppendRune(decoded, r)
	}
	return decoded
}

// DecodeNames turns all names of a model into UTF-8. It warns where it must
// guess the code page, and of names that hide a blank.
func (s *Scanner) DecodeNames(m *lp.Model, p CodePage) error {
	m.Name = string(p.Decode([]byte(m.Name)))
	m.ObjectiveName = string(p.Decode([]byte(m.ObjectiveName)))
	guessed := false
	for _, names := range []*lp.Names{&m.RowNames, &m.ColNames} {
		if names.IsASCII() {
			continue
		}
		var decoded lp.Names
		for i := range names.Len() {
			name := p.Decode(names.Bytes(i))
			if !guessed && !p.declared && len(name) != len(names.Bytes(i)) {
				guessed = true
				s.WarnAt(0, "names such as %s are not UTF-8 and are taken as Windows-1252; "+
					"if they look wrong, save the file as UTF-8", name)
			}
			if bytes.ContainsFunc(name, IsWideBlank) {
				s.WarnAt(0, "the name %s holds an invisible character, and so differs from the name without it", name)
			}
			if err := s.Unforeseen().AppendName(&decoded, name); err != nil {
				return err
			}
		}
		*names = decoded
	}
	return nil
}

// IsWideBlank reports whether r is beyond ASCII and shows as a blank or not at all.
func IsWideBlank(r rune) bool {
	const zeroWidthSpace, byteOrderMark = '\u200b', '\ufeff'
	return r >= utf8.RuneSelf && (unicode.IsSpace(r) || r == zeroWidthSpace || r == byteOrderMark)
}
