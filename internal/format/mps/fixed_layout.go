package mps

import (
	"bytes"
	"unicode/utf8"

	"github.com/parplex/parplex/internal/format/scan"
)

// The fields of the fixed layout start at these offsets.
const (
	codeAt, firstNameAt, secondNameAt, firstValueAt, thirdNameAt = 1, 4, 14, 24, 39

	nameWidth, valueWidth = 8, 12
	// sequenceAt is where a punched card carried its number.
	sequenceAt = 72
)

// cuts bound the fields of a record. A value may spill into the gaps around it.
var cuts = [...]int{
	0, firstNameAt, secondNameAt, secondNameAt + nameWidth,
	thirdNameAt, thirdNameAt + nameWidth, sequenceAt,
}

// looksPositioned reports whether the first name's field holds several words,
// just before a word that starts where the second name does. Such a record may
// also make sense when split at its blanks, but that would be a coincidence.
func (r *reader) looksPositioned(fields [][]byte) bool {
	line := r.s.Line()
	if r.section == inBounds {
		fields = fields[1:]
	}
	offset := func(field []byte) int { return cap(line) - cap(field) }
	return len(fields) > 2 && offset(fields[0]) == firstNameAt && mayBePositioned(line, offset(fields[1]))
}

// mayBePositioned is the part of looksPositioned that needs only the second word's offset.
func mayBePositioned(line []byte, secondWordAt int) bool {
	return secondWordAt < firstNameAt+nameWidth && len(line) > secondNameAt &&
		string(line[firstNameAt+nameWidth:secondNameAt]) == "  " && line[secondNameAt] != ' '
}

// fieldsByPosition splits the current line by the fixed layout, or returns nil
// if it does not fit. A blank first name is kept as an empty field.
func (r *reader) fieldsByPosition() [][]byte {
	if r.section < inRows || r.section > inBounds {
		return nil
	}
	line := r.s.Line()
	if bytes.IndexByte(line, '\t') >= 0 {
		return nil
	}
	// Writers pad to so many bytes, or to so many characters.
	fields := r.cut(line, false)
	if fields == nil && utf8.Valid(line) {
		fields = r.cut(line, true)
	}
	switch {
	case fields == nil || r.section == inRows:
		return fields
	case r.section == inBounds && len(fields) > 2 && r.isColumn(fields[2]):
		return fields
	case r.section != inBounds && len(fields[0]) == 0 && len(fields) > 3 && (fields[2][0] != '$' || r.rowTable.Find(fields[2]) >= 0):
		return fields[1:]
	default:
		return nil
	}
}

// cut returns the code, the first name and the other fields that are not blank,
// or nil if a word lies across a cut.
func (r *reader) cut(line []byte, byCharacter bool) [][]byte {
	fields := r.positioned[:0]
	for k := 1; k < len(cuts); k++ {
		end := min(cuts[k]-cuts[k-1], len(line))
		if byCharacter {
			end = prefixLength(line, end)
		}
		if end < len(line) && !scan.IsBlank(line[end-1]) && !scan.IsBlank(line[end]) {
			if cuts[k] != thirdNameAt {
				return nil
			}
			return append(fields, scan.Trim(line)) // one long value, and no second entry
		}
		if field := scan.Trim(line[:end]); len(field) > 0 || k <= 2 {
			fields = append(fields, field)
		}
		line = line[end:]
	}
	if len(scan.Trim(line)) > nameWidth {
		return nil
	}
	return fields
}

// prefixLength returns how many bytes the first characters of text take.
func prefixLength(text []byte, characters int) int {
	end := 0
	for ; characters > 0 && end < len(text); characters-- {
		_, size := utf8.DecodeRune(text[end:])
		end += size
	}
	return end
}
