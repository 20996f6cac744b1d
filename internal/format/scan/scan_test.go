package scan

import (
	"bytes"
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/sparse"
)

func scanner(text string) *Scanner {
	return New(context.Background(), strings.NewReader(text), "in", int64(len(text)))
}

var wellFormed = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)([eEdD][+-]?\d+)?$|^[+-]?(?i:inf|infinity)$`)

var asGoSpellsIt = strings.NewReplacer("d", "e", "D", "e", "∞", "inf")

func checkNumber(t *testing.T, word string) {
	got, ok := Number([]byte(word))
	if ok != wellFormed.MatchString(word) && !strings.Contains(word, "∞") {
		t.Fatalf("%q: accepted is %v", word, ok)
	}
	if !strings.ContainsFunc(word, func(r rune) bool { return r <= ' ' }) {
		if v, end, same := NumberAt(AsBlock([]byte(word)), 0); same != ok || end != len(word) || math.Float64bits(v) != math.Float64bits(got) {
			t.Fatalf("%q is %x, but within a block %x up to %d", word, got, v, end)
		}
	}
	want, _ := strconv.ParseFloat(asGoSpellsIt.Replace(word), 64)
	if ok && math.Float64bits(got) != math.Float64bits(want) {
		t.Fatalf("%q is %x, not %x", word, got, want)
	}
}

func TestNumbersRoundCorrectly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		digits := strconv.FormatUint(random.Uint64()>>random.IntN(64), 10)
		point := random.IntN(len(digits) + 1)
		checkNumber(t, fmt.Sprintf("%s.%se%d", digits[:point], digits[point:], random.IntN(80)-40))
		checkNumber(t, "-"+digits[:point]+"."+digits[point:])
		// An odd number of 54 bits lies halfway between two floats, at any scale.
		tie := random.Uint64N(1<<53) | 1<<53 | 1
		for _, nudge := range []uint64{0, 1, math.MaxUint64} {
			checkNumber(t, fmt.Sprint(tie<<random.IntN(10)+nudge))
			checkNumber(t, fmt.Sprint(tie*125+nudge, "e-3"))
		}
	}
}

func FuzzNumber(f *testing.F) {
	for _, word := range []string{
		"", "-", ".", "-0", "+.5D+2", "1e", "1e+", "1,5", "--1", "0x10", "1_0", "nan", "-INF", "∞", "1e999", "1e-999", "4.9e-324", "0e99",
		"9007199254740993", "18446744073709551616", "0.00000000000000000000000001", "1e99999999999999999999", "1.7976931348623157e308",
	} {
		f.Add(word)
	}
	f.Fuzz(checkNumber)
}

func TestFieldsAgreeWithAPlainSplit(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for range 20_000 {
		var line []byte
		for range random.IntN(12) {
			c := []byte{' ', ' ', '\t', '\v', '\f', 'a', 0x08, 0x0e, 0x1f, 0x21, 0x89, 0xa0, 0xff}[random.IntN(13)]
			line = append(line, bytes.Repeat([]byte{c}, 1+random.IntN(32))...)
		}
		want := bytes.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(" \t\v\f", r) })
		s := scanner(string(line) + "\nnext")
		s.Next()
		if got := s.Fields(); !slices.EqualFunc(got, want[:min(len(want), MaxFields)], bytes.Equal) {
			t.Fatalf("%q splits into %q", line, got)
		}
	}
}

func TestLinesAcrossBuffers(t *testing.T) {
	for length := bufferSize - 3; length <= bufferSize+1; length++ {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			want := []string{strings.Repeat("a", length), "", strings.Repeat("b", 3*bufferSize), "c"}
			var got []string
			s := scanner(strings.Join(want, end))
			for s.Next() {
				got = append(got, string(Trim(s.Line())))
			}
			if !slices.Equal(got, want) || s.Err() != nil || s.LineNumber() != len(want) {
				t.Errorf("length %d, end %q: %d lines, %v", length, end, len(got), s.Err())
			}
		}
	}
}

func TestPiecesKeepTheBufferSmall(t *testing.T) {
	text := strings.Repeat("word ", bufferSize)
	var got []byte
	s := scanner(text)
	for s.NextPiece() {
		got = append(got, s.Line()...)
	}
	if string(got) != text || s.LineNumber() != 1 || cap(s.buf) > bufferSize+padding {
		t.Errorf("%d bytes in %d lines, with a buffer of %d", len(got), s.LineNumber(), cap(s.buf))
	}
}

func TestTable(t *testing.T) {
	var names lp.Names
	grown := NewTable(&names, 0)
	name := func(i int) []byte { return fmt.Append(nil, strings.Repeat("p", i%20), i) }
	const count = 5000
	for i := range count {
		names.Append(name(i))
		grown.Add(i)
	}
	if _, repeats := Index(&names); repeats {
		t.Error("found a repeat among different names")
	}
	names.Append(name(17))
	whole, repeats := Index(&names)
	if !repeats || grown.Add(count) != 17 {
		t.Error("missed a repeat")
	}
	for _, table := range []*Table{grown, whole} {
		for i := range count {
			if table.Find(name(i)) != i || table.Find(name(count+i)) != -1 {
				t.Fatalf("looked up name %d wrongly", i)
			}
		}
	}
}

func TestLimits(t *testing.T) {
	drain := func(s *Scanner) error {
		for s.Next() {
			continue
		}
		return s.Err()
	}
	appendNames := func(name string) func(*Scanner) error {
		return func(s *Scanner) (err error) {
			var names lp.Names
			for k := 0; k < 1000 && err == nil; k++ {
				err = s.Growth().AppendName(&names, []byte(name))
			}
			return err
		}
	}
	pushEntries := func(s *Scanner) (err error) {
		for a := (sparse.Matrix{}); a.Nonzeros() < 1000 && err == nil; a.Push(0, 1) {
			if len(a.Index) == cap(a.Index) {
				err = s.Growth().ReserveEntries(&a, 1)
			}
		}
		return err
	}
	for _, c := range []struct {
		text, message string
		exceed        func(*Scanner) error
	}{
		{strings.Repeat("a", 5*bufferSize), "in:1: the line is longer", drain},
		{strings.Repeat("a\n", 5*bufferSize), "expands to more", drain},
		{"", "more than 700 rows and columns", appendNames("a")},
		{"", "names take more than 3000", appendNames("abcdefg")},
		{"", "a name is longer", appendNames(strings.Repeat("a", MaxName+1))},
		{"", "more than 700 nonzeros", pushEntries},
	} {
		s := scanner(c.text)
		s.limits = limits{count: 700, namesSize: 3000, line: 2 * bufferSize, input: 8 * bufferSize}
		if err := c.exceed(s); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("got %v, wanted %q", err, c.message)
		}
	}
}
