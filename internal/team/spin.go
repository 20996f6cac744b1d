package team

import (
	"runtime"
	"time"
)

const (
	// spinTime is how long a helper stays awake without a task. It spans the
	// serial part of an iteration, and is a few times the cost of a wake-up.
	spinTime = 200 * time.Microsecond
	// yieldTime is the wait after which other goroutines get the thread, and
	// sleepTime that after which other processes get the core.
	yieldTime, sleepTime = 30 * time.Microsecond, 5 * time.Millisecond
	// spinsPerLook is the number of turns between two readings of the clock.
	spinsPerLook = 256
)

var epoch = time.Now()

func clock() time.Duration { return time.Since(epoch) }

// Spin times a busy wait, and reads the clock only if it goes on for a while.
type Spin struct {
	turns         int
	start, waited time.Duration
}

// Busy counts a turn, and returns roughly how long the wait has lasted.
func (s *Spin) Busy() time.Duration {
	if s.turns++; s.turns%spinsPerLook == 0 {
		if s.start == 0 {
			s.start = clock()
		}
		s.waited = clock() - s.start
	}
	return s.waited
}

// Pause counts a turn, and gives way to others once the wait is long.
func (s *Spin) Pause() {
	switch waited := s.Busy(); {
	case s.turns%spinsPerLook != 0:
	case waited > sleepTime:
		time.Sleep(waited / 32)
	case waited > yieldTime:
		runtime.Gosched()
	}
}
