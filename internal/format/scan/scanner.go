// Package scan is what the readers of all text formats share: a streaming
// scanner of lines and fields, numbers, a table of names, limits and messages.
// Nothing in it allocates per line or per token.
package scan

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
)

const (
	// bufferSize amortises a system call and still fits the second-level cache.
	bufferSize = 64 << 10
	// An input of up to smallInput bytes passes through a smallBuffer: a fresh page
	// costs more than a read of it.
	smallInput, smallBuffer = 1 << 20, 16 << 10
	// padding follows the buffer, so that a word may be loaded from any offset.
	padding = 8
)

// Scanner reads UTF-8 text line by line. Lines end in LF, CRLF or CR.
type Scanner struct {
	ctx  context.Context
	src  io.Reader
	file string
	size int64 // of the whole input, or 0 if that is not known

	buf        []byte // the input at hand
	dropped    int64  // how many bytes came before buf
	start, end int    // the current line in buf
	next       int    // where the following line starts
	number     int    // of the current line
	partial    bool   // the current line goes on in the next piece
	stop       error  // why nothing follows buf: io.EOF or a failure
	exhausted  bool   // the lines before stop have all been delivered

	fields   [MaxFields][]byte
	limits   limits
	warnings warnings
	ledger   *Ledger
}

// New returns a scanner of src, which messages call file. The size of src in
// bytes, or 0 if it is not known, serves only to size buffers and lists.
func New(ctx context.Context, src io.Reader, file string, size int64) *Scanner {
	s := &Scanner{ctx: ctx, src: src, file: file, size: size, limits: defaultLimits}
	s.buf = make([]byte, 0, s.blockSize()+padding)
	return s
}

func (s *Scanner) isSmall() bool { return 0 < s.size && s.size <= smallInput }

// blockSize is how much is read at once, unless a line is longer.
func (s *Scanner) blockSize() int {
	if s.isSmall() {
		return min(int(s.size)+1, smallBuffer)
	}
	return bufferSize
}

// Head returns the beginning of the input, to be called before any line is read.
// It has up to bufferSize bytes, and less only if that tells the format as well.
func (s *Scanner) Head() []byte {
	for s.stop == nil && (len(s.buf) < s.blockSize() || len(s.buf) < bufferSize && isPreamble(s.buf)) {
		s.fill()
	}
	return s.buf
}

// isPreamble reports whether text has little but blank lines and MPS's comments.
func isPreamble(text []byte) bool {
	const telling = 3 // a title, a keyword, and one more to show that its line is whole
	others := 0
	for line := range bytes.Lines(text) {
		if line = Trim(line); len(line) > 0 && line[0] != '*' {
			if others++; others == telling {
				return false
			}
		}
	}
	return true
}

// HeadErr returns the failure, if any, that ended the input within its Head.
// After a failure no more lines are delivered.
func (s *Scanner) HeadErr() error {
	if s.stop == nil || errors.Is(s.stop, io.EOF) {
		return nil
	}
	for s.Next() {
		continue
	}
	return s.Err()
}

// Next advances to the next line. It returns false at the end of the input or
// on a failure, which Err tells apart.
func (s *Scanner) Next() bool { return s.advance(false) }

// NextPiece is Next for formats with lines of any length. A line that overfills
// the buffer is delivered in pieces that end at a blank.
func (s *Scanner) NextPiece() bool { return s.advance(true) }

// Line returns the current line or piece, which is valid until the next one.
// The CR of a CRLF is left at its end, where it counts as a blank.
func (s *Scanner) Line() []byte { return s.buf[s.start:s.end] }

// LineNumber returns the number of the current line, counted from 1.
func (s *Scanner) LineNumber() int { return s.number }

// Partial reports whether the current line goes on in the next piece.
func (s *Scanner) Partial() bool { return s.partial }

// Unterminated reports whether the input ends within the current line.
func (s *Scanner) Unterminated() bool { return s.end == len(s.buf) && !s.partial }

