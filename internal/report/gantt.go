package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/parplex/parplex/internal/trace"
)

// laneSteps is the height of a lane in its own units: two digits a step.
const laneSteps = 40

// gantt shows the stages and what each thread did: over the whole solve, and task
// by task in a close-up.
type gantt struct {
	Title, Note    string
	Whole, CloseUp lanes
	CloseUpNote    string
	Stages, Tasks  []share
}

type lanes struct {
	Lanes []lane
	X     axis
}

// lane is one strip of a chart. It is drawn in units of which View gives the box.
type lane struct {
	Name, View string
	Areas      []line
	Tasks      []task
}

type task struct {
	Colour, Text string
	X, Width     float64
}

// unrecorded stands for the tasks of a parallel solve that has left none.
const unrecorded = "The solve ended without a record of its parallel work."

func isSerial(s Solve) bool { return s.Result.Stats().Workers == 0 && s.Result.Stats().Threads <= 1 }

func (r *Recording) gantt(s Solve, p palette) gantt {
	noun := "thread"
	g := gantt{Title: "Threads", Whole: lanes{X: timeAxis(r.length())}}
	if s.Result.Stats().Workers > 0 {
		noun, g.Title = "worker", "Workers"
	}
	g.Stages = r.times(0, p)[1:]
	g.Whole.Lanes = []lane{wholeLane("stage", &r.stages.Summary, 0, p, r.length())}
	tasks := &r.tasks.Summary
	if tasks.Threads == 0 && !isSerial(s) {
		g.Note = unrecorded
		return g
	}
	if tasks.Threads == 0 {
		g.Whole.Lanes[0].Name = noun + " 0"
		g.Note = "The method ran on one thread, through these stages."
		return g
	}
	g.Note = "The height of a colour is its share of the " + noun + "’s time at that moment. A blank is idle, or outside the parallel method."
	if tasks.Threads > trace.MaxLanes {
		g.Note += fmt.Sprintf(" These are the first %d of %d.", trace.MaxLanes, tasks.Threads)
	}
	for thread := range min(tasks.Threads, trace.MaxLanes) {
		name := noun + " " + strconv.Itoa(thread)
		g.Whole.Lanes = append(g.Whole.Lanes, wholeLane(name, tasks, thread, p, r.length()))
		if len(tasks.Excerpt) > 0 {
			g.CloseUp.Lanes = append(g.CloseUp.Lanes, closeLane(name, tasks.Excerpt, thread, p))
		}
	}
	if length := trace.Extent(tasks.Excerpt); length > 0 {
		g.CloseUp.X = timeAxis(length)
		g.CloseUpNote = fmt.Sprintf("%s from %s into the solve, task by task. Point at one for its name and length.",
			duration(length), duration(tasks.Offset+firstStart(tasks.Excerpt)))
	}
	g.Tasks = taskTimes(tasks.Activities, p)
	return g
}

// wholeLane stacks the activities of a thread in each interval of a summary.
func wholeLane(name string, s *trace.Summary, thread int, p palette, length time.Duration) lane {
	bins := func(d time.Duration) float64 { return float64(d) / float64(s.BinWidth) }
	l := lane{Name: name, View: fmt.Sprintf("%.2f %d %.2f %d", -bins(s.Offset), -laneSteps, bins(length), laneSteps)}
	var stack [trace.Bins]time.Duration
	for _, colour := range p.layers() {
		below := stack
		for _, a := range s.Activities {
			if p.colour(a.Name) == colour {
				for bin, busy := range a.Busy[thread] {
					stack[bin] += busy
				}
			}
		}
		if stack != below {
			l.Areas = append(l.Areas, line{Colour: colour, Path: skyline(stack[:], s.BinWidth, length-s.Offset)})
		}
	}
	slices.Reverse(l.Areas) // each covers the lower part of the one before
	return l
}

// skyline outlines the busy share of each interval, of which end may cut the last short.
func skyline(busy []time.Duration, width, end time.Duration) string {
	var path strings.Builder
	path.WriteString("M0 0")
	height := 0
	for bin, b := range busy {
		next := int(math.Round(laneSteps * percent(b, min(width, end-time.Duration(bin)*width)) / 100))
		if next != height {
			fmt.Fprintf(&path, "H%dV%d", bin, -next)
			height = next
		}
	}
	fmt.Fprintf(&path, "H%dV0z", len(busy))
	return path.String()
}

func closeLane(name string, excerpt []trace.Span, thread int, p palette) lane {
	l := lane{Name: name, View: "0 0 100 1"}
	from, length := firstStart(excerpt), trace.Extent(excerpt)
	for _, s := range excerpt {
		if int(s.Thread) == thread {
			text := label(s.Name) + ", " + duration(s.End-s.Start)
			l.Tasks = append(l.Tasks, task{p.colour(s.Name), text, percent(s.Start-from, length), percent(s.End-s.Start, length)})
		}
	}
	return l
}

func firstStart(spans []trace.Span) time.Duration {
	first := spans[0].Start
	for _, s := range spans {
		first = min(first, s.Start)
	}
	return first
}
