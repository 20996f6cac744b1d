package scan

import (
	"bytes"
	"io"
	"sync"
	"sync/atomic"

	"github.com/parplex/parplex/internal/team"
)

const (
	// blocksPerThread is the least work that pays for starting a thread.
	blocksPerThread = 16
	// mostThreads is more than the steps that go in order can keep busy.
	mostThreads = 8
	// blocksAhead is how many blocks each thread may prepare before their turn.
	blocksAhead = 8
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

// ReadBlocks hands the lines after the current one to BlockReaders, on up to so
// many threads. Afterwards Next goes on with the first line not consumed.
func (s *Scanner) ReadBlocks(threads int, newReader func() BlockReader) {
	if s.size > 0 || s.stop != nil {
		threads = int(min(int64(threads), (s.size-s.offset())/(blocksPerThread*bufferSize)))
	}
	crew := team.New(min(threads, mostThreads), nil)
	defer crew.Close()
	r := &relay{source: *s, view: s, newReader: newReader, prepared: make([]*block, blocksAhead*crew.Threads())}
	r.freed.L, r.spare = &r.order, []*block{{reader: newReader(), text: s.buf}}
	s.stop = io.EOF
	tasks := make([]team.Task, crew.Threads())
	for k := range tasks {
		tasks[k].Run = r.serve
	}
	crew.RunAll(tasks)
	r.resume()
}

// Skip consumes so many lines of a block, which end before the given offset.
func (s *Scanner) Skip(lines, offset int) {
	s.number += lines
	s.start, s.end, s.next = offset, offset, offset
}

// relay passes the input from thread to thread. Each fetches a block and prepares
// it. Then it takes all blocks whose turn has come, unless another thread is doing
// so. Thus a block mostly stays in one cache, and no thread spins for another,
// which may have lost its core.
type relay struct {
	fetching sync.Mutex
	source   Scanner // with the input that is not in a block yet
	fetched  int

	order     sync.Mutex
	freed     sync.Cond
	newReader func() BlockReader
	spare     []*block
	inUse     int
	prepared  []*block // a ring by the blocks' numbers, as long as inUse may get
	taken     int
	taking    bool

	view    *Scanner // for the thread that is taking
	stopped atomic.Bool
}

type block struct {
	reader BlockReader
	text   []byte
	offset int64
	number int
}

// serve returns the number of bytes that it has prepared.
func (r *relay) serve() (work int64) {
	for {
		b := r.acquire()
		if !r.fetch(b) {
			r.order.Lock()
			r.release(b)
			r.order.Unlock()
			return work
		}
		b.reader.Prepare(b.text)
		work += int64(len(b.text))
		r.deliver(b)
	}
}

func (r *relay) acquire() *block {
	r.order.Lock()
	defer r.order.Unlock()
	for r.inUse == len(r.prepared) {
		r.freed.Wait()
	}
	r.inUse++
	if len(r.spare) == 0 {
		return &block{reader: r.newReader()}
	}
	b := r.spare[len(r.spare)-1]
	r.spare = r.spare[:len(r.spare)-1]
	return b
}

// release needs the lock on the order.
func (r *relay) release(b *block) {
	r.spare = append(r.spare, b)
	r.inUse--
	r.freed.Signal()
}

// fetch gives a block the next lines, and reports whether there are any.
func (r *relay) fetch(b *block) bool {
	r.fetching.Lock()
	defer r.fetching.Unlock()
	if r.stopped.Load() {
		return false
	}
	s := &r.source
	s.fillBlock(b.text)
	rest := s.buf[s.next:]
	b.text, b.offset, b.number = rest[:bytes.LastIndexByte(rest, '\n')+1], s.offset(), r.fetched
	s.next += len(b.text)
	r.fetched++
	return len(b.text) > 0
}

func (r *relay) deliver(b *block) {
	r.order.Lock()
	defer r.order.Unlock()
	if r.prepared[b.number%len(r.prepared)] = b; r.taking {
		return
	}
	for r.taking = true; r.prepared[r.taken%len(r.prepared)] != nil; r.taken++ {
		slot := &r.prepared[r.taken%len(r.prepared)]
		b, *slot = *slot, nil
		r.order.Unlock()
		r.take(b)
		r.order.Lock()
		r.release(b)
	}
	r.taking = false
}

func (r *relay) take(b *block) {
	s := r.view
	if r.stopped.Load() {
		s.buf = joined(s.buf, b.text)
		return
	}
	s.buf, s.dropped = b.text, b.offset
	s.Skip(0, 0)
	r.stopped.Store(!b.reader.Take())
}

// fillBlock moves the input at hand to another buffer, and reads until that is
// full and holds a whole line. At the end of the input nothing needs to move.
func (s *Scanner) fillBlock(spare []byte) {
	if s.stop != nil {
		return
	}
	rest := s.buf[s.next:]
	if room := max(s.blockSize(), len(rest)) + padding; cap(spare) != room {
		spare = make([]byte, 0, room)
	}
	spare = append(spare[:0], rest...)
	s.buf, s.dropped, s.next = spare, s.offset(), 0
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
