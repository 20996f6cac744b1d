package trace

import (
	"slices"
	"time"
)

// Waiting names the spans in which a rank is inside a collective.
const Waiting = "waiting"

const (
	// MaxLanes is the number of threads of which a Timeline keeps a picture. Its
	// totals are those of all.
	MaxLanes = 16
	// Bins is the number of intervals in that picture. The run fills half or more.
	Bins = 512

	// foldedAtOnce is so many spans that cutting the dependencies between one lot
	// and the next is lost in a replay.
	foldedAtOnce = 1 << 15
)

// Workers lists the numbers of workers on which a Timeline is replayed.
var Workers = [...]int{1, 2, 4, 8, 16, 32, 64}

// Timeline sums up any number of spans in a bounded space.
type Timeline struct {
	// Recorder feeds it, and holds only the latest spans.
	Recorder *Recorder
	// Summary is complete after Close.
	Summary

	excerpts     [][]Span
	lots, stride int
	imported     *Summary
}

// Summary is what a Timeline keeps of its spans.
type Summary struct {
	Spans int64
	// Threads is one more than the highest thread of any span.
	Threads int
	// Activities are in the order of their first spans.
	Activities []Activity
	// BinWidth is the length of each interval of Activity.Busy.
	BinWidth time.Duration
	// Excerpt is a short stretch from the middle of the run, span by span.
	Excerpt []Span
	// Replayed is the time that Replay gives for each number of Workers.
	Replayed [len(Workers)]time.Duration
	// Recorded is the time on the clock that the spans cover.
	Recorded time.Duration
	// Offset is the time at which the clock of an imported summary started.
	Offset time.Duration
}

// Activity sums up the spans of one name.
type Activity struct {
	Name    string
	Divided bool
	Count   int64
	Total   time.Duration
	// Busy is the time that each thread gave it in each interval.
	Busy *[MaxLanes][Bins]time.Duration
}

// NewTimeline returns an empty timeline, whose clock starts now.
func NewTimeline() *Timeline {
	t := &Timeline{Recorder: New(), Summary: Summary{BinWidth: time.Microsecond}, stride: 1}
	t.Recorder.spill = func() {
		if len(t.Recorder.spans) == 2*foldedAtOnce {
			t.fold(foldedAtOnce)
		}
	}
	return t
}

// Close completes the timeline. Nothing may be recording.
func (t *Timeline) Close() {
	t.fold(len(t.Recorder.spans))
	if len(t.excerpts) > 0 {
		t.Excerpt = t.excerpts[(len(t.excerpts)-1)/2]
	}
	if t.imported != nil {
		t.Summary = *t.imported
	}
}

// fold moves the recorder's oldest spans into the timeline.
func (t *Timeline) fold(count int) {
	r := t.Recorder
	lot := r.spans[:count]
	for k := range lot {
		for n, before := range lot[k].After {
			if lot[k].After[n] = before - r.first; before < r.first || int(before-r.first) >= k {
				lot[k].After[n] = None
			}
		}
	}
	t.take(lot)
	r.spans = slices.Delete(r.spans, 0, count)
	// The numbers start again long before they overflow, which orphans a few tasks.
	if r.first += ID(count); r.first >= 1<<30 {
		r.first = foldedAtOnce
	}
}

// take adds a lot of spans whose dependencies are places within it.
func (t *Timeline) take(lot []Span) {
	for k, workers := range Workers {
		t.Replayed[k] += Replay(lot, Machine{Workers: workers, Handoff: Handoff})
	}
	ran := slices.DeleteFunc(lot, func(s Span) bool { return s.End == 0 })
	t.Recorded += Extent(ran)
	for k := range ran {
		t.add(&ran[k])
	}
	if t.lots++; (t.lots-1)%t.stride == 0 && len(ran) > 0 {
		t.keepExcerpt(ran)
	}
}

func (t *Timeline) add(s *Span) {
	a := t.activity(s)
	a.Count, a.Total = a.Count+1, a.Total+s.End-s.Start
	t.Spans, t.Threads = t.Spans+1, max(t.Threads, int(s.Thread)+1)
	if s.Thread >= MaxLanes {
		return
	}
	for s.End > Bins*t.BinWidth {
		t.widenBins()
	}
	for from := max(s.Start, 0); from < s.End; {
		bin := from / t.BinWidth
		to := min(s.End, from.Truncate(t.BinWidth)+t.BinWidth)
		a.Busy[s.Thread][bin] += to - from
		from = to
	}
}

func (t *Timeline) activity(s *Span) *Activity {
	for k := range t.Activities {
		if t.Activities[k].Name == s.Name {
			return &t.Activities[k]
		}
	}
	t.Activities = append(t.Activities, Activity{Name: s.Name, Divided: s.Divided, Busy: new([MaxLanes][Bins]time.Duration)})
	return &t.Activities[len(t.Activities)-1]
}

// widenBins joins the intervals in pairs.
func (t *Timeline) widenBins() {
	t.BinWidth *= 2
	for _, a := range t.Activities {
		for lane := range a.Busy {
			bins := &a.Busy[lane]
			for k := range Bins / 2 {
				bins[k] = bins[2*k] + bins[2*k+1]
			}
			clear(bins[Bins/2:])
		}
	}
}
