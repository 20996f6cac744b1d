package format

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	bzip2writer "github.com/dsnet/compress/bzip2"
	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/parplex/parplex/internal/format/scan"
)

// compression is one kind of archive.
type compression struct {
	name       string
	extensions []string
	recognise  func(head []byte) bool
	reader     func(io.Reader) (io.ReadCloser, error)
	writer     func(io.Writer) (io.WriteCloser, error)
}

// maxWindow is the window of "zstd --long=30" and 16 times the dictionary of
// "xz -9". It bounds what a header can make a decoder allocate.
const maxWindow = 1 << 30

var compressions = [...]compression{
	{
		name: "gzip", extensions: []string{".gz", ".gzip"},
		recognise: func(head []byte) bool { return bytes.HasPrefix(head, []byte("\x1f\x8b")) },
		reader:    func(r io.Reader) (io.ReadCloser, error) { return gzip.NewReader(r) },
		writer:    func(w io.Writer) (io.WriteCloser, error) { return gzip.NewWriter(w), nil },
	},
	{
		name: "bzip2", extensions: []string{".bz2", ".bzip2"},
		recognise: func(head []byte) bool { return bytes.HasPrefix(head, []byte("BZh")) },
		reader:    func(r io.Reader) (io.ReadCloser, error) { return io.NopCloser(bzip2.NewReader(r)), nil },
		writer:    func(w io.Writer) (io.WriteCloser, error) { return bzip2writer.NewWriter(w, nil) },
	},
	{
		name: "xz", extensions: []string{".xz"},
		recognise: func(head []byte) bool { return bytes.HasPrefix(head, []byte("\xfd7zXZ")) },
		reader:    newXZReader,
		writer:    func(w io.Writer) (io.WriteCloser, error) { return xz.NewWriter(w) },
	},
	{
		name: "zstd", extensions: []string{".zst", ".zstd"},
		recognise: func(head []byte) bool {
			skippableFrame := len(head) >= 4 && head[0]>>4 == 5 && string(head[1:4]) == "\x2a\x4d\x18"
			return skippableFrame || bytes.HasPrefix(head, []byte("\x28\xb5\x2f\xfd"))
		},
		reader: func(r io.Reader) (io.ReadCloser, error) {
			d, err := zstd.NewReader(r, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxWindow))
			if err != nil {
				return nil, err
			}
			return d.IOReadCloser(), nil
		},
		writer: func(w io.Writer) (io.WriteCloser, error) { return zstd.NewWriter(w, zstd.WithEncoderConcurrency(1)) },
	},
}

func compressionOfContent(head []byte) *compression {
	for k := range compressions {
		if compressions[k].recognise(head) {
			return &compressions[k]
		}
	}
	return nil
}

// splitExtensions returns the compression that a path's name asks for, or nil,
// and the extension before that, in lower case.
func splitExtensions(path string) (string, *compression) {
	path = strings.ToLower(path)
	extension := filepath.Ext(path)
	for k := range compressions {
		if slices.Contains(compressions[k].extensions, extension) {
			return filepath.Ext(strings.TrimSuffix(path, extension)), &compressions[k]
		}
	}
	return extension, nil
}

// archive reads compressed data, and words the decompressor's failures.
type archive struct {
	name  string
	plain io.ReadCloser
	err   error
}

func (c *compression) newArchive(r io.Reader) *archive {
	plain, err := c.reader(bufio.NewReaderSize(r, pipeBlock))
	if err == nil {
		return &archive{name: c.name, plain: plain}
	}
	if errors.Is(err, io.EOF) {
		err = io.ErrUnexpectedEOF
	}
	return &archive{name: c.name, err: err}
}

func (a *archive) Read(p []byte) (n int, err error) {
	if a.err == nil {
		n, a.err = a.plain.Read(p)
	}
	switch _, worded := errors.AsType[*Error](a.err); {
	case a.err == nil || errors.Is(a.err, io.EOF) || worded:
		return n, a.err
	case errors.Is(a.err, io.ErrUnexpectedEOF):
		return n, &Error{Cause: "the " + a.name + " archive is truncated", Remedy: scan.CutShort}
	default:
		return n, &Error{
			Cause:  "the " + a.name + " archive is damaged: " + scan.Printable(a.err.Error()),
			Remedy: "copy or compress the file again",
		}
	}
}

func (a *archive) close() {
	if a.plain != nil {
		closeInput(a.plain)
	}
}
