package lpfile

import "github.com/parplex/parplex/internal/format/scan"

type section uint8

const (
	noSection section = iota
	inObjective
	inRows
	inBounds
	inGenerals
	inBinaries
	inRefused
	ended
)

// keyword opens a section. It is one word, or the same with a second.
type keyword struct {
	first, second string
	section       section
	refusal       string
}

// keywords has those of two words before those that they begin with.
var keywords = [...]keyword{
	{"subject", "to", inRows, ""},
	{"such", "that", inRows, ""},
	{"lazy", "constraints", inRows, ""},
	{"user", "cuts", inRows, ""},
	{"general", "constraints", inRefused, "general constraints"},
	{"st", "", inRows, ""},
	{"st.", "", inRows, ""},
	{"s.t", "", inRows, ""},
	{"s.t.", "", inRows, ""},
	{"subjectto", "", inRows, ""},
	{"suchthat", "", inRows, ""},
	{"bounds", "", inBounds, ""},
	{"bound", "", inBounds, ""},
	{"generals", "", inGenerals, ""},
	{"general", "", inGenerals, ""},
	{"gen", "", inGenerals, ""},
	{"integers", "", inGenerals, ""},
	{"integer", "", inGenerals, ""},
	{"int", "", inGenerals, ""},
	{"binaries", "", inBinaries, ""},
	{"binary", "", inBinaries, ""},
	{"bin", "", inBinaries, ""},
	{"semi", "", inRefused, "semicontinuous columns"},
	{"semis", "", inRefused, "semicontinuous columns"},
	{"semicontinuous", "", inRefused, "semicontinuous columns"},
	{"sos", "", inRefused, "special ordered sets (SOS)"},
	{"pwl", "", inRefused, "piecewise-linear constraints"},
	{"pwlobj", "", inRefused, "a piecewise-linear objective"},
	{"end", "", ended, ""},
}

// IsOpening reports whether an LP file may begin with the word.
func IsOpening(word []byte) bool {
	return scan.IsMaximize(word) || scan.IsMinimize(word) || scan.Is(word, "subject") ||
		scan.Is(word, "st") || scan.Is(word, "s.t.")
}

// isReserved reports whether some reader takes the word for other than a name.
func isReserved(word []byte) bool {
	for k := range keywords {
		if scan.Is(word, keywords[k].first) {
			return true
		}
	}
	// Readers that call strtod find a number at the head of "inflow" and "nancy".
	head := word[:min(len(word), 3)]
	return IsOpening(word) || scan.Is(word, "free") || scan.Is(head, "inf") || scan.Is(head, "nan")
}

// spelledKeyword returns the keyword that the tokens from place k on spell, and
// how many they are, whether or not they are meant as one.
func (r *reader) spelledKeyword(k uint) (*keyword, uint) {
	t := r.peek(k)
	if t.kind != word {
		return nil, 0
	}
	initial := scan.Lower(t.text[0])
	for i := range keywords {
		switch w := &keywords[i]; {
		case w.first[0] != initial || !scan.Is(t.text, w.first):
		case w.second != "":
			if scan.Is(r.peek(k+1).text, w.second) {
				return w, 2
			}
		case w.first == "semi" && r.peek(k+1).kind == sign && scan.Is(r.peek(k+2).text, "continuous"):
			return w, 3
		default:
			return w, 1
		}
	}
	return nil, 0
}

// keyword is spelledKeyword for a place where a statement may begin. There a
// single word is a name if it goes on as only a name can.
func (r *reader) keyword(k uint) (*keyword, uint) {
	w, length := r.spelledKeyword(k)
	if length != 1 {
		return w, length
	}
	t, next := r.peek(k), r.peek(k+1)
	opensRows := w.section == inRows && r.section == inObjective
	isName := false
	switch {
	case next.kind == colon:
		isName = !opensRows
	case r.section == inGenerals || r.section == inBinaries:
		isName = t.at > 0 && r.columns.Find(t.text) >= 0
	case next.kind == relation:
		isName = true
	case next.startsLine:
	case next.kind == sign:
		isName = !opensRows && w.section != inBounds || t.at > 0 && r.columns.Find(t.text) >= 0
	case r.section == inBounds:
		isName = scan.Is(next.text, "free")
	}
	if isName {
		return nil, 0
	}
	return w, 1
}

// atLabel reports whether the tokens from place k on are a name and a colon.
func (r *reader) atLabel(k uint) bool {
	kind := r.peek(k).kind
	return (kind == word || kind == number) && r.peek(k+1).kind == colon
}

// atColumn reports whether the token at place k names a column, in a place where
// the expression may also have ended: at its start, or after a number.
func (r *reader) atColumn(k uint) bool {
	t := r.peek(k)
	if t.kind != word || r.atLabel(k) {
		return false
	}
	w, length := r.keyword(k)
	if w == nil {
		return true
	}
	if t.startsLine || length > 1 {
		return false
	}
	// Within a line it opens a section only if that section's text follows.
	next := r.peek(k + 1)
	if next.kind == endOfInput {
		return w.section != ended
	}
	following, _ := r.spelledKeyword(k + 1)
	return next.startsLine || next.kind == sign || following != nil
}
