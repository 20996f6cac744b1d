package scan

import (
	"bytes"
	"io"
	"sync"
	"sync/atomic"

	"github.com/parplex/parplex/internal/team"
)

const (
	// blockSize lets a block, and what is made of it, stay in one core's cache.
	blockSize = 128 << 10
	// blocksPerThread is the least work that pays for starting a thread.
	blocksPerThread = 4
	// mostThreads is more than the steps that go in order can keep busy.
	mostThreads = 8
)

// BlockReader reads the input in blocks of whole lines. The blocks do not depend
// on the number of threads, so neither does what is read.
type BlockReader interface {
	// Prepare does the work that needs no earlier line, beside the steps of other
	// BlockReaders. The text ends in LF, and a Word may be loaded from any offset.
	Prepare(text []byte)
	// Take follows, for one block at a time and in order. The scanner then holds
	// just that block. Take consumes its lines, or else returns false to stop.
	Take() (more bool)
}

// ReadBlocks hands the lines after the current one to a BlockReader for each of up
// to so many threads. Afterwards Next goes on with the first line not consumed.
func (s *Scanner) ReadBlocks(threads int, newReader func() BlockReader) {
	if s.size > 0 || s.stop != nil {
		threads = int(min(int64(threads), (s.size-s.offset())/(blocksPerThread*blockSize)))
	}
	crew := team.New(min(threads, mostThreads), nil)
	defer crew.Close()
	r := &relay{view: s, source: *s}
	s.stop = io.EOF
	tasks := make([]team.Task, crew.Threads())
	for k := range tasks {
		tasks[k].Run = func() int64 { return r.serve(newReader()) }
	}
	crew.RunAll(tasks)
	r.resume()
}

// Skip consumes so many lines of a block, which end before the given offset.
func (s *Scanner) Skip(lines, offset int) {
	s.number += lines
	s.start, s.end, s.next = offset, offset, offset
}

// relay passes the input from thread to thread. Each fetches a block, prepares
// it, and takes it when its turn comes, so that the block stays in its cache.
type relay struct {
	fetching sync.Mutex
	source   Scanner // with the input that is not in a block yet
	fetched  int64

	turn    atomic.Int64
	stopped atomic.Bool
	view    *Scanner // for the thread whose turn it is
}

// serve returns the number of bytes that it has prepared.
func (r *relay) serve(reader BlockReader) (work int64) {
	var text []byte
	for {
		var offset, ticket int64
		if text, offset, ticket = r.fetch(text); len(text) == 0 {
			return work
		}
		reader.Prepare(text)
		work += int64(len(text))
		var spin team.Spin
		for r.turn.Load() != ticket {
			spin.Pause()
		}
		if s := r.view; r.stopped.Load() {
			s.buf = joined(s.buf, text)
		} else {
			s.buf, s.dropped = text, offset
			s.Skip(0, 0)
			r.stopped.Store(!reader.Take())
		}
		r.turn.Add(1)
	}
}

// fetch returns the next block, in the storage of an earlier one, or else nothing.
func (r *relay) fetch(spare []byte) (text []byte, offset, ticket int64) {
	r.fetching.Lock()
	defer r.fetching.Unlock()
	if r.stopped.Load() {
		return nil, 0, 0
	}
	s := &r.source
	s.fillBlock(spare)
	rest := s.buf[s.next:]
	text, offset = rest[:bytes.LastIndexByte(rest, '\n')+1], s.offset()
	if len(text) > 0 {
		s.next += len(text)
		r.fetched++
	}
	return text, offset, r.fetched - 1
}

// fillBlock moves the input at hand to another buffer, and reads until that is
// full and holds a whole line. At the end of the input nothing needs to move.
func (s *Scanner) fillBlock(spare []byte) {
	if s.stop != nil {
		return
	}
	rest := s.buf[s.next:]
	if room := max(blockSize, len(rest)) + padding; cap(spare) != room {
		spare = make([]byte, 0, room)
	}
	s.buf, s.dropped, s.next = append(spare[:0], rest...), s.offset(), 0
	for s.stop == nil && (len(s.buf) < cap(s.buf)-padding || bytes.IndexByte(s.buf, '\n') < 0) {
		s.fill()
	}
}

// resume gives the scanner back what has been fetched and not consumed.
func (r *relay) resume() {
	s, source := r.view, &r.source
	if !r.stopped.Load() {
		s.buf, s.dropped = nil, source.offset()
		s.Skip(0, 0)
	}
	s.buf, s.stop, s.exhausted = joined(s.buf, source.buf[source.next:]), source.stop, false
}

// joined appends text, and keeps the padding after it.
func joined(buf, text []byte) []byte {
	size := len(buf) + len(text)
	if size+padding > cap(buf) {
		buf = append(make([]byte, 0, size+padding), buf...)
	}
	return append(buf, text...)
}

// AsBlock returns a copy of a line that is fit for BlockReader.Prepare.
func AsBlock(line []byte) []byte { return joined(joined(nil, line), []byte("\n")) }
