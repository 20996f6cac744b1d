package cli

import (
	"fmt"
	"io"
	"math"
	"os"
	"strings"
	"time"

	"golang.org/x/term"

	"github.com/parplex/parplex"
)

const (
	// redrawInterval is short enough to look live, and long enough to be read.
	redrawInterval = 100 * time.Millisecond
	// logInterval keeps the log of an hour's solve under a thousand lines.
	logInterval = 5 * time.Second
	// fallbackWidth is taken for a terminal that does not tell its own.
	fallbackWidth = 80
)

// progressDisplay shows a running solve. On a terminal it redraws one line, with
// carriage returns only. In a log it writes a line when a stage first begins,
// and at intervals after that.
type progressDisplay struct {
	out     io.Writer
	elapsed func() time.Duration
	// width returns the terminal's width. It is nil for a log.
	width func() int

	lastShown time.Duration
	drawn     int // length of the line now on the terminal
	logged    map[string]bool
}

func newProgressDisplay(out *os.File, start time.Time) *progressDisplay {
	d := &progressDisplay{
		out:     out,
		elapsed: func() time.Duration { return time.Since(start) },
		logged:  map[string]bool{},
	}
	if fd := int(out.Fd()); term.IsTerminal(fd) && os.Getenv("TERM") != "dumb" {
		d.width = func() int {
			if width, _, err := term.GetSize(fd); err == nil && width > 0 {
				return width
			}
			return fallbackWidth
		}
	}
	return d
}

func (d *progressDisplay) announce(name string, s size) { d.write(name + ": " + s.String() + "\n") }

func (d *progressDisplay) update(p parplex.Progress) {
	now := d.elapsed()
	switch waited := now - d.lastShown; {
	case d.width != nil && waited >= redrawInterval:
		d.redraw(progressLine(now, p))
	case d.width == nil && (waited >= logInterval || !d.logged[p.Stage]):
		d.logged[p.Stage] = true
		d.write(progressLine(now, p) + "\n")
	default:
		return
	}
	d.lastShown = now
}

// redraw stays clear of the last column, as a line that wraps cannot be redrawn.
func (d *progressDisplay) redraw(line string) {
	room := d.width() - 1
	line = line[:min(len(line), room)]
	d.write("\r" + line + strings.Repeat(" ", max(0, min(d.drawn, room)-len(line))))
	d.drawn = len(line)
}

// clear removes the live line, with the "^C" that the terminal may have echoed.
func (d *progressDisplay) clear() {
	if d.drawn > 0 {
		d.write("\r" + strings.Repeat(" ", d.width()-1) + "\r")
	}
}

// write ignores errors: progress that cannot be shown is no reason to stop.
func (d *progressDisplay) write(text string) { _, _ = io.WriteString(d.out, text) }

// progressLine fits a terminal of 80 columns.
func progressLine(now time.Duration, p parplex.Progress) string {
	line := fmt.Sprintf("%6.1fs  %s", now.Seconds(), p.Stage)
	switch {
	case p.MajorIterations > 0:
		return fmt.Sprintf("%-23s  iter %-7d major %-4d%s", line, p.Iterations, p.MajorIterations, closingGap(p))
	case math.IsNaN(p.Objective):
		return line
	default:
		return fmt.Sprintf("%-23s  iter %-7d obj %-14.7g infeas %.1e/%.1e",
			line, p.Iterations, p.Objective, p.PrimalInfeasibility, p.DualInfeasibility)
	}
}

// closingGap shows the objective and its relative gap to the bound, or whichever is known.
func closingGap(p parplex.Progress) string {
	switch hasObjective, hasBound := !math.IsNaN(p.Objective), !math.IsNaN(p.Bound); {
	case hasObjective && hasBound:
		return fmt.Sprintf(" obj %-13.7g gap %.1e", p.Objective, math.Abs(p.Objective-p.Bound)/max(1, math.Abs(p.Objective)))
	case hasObjective:
		return fmt.Sprintf(" obj %.7g", p.Objective)
	case hasBound:
		return fmt.Sprintf(" bound %.7g", p.Bound)
	default:
		return ""
	}
}
