package format_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"
	"time"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/memory"
)

// timeCap is far more than any refusal takes, on however busy a machine.
const timeCap = time.Minute

// allocated returns the bytes that a call allocates. No other test may be running.
func allocated(call func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	call()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

// endless is a text whose tail repeats for ever.
func endless(head, tail string) io.Reader {
	block, at := []byte(strings.Repeat(tail, 1+(64<<10)/len(tail))), 0
	return io.MultiReader(strings.NewReader(head), readerFunc(func(p []byte) (int, error) {
		n := copy(p, block[at:])
		at = (at + n) % len(block)
		return n, nil
	}))
}

func gzipped(t testing.TB, text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	must(io.WriteString(w, text))(t)
	check(t, w.Close())
	return packed.String()
}

// The limits that only gigabytes can reach are lowered in the tests of package scan.
func TestInputPastALimitIsRefusedUnderACap(t *testing.T) {
	const small, longest = 2 << 20, 300 << 20 // the latter for a buffer that doubles up to the longest line
	long, text := strings.Repeat("n", scan.MaxName+1), strings.NewReader
	for name, c := range map[string]struct {
		input   io.Reader
		format  format.Format
		cap     float64
		message string
	}{
		"row name":           {text("ROWS\n N " + long + "\nENDATA\n"), format.Auto, small, "a name is longer than 65536"},
		"column name":        {text("ROWS\n N c\nCOLUMNS\n " + long + " c 1\nENDATA\n"), format.Auto, small, "a name is longer than 65536"},
		"name in LP":         {text("min " + long + "\nend\n"), format.Auto, small, "a name is longer than 65536"},
		"rows in a header":   {text("2000000 1\n1 1 1\n"), format.SPP, small, "1048576"},
		"columns in header":  {text("5 3000000000\n1 1 1\n"), format.SPP, small, "columns"},
		"header that lies":   {text("1000000 1900000000\n1 1 1\n"), format.SPP, 16 * small, "cut short"},
		"zstd window":        {text("\x28\xb5\x2f\xfd\x00\xf8\x01\x00\x00"), format.Auto, small, "zstd"},
		"line of MPS":        {endless("ROWS\n N c\nCOLUMNS\n", " x c 1"), format.Auto, longest, "longer than 67108864"},
		"word of LP":         {endless("min ", "x"), format.Auto, longest, "longer than 67108864"},
		"archive of a line":  {endless(gzipped(t, "ROWS\n"), gzipped(t, strings.Repeat(" ", 1<<20))), format.Auto, longest, "longer than 67108864"},
		"archive of nothing": {endless("", gzipped(t, strings.Repeat("\x00", 1<<20))), format.Auto, small, "zero byte"},
	} {
		if testing.Short() && c.cap == longest {
			continue
		}
		ctx, cancel := context.WithTimeout(t.Context(), timeCap)
		var err error
		used := allocated(func() { _, _, err = format.Read(ctx, c.input, "in", c.format) })
		if cancel(); err == nil || !strings.Contains(err.Error(), c.message) || used > c.cap {
			t.Errorf("%s: %v, after allocating %s", name, err, memory.FormatBytes(used))
		}
	}
}

func TestEndlessModelsStopAtTheMemoryLimit(t *testing.T) {
	const limit = 128 << 20
	if testing.Short() {
		t.Skip("it fills the memory up to the limit")
	}
	for _, input := range []io.Reader{
		endless(lines(mpsBody), " x r 1\n y r 1\n"),
		endless("min x\nst\n", "x >= 1\n"),
	} {
		ctx, cancel := context.WithTimeout(memory.WithLimit(t.Context(), limit), timeCap)
		_, _, err := format.Read(ctx, input, "in", format.Auto)
		if cancel(); !errors.As(err, new(memory.Error)) {
			t.Errorf("got %v", err)
		}
	}
}

// repeated joins a pattern for each number below n, which its verbs take in a scattered order.
func repeated(n int, pattern string) string {
	const stride = 7919 // a prime that divides no size
	var text []byte
	for k := range n {
		text = fmt.Appendf(text, pattern, k*stride%n)
	}
	return string(text)
}

// awkwardFiles are those on which a careless reader is quadratic. Each has n items.
func awkwardFiles(n int) map[string]string {
	name := strings.Repeat("a_long_common_prefix_", 5) + "%07[1]d"
	columns := func(pattern string) string { return "ROWS\n N c\n G r\nCOLUMNS\n" + repeated(n, pattern) }
	return map[string]string{
		"MPS with a dense row":       columns(" x%07d r 1.5\n") + "ENDATA\n",
		"MPS with a dense column":    "ROWS\n" + repeated(n, " G r%07d\n") + "COLUMNS\n" + repeated(n, " x r%07d 1.5\n") + "ENDATA\n",
		"MPS with a common prefix":   columns(" "+name+" r 1\n") + "BOUNDS\n" + repeated(n, " UP b "+name+" 4\n") + "ENDATA\n",
		"MPS with rows of a prefix":  "ROWS\n" + repeated(n, " G "+name+"\n") + "COLUMNS\nRHS\n" + repeated(n, " b "+name+" 1\n") + "ENDATA\n",
		"MPS with a huge line":       "ROWS\n N c\nCOLUMNS\n* " + repeated(n, "remark %07d ") + "\nENDATA\n",
		"MPS with scattered columns": columns(" x%07d r 1\n") + repeated(n, " x%07d c 1\n") + "ENDATA\n",
		"MPS with repeated entries":  columns(" x r 1.%07d\n") + "ENDATA\n",
		"MPS with new bounds":        "ROWS\n N c\nCOLUMNS\nBOUNDS\n" + repeated(n, " UP b x%07d 1\n") + "ENDATA\n",
		"LP on a huge line":          "min x st " + repeated(n, "r%07[1]d: x + y%07[1]d >= 1 ") + "end",
		"LP with a dense row":        "min x st r: x" + repeated(n, " + 2 y%07d\n") + " >= 1 end",
		"LP with a common prefix":    "min x" + repeated(n, " + "+name) + "\nbounds\n" + repeated(n, name+" <= 4\n") + "end",
		"LP without a blank":         "min x" + repeated(n, "+2y(%07d") + "\nend",
		"spp on a huge line":         fmt.Sprintf("9 %d ", n) + repeated(n, "1%07d 2 1 9 "),
	}
}

func readAwkward(t testing.TB, name, text string) {
	f := format.Auto
	if strings.HasPrefix(name, "spp") {
		f = format.SPP
	}
	ctx, cancel := context.WithTimeout(t.Context(), timeCap)
	defer cancel()
	if _, _, err := format.Read(ctx, strings.NewReader(text), "in", f); err != nil {
		t.Fatalf("%s: %v", name, err)
	}
}

// All allocation counts here, also garbage and room that stays untouched. A list that
// is copied again and again would pass the bound many times over.
func TestReadingAllocatesInProportionToTheFile(t *testing.T) {
	const items, perByte = 50_000, 40
	for name, text := range awkwardFiles(items) {
		if ratio := allocated(func() { readAwkward(t, name, text) }) / float64(len(text)); ratio > perByte {
			t.Errorf("%s allocates %.1f bytes for each of its own", name, ratio)
		}
	}
}

// Each fresh page costs a small solve as much as some hundred bytes of parsing.
func TestSmallFilesAllocateLittle(t *testing.T) {
	const perByte = 2
	text := written(t, patternModel(300, 500, always(5), func(j int) string { return fmt.Sprint(j%9, "n", j) }), format.MPS)
	if ratio := allocated(func() { mustRead(t, text) }) / float64(len(text)); ratio > perByte {
		t.Errorf("%d bytes allocate %.1f each", len(text), ratio)
	}
}

// BenchmarkAwkward shows the time for files of two sizes.
func BenchmarkAwkward(b *testing.B) {
	for _, items := range []int{100_000, 1_000_000} {
		for name, text := range awkwardFiles(items) {
			b.Run(fmt.Sprint(name, "/", items), func(b *testing.B) {
				b.SetBytes(int64(len(text)))
				for b.Loop() {
					readAwkward(b, name, text)
				}
			})
		}
	}
}
