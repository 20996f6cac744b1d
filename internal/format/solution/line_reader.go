package solution

import (
	"io"

	"github.com/parplex/parplex/internal/format/scan"
)

// lineReader feeds a decoder one line at a time, so that the scanner's line is
// the one that the decoder has reached.
type lineReader struct {
	s       *scan.Scanner
	rest    []byte
	newline bool
}

func (r *lineReader) Read(p []byte) (int, error) {
	if len(r.rest) == 0 && !r.newline {
		if !r.s.NextPiece() {
			return 0, io.EOF
		}
		r.rest, r.newline = r.s.Line(), !r.s.Partial()
	}
	n := copy(p, r.rest)
	if r.rest = r.rest[n:]; r.newline && n < len(p) {
		p[n], r.newline = '\n', false
		n++
	}
	return n, nil
}
