package trace

import (
	"testing"
	"time"
)

func TestReplay(t *testing.T) {
	// Two forked spans of 10 and 8 beside a serial one of 6, between two of 1.
	spans := []Span{
		{End: 1, After: [2]ID{None, None}},
		{End: 10, Lane: 1, Forked: true, After: [2]ID{0, None}},
		{End: 8, Lane: 3, Forked: true, After: [2]ID{0, None}},
		{End: 6, After: [2]ID{0, None}},
		{After: [2]ID{3, 2}},
		{End: 1, After: [2]ID{4, 1}},
	}
	cases := map[Machine]time.Duration{
		{Workers: 1, Handoff: 2}: 26,
		{Workers: 2}:             16, // both queue on one helper, and the owner takes over the second
		{Workers: 4}:             12,
		{Workers: 4, Handoff: 2}: 16,
	}
	for machine, want := range cases {
		if got := Replay(spans, machine); got != want {
			t.Errorf("%+v: got %d, want %d", machine, got, want)
		}
	}
}
