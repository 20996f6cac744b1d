package tableau

import (
	"context"

	"github.com/parplex/parplex/internal/comm"
)

// link is a rank's end of the collectives. Each message also says whether its
// sender was told to stop, so that all ranks learn of it at the same call.
type link struct {
	comm comm.Comm
	told context.Context //nolint:containedctx // it lives for one solve
	// stop ends the context that this rank obeys.
	stop context.CancelFunc
	out  comm.Writer
}

// begin starts the message that the next collective sends.
func (l *link) begin() *comm.Writer {
	l.out.Reset()
	stopped := 0
	if l.told.Err() != nil {
		stopped = 1
	}
	l.out.Int(stopped)
	return &l.out
}

func (l *link) open(message []byte) comm.Reader {
	in := comm.NewReader(message)
	if in.Int() != 0 {
		l.stop()
	}
	return in
}

// allGather sends the message, and lets read see that of each rank in turn.
func (l *link) allGather(read func(rank int, in comm.Reader) error) {
	parts, err := l.comm.AllGather(l.out.Bytes)
	comm.Must(err)
	for rank, part := range parts {
		comm.Must(read(rank, l.open(part)))
	}
}

// broadcast gives every rank the root's values.
func (l *link) broadcast(root int, values []float64) {
	isRoot := l.comm.Rank() == root
	if out := l.begin(); isRoot && l.comm.Size() > 1 {
		out.Floats(values)
	}
	message, err := l.comm.Broadcast(root, l.out.Bytes)
	comm.Must(err)
	if in := l.open(message); !isRoot {
		in.Floats(values)
		comm.Must(in.Err())
	}
}

func (l *link) allReduce(values []float64, reduce comm.Reduction) {
	comm.Must(comm.AllReduce(l.comm, values, reduce))
}
