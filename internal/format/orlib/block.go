package orlib

import (
	"bytes"
	"fmt"
	"math"

	"github.com/parplex/parplex/internal/format/scan"
)

// block holds the words of some lines. A whole number from 0 stands for itself,
// and any other word is the complement of its offset in the text.
type block struct {
	r       *reader
	text    []byte
	numbers []int32
	lines   int
}

// Prepare splits the text into words.
func (b *block) Prepare(text []byte) {
	numbers := b.numbers[:0]
	for at := 0; at < len(text); at++ {
		if scan.IsBlank(text[at]) {
			continue
		}
		digits, value := scan.LeadingDigits(scan.Word(text, at))
		if scan.IsBlank(text[at+digits]) {
			numbers, at = append(numbers, int32(value)), at+digits
			continue
		}
		word := wordAt(text, at)
		if v, ok := scan.Number(word); ok && 0 <= v && v <= math.MaxInt32 && v == math.Trunc(v) {
			numbers = append(numbers, int32(v))
		} else {
			numbers = append(numbers, ^int32(at))
		}
		at += len(word)
	}
	b.text, b.numbers, b.lines = text, numbers, bytes.Count(text, []byte("\n"))
}

func wordAt(text []byte, from int) []byte {
	to := from
	for !scan.IsBlank(text[to]) {
		to++
	}
	return text[from:to]
}

// word spells one of the numbers.
func (b *block) word(at int) []byte {
	if n := b.numbers[at]; n >= 0 {
		return fmt.Append(nil, n)
	}
	return wordAt(b.text, int(^b.numbers[at]))
}

func (b *block) outOfRange(at int, what string, least, most int) *fault {
	return &fault{fmt.Sprintf("%s is %s, and not a whole number from %d to %d", what, scan.Quote(b.word(at)), least, most), layout}
}

// Take adds the block to the model.
func (b *block) Take() (more bool) {
	s := b.r.s
	at, f := b.r.take(b)
	if f == nil {
		s.Skip(b.lines, len(b.text))
		return true
	}
	for at >= 0 && s.Next() {
		at -= len(bytes.FieldsFunc(s.Line(), func(c rune) bool { return c <= ' ' && scan.IsBlank(byte(c)) }))
	}
	b.r.err = s.Fail(f.cause, f.remedy)
	return false
}
