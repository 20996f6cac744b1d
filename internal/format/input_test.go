package format_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/parplex/parplex/internal/format"
)

func TestSavedAnyWayAFileMeansTheSame(t *testing.T) {
	encode := func(e encoding.Encoding) func(string) string {
		return func(text string) string { return must(e.NewEncoder().String(text))(t) }
	}
	replace := func(old, with string) func(string) string {
		return func(text string) string { return strings.ReplaceAll(text, old, with) }
	}
	ways := map[string]func(string) string{
		"UTF-8 mark": encode(utf.UTF8BOM), "Windows-1252": encode(charmap.Windows1252),
		"UTF-16LE": encode(utf.UTF16(utf.LittleEndian, utf.UseBOM)), "bare UTF-16LE": encode(utf.UTF16(utf.LittleEndian, utf.IgnoreBOM)),
		"UTF-16BE": encode(utf.UTF16(utf.BigEndian, utf.UseBOM)), "bare UTF-16BE": encode(utf.UTF16(utf.BigEndian, utf.IgnoreBOM)),
		"UTF-32LE": encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)), "UTF-32BE": encode(utf32.UTF32(utf32.BigEndian, utf32.UseBOM)),
		"CRLF": replace("\n", "\r\n"), "CR": replace("\n", "\r"), "tabs": replace(" ", "\t"),
		"blank lines": replace("\n", " \n\n"), "no final newline": strings.TrimSpace,
	}
	for _, clean := range []string{"ROWS| N c| G €|COLUMNS| größe c 2 € 3|ENDATA", `\ note|min 2 größe|st|€: 3 größe >= 0|end`} {
		for name, save := range ways {
			// Single bytes put a boundary of reads within every mark and line end.
			src := iotest.OneByteReader(strings.NewReader(save(lines(clean))))
			m, _, err := format.Read(context.Background(), src, "in", format.Auto)
			if err != nil || describe(m) != "min 2*größe; €: 3*größe in 0..inf" {
				t.Errorf("%s of %q: got %+v, %v", name, clean, m, err)
			}
		}
	}
}

// A small file passes through a smaller buffer than a stream does.
func TestFormatIsToldAfterALongPreamble(t *testing.T) {
	blanks, comments := strings.Repeat("\n", 40_000), strings.Repeat("* remark\n", 4000)
	mustRead(t, blanks+"min x end")
	_, _, err := read("NAME\n" + comments + "TIME\n")
	wantError(t, err, "only the time file")
}

func TestCodePages(t *testing.T) {
	testDialects(t, []dialect{
		{"guessed", "min caf\xe9|end", "min 1*café", "Windows-1252"},
		{"declared", "\\ENCODING=ISO-8859-5|min \xd8\xda\xe1|end", "min 1*икс", ""},
		{"Shift JIS", "min \x95\x5c + 2 \x83\x5ex\\ note|end", "min 1*•\\ 2*ƒ^x", "Windows-1252"},
		{"invisible", mpsBody + " x\u200b c 1|ENDATA", "min 2*x 1*x\u200b; r: 3*x in 0..inf", "invisible"},
	})
	testFaults(t, []fault{
		{"Big5", "min x|st|r: 2 \xa5\x5c + x >= 1|s: x >= 2|end", 3, "half of a character"},
		{"Big5 after a constant", "min x + 2 \xa5\x5c + y|end", 1, "half of a character"},
	})
}

var archiveExtensions = []string{".gz", ".bz2", ".xz", ".zst"}

func archived(t testing.TB, extension string) string {
	path := filepath.Join(t.TempDir(), "MODEL.MPS"+strings.ToUpper(extension))
	must(format.WriteFile(path, mustRead(t, lines(mpsBody+"ENDATA")), format.Auto))(t)
	return load(t, path)
}

