package trace

import "context"

type recorderKey struct{}

// NewContext returns a context under which a solve records its spans.
func NewContext(ctx context.Context, r *Recorder) context.Context {
	return context.WithValue(ctx, recorderKey{}, r)
}

// From returns the context's recorder, or nil.
func From(ctx context.Context) *Recorder {
	r, _ := ctx.Value(recorderKey{}).(*Recorder)
	return r
}

type timelineKey struct{}

// Context returns a context under which a solve is recorded in the timeline.
func (t *Timeline) Context(ctx context.Context) context.Context {
	return context.WithValue(NewContext(ctx, t.Recorder), timelineKey{}, t)
}
