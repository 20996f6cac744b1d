package team

import "time"

const (
	// longWait is a wait that a task inside an iteration hardly explains, but a
	// thread that lost its core to another does.
	longWait = 700 * time.Microsecond
	// The cores are crowded if one part in lostShare of a window is lost.
	window, lostShare = 20 * time.Millisecond, 4
	// A crowded team works alone for a time that grows fourfold while the crowding lasts.
	minAlone, maxAlone = 50 * time.Millisecond, 800 * time.Millisecond
)

// Crowding notices when threads that spin for each other do not each have a
// core. One thread alone is then faster, and kinder to the other processes.
type Crowding struct {
	lost        time.Duration
	windowStart time.Duration
	aloneUntil  time.Duration // 0 when not alone
	aloneFor    time.Duration
	lastLook    time.Duration
}

// lose counts time that was spent for nothing.
func (c *Crowding) lose(d time.Duration) { c.lost += d }

// waitedFor counts a wait if it was long.
func (c *Crowding) waitedFor(s *Spin) {
	if s.waited > longWait {
		c.lost += s.waited
	}
}

// Worked takes the counted work since the last question. Time that is far more
// than that work explains was spent without a core, or waiting for a lock.
func (c *Crowding) Worked(work int64) {
	const slowCycle = 2 * time.Nanosecond
	if extra := clock() - c.lastLook - time.Duration(work)*slowCycle; extra > longWait {
		c.lost += extra
	}
}

// Resume is for after a pause in which the caller asked no questions.
func (c *Crowding) Resume() { c.lastLook = clock() }

// IsCrowded reports whether one thread should work alone for now.
func (c *Crowding) IsCrowded() bool {
	c.lastLook = clock()
	c.look(c.lastLook)
	return c.aloneUntil != 0
}

func (c *Crowding) look(now time.Duration) {
	elapsed := now - c.windowStart
	switch {
	case c.aloneUntil != 0:
		if now < c.aloneUntil {
			return
		}
		c.aloneUntil = 0
	case c.lost*lostShare > max(elapsed, window):
		c.aloneFor = min(max(4*c.aloneFor, minAlone), maxAlone)
		c.aloneUntil = now + c.aloneFor
	case elapsed < window:
		return
	default:
		c.aloneFor -= c.aloneFor / 8
	}
	c.lost, c.windowStart = 0, now
}
