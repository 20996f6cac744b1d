package format

import (
	"context"
	"io"
	"os"
)

// A blocked read or open cannot be cancelled in general. So it runs in a
// goroutine, which is left behind, until its call returns, if the context ends first.

// pipeBlock is what a pipe holds, and so the most that one read of it returns.
const pipeBlock = 64 << 10

// interruptible is a reader that gives up waiting when its context ends.
type interruptible struct {
	ctx     context.Context
	src     io.Reader
	block   []byte // an abandoned read must not write to the caller's buffer
	results chan readResult
}

type readResult struct {
	n   int
	err error
}

func newInterruptible(ctx context.Context, src io.Reader) *interruptible {
	return &interruptible{ctx, src, make([]byte, pipeBlock), make(chan readResult, 1)}
}

func (r *interruptible) Read(p []byte) (int, error) {
	if err := r.ctx.Err(); err != nil {
		return 0, err
	}
	block := r.block[:min(len(p), len(r.block))]
	go func() {
		n, err := r.src.Read(block)
		r.results <- readResult{n, err}
	}()
	select {
	case result := <-r.results:
		return copy(p, block[:result.n]), result.err
	case <-r.ctx.Done():
		return 0, r.ctx.Err()
	}
}

// openPipe opens a file that, like a named pipe, may wait for a writer.
func openPipe(ctx context.Context, path string) (*os.File, error) {
	type opened struct {
		file *os.File
		err  error
	}
	results := make(chan opened)
	go func() {
		file, err := os.Open(path)
		select {
		case results <- opened{file, err}:
		case <-ctx.Done():
			if err == nil {
				closeInput(file)
			}
		}
	}()
	select {
	case result := <-results:
		return result.file, result.err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// stoppable is a writer that fails once its context has ended.
type stoppable struct {
	ctx context.Context
	dst io.Writer
}

func (w stoppable) Write(p []byte) (int, error) {
	if err := w.ctx.Err(); err != nil {
		return 0, err
	}
	return w.dst.Write(p)
}
