package format

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"

	"github.com/ulikunitz/xz"
	"github.com/ulikunitz/xz/lzma"
)

func newXZReader(r io.Reader) (io.ReadCloser, error) {
	frames := &xzFrames{src: bufio.NewReader(r)}
	frames.next = frames.stream
	plain, err := xz.NewReader(frames)
	return io.NopCloser(xzReader{plain, frames}), err
}

// xzReader puts what xzFrames has found before the decompressor's view of it.
type xzReader struct {
	plain  io.Reader
	frames *xzFrames
}

func (r xzReader) Read(p []byte) (int, error) {
	n, err := r.plain.Read(p)
	if err != nil && r.frames.err != nil {
		err = r.frames.err
	}
	return n, err
}

// xzFrames passes an archive on, and follows its parts on the way. The decompressor
// allocates whatever dictionary a block asks for, and takes an archive that is cut
// at the start of a block for complete.
type xzFrames struct {
	src    *bufio.Reader
	offset int64
	left   int // bytes of the current part
	// next returns the size of the part that begins with the given bytes.
	next      func(head []byte) int
	mayEnd    bool
	checkSize int    // of the checksum after each block
	numbers   uint64 // left in the index
	err       error
}

const (
	xzAlignment, xzChecksum    = 4, 4
	xzHeaderSize, xzFooterSize = 12, 12
	// xzLookAhead spans a block's header up to its first filter's properties.
	xzLookAhead = 24
)

func (f *xzFrames) Read(p []byte) (int, error) {
	if f.left == 0 && f.err == nil {
		var head [xzLookAhead]byte
		if peeked, _ := f.src.Peek(len(head)); copy(head[:], peeked) > 0 { // a failure recurs below
			f.mayEnd = false
			f.left = f.next(head[:])
		}
	}
	if f.err != nil {
		return 0, f.err
	}
	n, err := f.src.Read(p[:min(len(p), max(f.left, 1))])
	f.left, f.offset = max(f.left-n, 0), f.offset+int64(n)
	if errors.Is(err, io.EOF) && (f.left > 0 || !f.mayEnd) {
		f.err = io.ErrUnexpectedEOF
	}
	return n, err
}

// stream expects the header of a stream, or the padding between two.
func (f *xzFrames) stream(head []byte) int {
	if f.mayEnd = head[0] == 0; f.mayEnd {
		return xzAlignment
	}
	const checkAt = 7
	f.next, f.checkSize = f.block, 0
	if check := head[checkAt] % 16; check > 0 {
		f.checkSize = 4 << ((check - 1) / 3)
	}
	return xzHeaderSize
}

// block expects the header of a block, or the index that follows the last.
func (f *xzFrames) block(head []byte) int {
	if head[0] == 0 {
		count, size := binary.Uvarint(head[1:])
		f.next, f.numbers = f.index, 2*count
		return 1 + max(size, 0)
	}
	const hasPackedSize, hasPlainSize, lzma2 = 0x40, 0x80, 0x21
	filter := head[2:]
	for _, flag := range []byte{hasPackedSize, hasPlainSize} {
		if _, size := binary.Uvarint(filter); head[1]&flag != 0 {
			filter = filter[min(max(size, 0), binary.MaxVarintLen64-1):]
		}
	}
	if size, err := lzma.DecodeDictCap(filter[2]); filter[0] == lzma2 && err == nil && size > maxWindow {
		f.err = &Error{
			Cause:  fmt.Sprintf("the xz archive asks for a dictionary of %d MiB, and the limit is %d MiB", size>>20, maxWindow>>20),
			Remedy: "unpack it with xz, or compress it with a smaller dictionary",
		}
	}
	f.next = f.chunk
	return (int(head[0]) + 1) * xzAlignment
}

// chunk expects a chunk of LZMA2, or the zero that ends a block.
func (f *xzFrames) chunk(head []byte) int {
	const packed, withProperties = 0x80, 0xc0
	size := func(at int) int { return 1 + int(binary.BigEndian.Uint16(head[at:])) }
	switch control := head[0]; {
	case control == 0:
		f.next = f.block
		return 1 + xzPadding(f.offset+1) + f.checkSize
	case control < packed:
		return 3 + size(1)
	case control < withProperties:
		return 5 + size(3)
	default:
		return 6 + size(3)
	}
}

// index expects one of the index's numbers, or else its end and the footer.
func (f *xzFrames) index(head []byte) int {
	if f.numbers == 0 {
		f.next, f.mayEnd = f.stream, true
		return xzPadding(f.offset) + xzChecksum + xzFooterSize
	}
	f.numbers--
	_, size := binary.Uvarint(head)
	return max(size, 1)
}

func xzPadding(offset int64) int { return int(-offset & (xzAlignment - 1)) }
