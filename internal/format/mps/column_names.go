package mps

import (
	"bytes"
	"strconv"
	"unicode/utf8"

	"github.com/parplex/parplex/internal/lp"
)

// The columns of a wide model keep no names for as long as a numbering spells them.

func (r *reader) colName(j int) []byte { return []byte(r.model.ColName(j)) }

// addName names the column after the last.
func (r *reader) addName(name []byte) error {
	names := &r.model.ColNames
	if names.Numbering != nil && !r.continuesNumbering(name) {
		if err := r.spellNames(); err != nil {
			return err
		}
	}
	r.lastName = append(r.lastName[:0], name...)
	if names.Numbering != nil {
		return r.s.CheckCount(int64(len(r.colFlags))+1, "rows and columns")
	}
	return r.growth.AppendName(names, name)
}

// continuesNumbering overwrites the last name with the one that would follow it.
func (r *reader) continuesNumbering(name []byte) bool {
	if digit := &r.lastName[len(r.lastName)-1]; *digit != '9' {
		*digit++
	} else {
		r.lastName = r.model.ColNames.Numbering.Append(r.lastName[:0], len(r.colFlags))
	}
	return bytes.Equal(name, r.lastName)
}

// spellNames stores the names that a numbering has stood for, if one has.
func (r *reader) spellNames() error {
	names := &r.model.ColNames
	numbering := names.Numbering
	if numbering == nil {
		return nil
	}
	names.Numbering = nil
	var name []byte
	for j := range r.colFlags {
		name = numbering.Append(name[:0], j)
		if err := r.s.Unforeseen().AppendName(names, name); err != nil {
			return err
		}
	}
	return nil
}

// numberNames replaces a list of names by a numbering, if one spells them all.
func numberNames(names *lp.Names) {
	numbering := numberingFrom(names.Bytes(0))
	if numbering == nil {
		return
	}
	var name []byte
	for j := range names.Len() {
		if name = numbering.Append(name[:0], j); !bytes.Equal(name, names.Bytes(j)) {
			return
		}
	}
	*names = lp.Names{Numbering: numbering}
}

// numberingFrom returns the likeliest numbering that begins with a name, or nil.
// A name beyond ASCII has none, since it may need decoding.
func numberingFrom(name []byte) *lp.Numbering {
	const longest = 64 // far from the limit on a name, however the number grows
	prefix := bytes.TrimRight(name, "0123456789")
	first, err := strconv.ParseInt(string(name[len(prefix):]), 10, 32)
	if err != nil || len(name) > longest || bytes.ContainsFunc(name, func(c rune) bool { return c >= utf8.RuneSelf }) {
		return nil
	}
	pad := byte('0')
	if bytes.HasSuffix(prefix, []byte("__")) {
		prefix, pad = bytes.TrimRight(prefix, "_"), '_'
	}
	return &lp.Numbering{Prefix: string(prefix), First: int(first), Width: len(name) - len(prefix), Pad: pad}
}
