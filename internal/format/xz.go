package format

import (
	"bytes"
	"errors"
	"io"

	"github.com/ulikunitz/xz"
)

// xzReader makes sure that an archive ends in its footer. The decompressor takes
// one that is cut at the start of a block for complete.
type xzReader struct {
	plain  io.Reader
	packed *tailReader
}

func newXZReader(r io.Reader) (io.ReadCloser, error) {
	packed := &tailReader{src: r}
	plain, err := xz.NewReader(packed)
	return io.NopCloser(xzReader{plain, packed}), err
}

func (r xzReader) Read(p []byte) (int, error) {
	n, err := r.plain.Read(p)
	if errors.Is(err, io.EOF) && r.packed.tail != [2]byte{'Y', 'Z'} {
		err = io.ErrUnexpectedEOF
	}
	return n, err
}

// tailReader recalls the last two bytes read that are not zeros of padding.
type tailReader struct {
	src  io.Reader
	tail [2]byte
}

func (r *tailReader) Read(p []byte) (int, error) {
	n, err := r.src.Read(p)
	read := bytes.TrimRight(p[:n], "\x00")
	for _, c := range read[max(len(read)-len(r.tail), 0):] {
		r.tail = [2]byte{r.tail[1], c}
	}
	return n, err
}
