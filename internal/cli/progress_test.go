package cli

import (
	"math"
	"strings"
	"testing"
	"time"

	"github.com/parplex/parplex"
)

// play shows a solve of 12 s, with a report every 10 ms, and returns the output.
func play(width func() int) string {
	var out strings.Builder
	var now time.Duration
	d := progressDisplay{out: &out, elapsed: func() time.Duration { return now }, width: width, logged: map[string]bool{}}
	d.update(parplex.Progress{Stage: "presolve", Objective: math.NaN()})
	for k := range int64(1200) {
		d.update(parplex.Progress{Stage: "dual phase 2", Iterations: k, Objective: -1.5, PrimalInfeasibility: 20})
		now += 10 * time.Millisecond
	}
	d.update(parplex.Progress{Stage: "verify", Objective: math.NaN()})
	d.clear()
	return out.String()
}

func TestLogHasALinePerStageAndInterval(t *testing.T) {
	const want = `   0.0s  presolve
   0.0s  dual phase 2    iter 0       obj -1.5           infeas 2.0e+01/0.0e+00
   5.0s  dual phase 2    iter 500     obj -1.5           infeas 2.0e+01/0.0e+00
  10.0s  dual phase 2    iter 1000    obj -1.5           infeas 2.0e+01/0.0e+00
  12.0s  verify
`
	if got := play(nil); got != want {
		t.Errorf("got\n%swant\n%s", got, want)
	}
}

func TestTerminalLineFitsCoversAndIsCleared(t *testing.T) {
	const width = 40
	frames := strings.Split(play(func() int { return width }), "\r")
	frames = frames[1 : len(frames)-1]
	if want := int(12*time.Second/redrawInterval) + 1; len(frames) != want {
		t.Fatalf("%d frames, want %d", len(frames), want)
	}
	for _, frame := range frames {
		if len(frame) != width-1 || strings.Contains(frame, "\n") {
			t.Fatalf("frame %q does not fill one line", frame)
		}
	}
	if last := frames[len(frames)-1]; strings.TrimSpace(last) != "" {
		t.Errorf("%q is left on the terminal", last)
	}
}

func TestMajorIterationsShowTheClosingGap(t *testing.T) {
	nan := math.NaN()
	for want, figures := range map[string][2]float64{
		" obj -1234567      gap 1.0e-02": {-1234567, -1246913}, " obj 5": {5, nan}, " bound 4": {nan, 4}, "": {nan, nan},
	} {
		p := parplex.Progress{Stage: "primal-dual", Iterations: 900, MajorIterations: 12, Objective: figures[0], Bound: figures[1]}
		line := progressLine(time.Second, p)
		if want = "   1.0s  primal-dual     iter 900     major 12  " + want; line != want || len(line) >= fallbackWidth {
			t.Errorf("got  %q\nwant %q", line, want)
		}
	}
}