func TestArchives(t *testing.T) {
	for _, extension := range archiveExtensions {
		t.Run(extension, func(t *testing.T) {
			data := archived(t, extension)
			if strings.HasPrefix(data, "NAME") {
				t.Fatal("the file is not compressed")
			}
			if got := describe(mustReadFile(t, store(t, "wrong.lp", data))); got != "min"+plain {
				t.Errorf("read %s", got)
			}
			const signature = 6
			for n := signature; n < len(data); n++ {
				if _, _, err := read(data[:n]); err == nil || !strings.Contains(err.Error(), "archive is") {
					t.Errorf("cut to %d of %d bytes: %v", n, len(data), err)
				}
			}
			damaged := []byte(data)
			damaged[len(data)/2] ^= 0x10
			if _, _, err := read(string(damaged)); err == nil {
				t.Error("a damaged archive was read")
			}
		})
	}
}

func TestInputThatIsNoModel(t *testing.T) {
	ctx, dir := context.Background(), t.TempDir()
	if _, _, err := format.ReadFile(ctx, filepath.Join(dir, "none"), format.Auto); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	_, _, err := format.ReadFile(ctx, dir, format.Auto)
	wantError(t, err, "directory")
	_, _, err = read("PK\x03\x04\x14\x00")
	wantError(t, err, "zip")
	_, _, err = read("model.mps\x00\x00\x00")
	wantError(t, err, "zero byte")
	failing := io.MultiReader(strings.NewReader("min x\nst\nr: x >= 1\n"), iotest.ErrReader(errors.New("cable cut")))
	_, _, err = format.Read(ctx, failing, "in", format.Auto)
	wantError(t, err, "cable cut")
	if _, _, err = format.Read(ctx, strings.NewReader("min x"), "in", "gams"); !strings.Contains(fmt.Sprint(err), "is unknown") {
		t.Errorf("an unknown format: %v", err)
	}
}

func TestMessagesHoldNoControlCharacters(t *testing.T) {
	const name = "a\x1b[2J\x07\u009b\u202e\xff"
	_, warnings, err := read(lines(withBounds(" UP b " + name + " 1")))
	check(t, err)
	_, _, err = format.Read(context.Background(), strings.NewReader(lines(mpsBody+" y "+name+" 1")), name, format.Auto)
	for _, message := range append(warnings, err.Error()) {
		if strings.ContainsFunc(message, func(r rune) bool { return !unicode.IsPrint(r) }) || !strings.Contains(message, `\x1b`) {
			t.Errorf("message %q", message)
		}
	}
}

// readerFunc lets a function stand for an input.
type readerFunc func([]byte) (int, error)

func (f readerFunc) Read(p []byte) (int, error) { return f(p) }

func TestReadingObeysItsContext(t *testing.T) {
	for _, start := range []string{"", lines(mpsBody), "min x +", archived(t, ".gz")[:30]} {
		ctx, cancel := context.WithCancel(context.Background())
		stalled := readerFunc(func([]byte) (int, error) {
			cancel()
			<-t.Context().Done()
			return 0, io.EOF
		})
		_, _, err := format.Read(ctx, io.MultiReader(strings.NewReader(start), stalled), "in", format.Auto)
		if !errors.Is(err, context.Canceled) {
			t.Errorf("stalled after %q: %v", start, err)
		}
	}
}

func TestReadingDoesNotAllocatePerToken(t *testing.T) {
	m := randomModel(1, 200, 500)
	m.RowUpper = slices.Repeat([]float64{9.9e19}, m.Rows())
	m.RowLower = make([]float64, m.Rows())
	for _, f := range []format.Format{format.MPS, format.LP} {
		text := written(t, m, f)
		allocations := testing.AllocsPerRun(1, func() { mustRead(t, text) })
		if limit := m.A.Nonzeros() / 100; int(allocations) > limit {
			t.Errorf("%s: %g allocations, more than %d", f, allocations, limit)
		}
	}
}

func BenchmarkRead(b *testing.B) {
	m := randomModel(1, 200, 2000)
	for _, f := range []format.Format{format.MPS, format.LP} {
		text := written(b, m, f)
		b.Run(string(f), func(b *testing.B) {
			b.SetBytes(int64(len(text)))
			for b.Loop() {
				mustRead(b, text)
			}
		})
	}
}
