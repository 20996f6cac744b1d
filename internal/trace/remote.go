package trace

import (
	"context"
	"encoding/json"
	"errors"
	"slices"
)

// maxImportedActivities is several times the names that any method has.
const maxImportedActivities = 64

// Export closes the timeline, and returns it for Import in another process.
func (t *Timeline) Export() []byte {
	t.Close()
	t.Offset = -t.Recorder.Now()       // Import adds its own time, which is about the same instant
	data, _ := json.Marshal(t.Summary) // it holds nothing that JSON cannot
	return data
}

// Import gives the context's timeline, if it has one, the record of a solve in
// other processes, in place of all that it has recorded or will.
func Import(ctx context.Context, data []byte) error {
	t, found := ctx.Value(timelineKey{}).(*Timeline)
	if !found {
		return nil
	}
	var s Summary
	if err := json.Unmarshal(data, &s); err != nil {
		return err
	}
	if s.BinWidth <= 0 || s.Threads < 0 || len(s.Activities) > maxImportedActivities || len(s.Excerpt) > maxExcerptSpans ||
		slices.ContainsFunc(s.Activities, func(a Activity) bool { return a.Busy == nil }) ||
		slices.ContainsFunc(s.Excerpt, func(span Span) bool { return span.Thread < 0 || span.Thread >= MaxLanes }) {
		return errors.New("a worker's trace is malformed")
	}
	s.Offset = max(0, s.Offset+t.Recorder.Now())
	t.imported = &s
	return nil
}