func (s *Scanner) offset() int64 { return s.dropped + int64(s.next) }

func (s *Scanner) advance(inPieces bool) bool {
	for searched := 0; ; {
		rest := s.buf[s.next:]
		if k := bytes.IndexByte(rest[searched:], '\n'); k >= 0 {
			return s.deliver(searched+k, 1, false)
		}
		if s.stop != nil {
			if len(rest) > 0 && errors.Is(s.stop, io.EOF) {
				return s.deliver(len(rest), 0, false)
			}
			s.start, s.end, s.exhausted = s.next, s.next, true
			return false
		}
		if inPieces && len(rest) >= bufferSize/2 {
			if k := bytes.LastIndexAny(rest[searched:], " \t"); k >= 0 {
				return s.deliver(searched+k+1, 0, true)
			}
		}
		// A CR at the end may yet turn out to end the line.
		searched = max(len(rest)-1, 0)
		s.fill()
	}
}

func (s *Scanner) deliver(length, terminator int, partial bool) bool {
	if !s.partial {
		s.number++
	}
	s.start, s.end, s.partial = s.next, s.next+length, partial
	s.next = s.end + terminator
	return true
}

// fill drops the lines already delivered and reads more, or else sets stop.
func (s *Scanner) fill() {
	if s.stop = s.ctx.Err(); s.stop != nil {
		return
	}
	if s.stop = s.makeRoom(); s.stop != nil {
		return
	}
	held := len(s.buf)
	n, err := io.ReadAtLeast(s.src, s.buf[held:cap(s.buf)-padding], 1)
	s.buf, s.stop = s.buf[:held+n], err
	if k := bytes.IndexByte(s.buf[held:], 0); k >= 0 {
		s.buf, s.stop = s.buf[:held+k], errBinary
	}
	if s.dropped+int64(len(s.buf)) > s.limits.input {
		s.stop = fmt.Errorf("the input expands to more than %d bytes, which is the limit", s.limits.input)
	}
	replaceLoneReturns(s.buf[max(held-1, 0):])
}

func (s *Scanner) makeRoom() error {
	rest, room := s.buf[s.next:], cap(s.buf)-padding
	if len(rest) >= s.limits.line {
		return fmt.Errorf("the line is longer than %d bytes, which is the limit", s.limits.line)
	}
	switch {
	case len(rest) == room:
		s.buf = append(make([]byte, 0, max(2*room, bufferSize)+padding), rest...)
	case s.next > 0:
		s.buf = append(s.buf[:0], rest...)
	}
	s.dropped += int64(s.next)
	s.start, s.end, s.next = 0, 0, 0
	return nil
}

// replaceLoneReturns turns each CR that is followed by anything but LF into LF.
func replaceLoneReturns(text []byte) {
	for {
		k := bytes.IndexByte(text, '\r')
		if k < 0 || k+1 == len(text) {
			return
		}
		if text[k+1] != '\n' {
			text[k] = '\n'
		}
		text = text[k+1:]
	}
}

// errBinary is the failure on a zero byte, which no text holds.
var errBinary = errors.New("the input holds a zero byte")

// Err returns nil unless Next has returned false for a failure. That is the
// context's own error if it is done, and otherwise an *Error.
func (s *Scanner) Err() error {
	if !s.exhausted || errors.Is(s.stop, io.EOF) {
		return nil
	}
	if err := s.ctx.Err(); err != nil {
		return err
	}
	line := s.number
	if !s.partial {
		line++
	}
	var known *Error
	switch {
	case errors.As(s.stop, &known):
		return s.FailAt(line, s.buf[s.next:], known.Cause, known.Remedy)
	case errors.Is(s.stop, errBinary):
		return s.FailAt(line, s.buf[s.next:], s.stop.Error()+", so it is not text or is damaged",
			"give a text file, plain or compressed with gzip, bzip2, xz or zstd, and not within a tar archive")
	}
	return s.FailAt(line, s.buf[s.next:], Printable(s.stop.Error()), "")
}
