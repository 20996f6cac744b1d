package team

import "time"

const (
	// longWait is a wait that a task inside an iteration hardly explains, but a
	// thread that lost its core to another does.
	longWait = 700 * time.Microsecond
	// The cores are crowded if one part in lostShare of a window is lost.
	window, lostShare = 20 * time.Millisecond, 4
	// A crowded team works alone for a time that doubles while the crowding lasts.
	minAlone, maxAlone = 20 * time.Millisecond, 640 * time.Millisecond
	// callsPerLook is the number of questions between two readings of the clock.
	callsPerLook = 16
)

// Crowding notices when threads that spin for each other do not each have a
// core. One thread alone is then faster, and kinder to the other processes.
type Crowding struct {
	lost        time.Duration
	windowStart time.Duration
	aloneUntil  time.Duration // 0 when not alone
	aloneFor    time.Duration
	calls       int
}

// Lose counts time that was spent for nothing.
func (c *Crowding) Lose(d time.Duration) { c.lost += d }

// Waited counts a wait if it was long.
func (c *Crowding) Waited(s *Spin) {
	if s.waited > longWait {
		c.lost += s.waited
	}
}

// IsCrowded reports whether one thread should work alone for now.
func (c *Crowding) IsCrowded() bool {
	if c.calls++; c.calls%callsPerLook == 0 {
		c.look(clock())
	}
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
		c.aloneFor = min(max(2*c.aloneFor, minAlone), maxAlone)
		c.aloneUntil = now + c.aloneFor
	case elapsed < window:
		return
	default:
		c.aloneFor /= 2
	}
	c.lost, c.windowStart = 0, now
}
