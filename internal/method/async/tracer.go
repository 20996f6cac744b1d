package async

import (
	"time"

	"github.com/parplex/parplex/internal/trace"
)

// tracer records the workers' jobs, and the serial work between the stretches.
type tracer struct {
	recorder    *trace.Recorder
	serialSince time.Duration
}

func newTracer(recorder *trace.Recorder) tracer { return tracer{recorder, recorder.Now()} }

func (t *tracer) now() time.Duration { return t.recorder.Now() }

// add records a span that ends now.
func (t *tracer) add(name string, worker int, start time.Duration, work int64, first, second trace.ID) trace.ID {
	if t.recorder == nil {
		return trace.None
	}
	return t.recorder.Add(trace.Span{
		Name: name, Start: start, End: t.now(), Work: work,
		Lane: int32(worker), Thread: int32(worker), After: [2]trace.ID{first, second},
	})
}

// fork records the serial work before a stretch, and join marks the start of the next.
func (t *tracer) fork() trace.ID { return t.add("serial", 0, t.serialSince, 0, trace.None, trace.None) }

func (t *tracer) join() { t.serialSince = t.now() }
