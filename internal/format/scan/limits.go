package scan

import (
	"fmt"
	"math"
)

const (
	// MaxCount bounds the nonzeros, and the rows and columns together, all of
	// which the solver indexes with an int32.
	MaxCount = 2_000_000_000
	// MaxName is the length of the longest name, in bytes.
	MaxName = 1 << 16
	// maxNamesSize bounds the bytes of a list of names, which has uint32 offsets.
	maxNamesSize = min(math.MaxUint32, math.MaxInt)
	// maxLine bounds what is held of one line, and with that the buffer.
	maxLine = 64 << 20
	// maxInput ends an endless stream. MaxCount entries of MPS take less.
	maxInput = 256 << 30
)

// limits holds the bounds in force, so that tests can reach them with little data.
type limits struct {
	count, namesSize, line int
	input                  int64
}

var defaultLimits = limits{count: MaxCount, namesSize: maxNamesSize, line: maxLine, input: maxInput}

// CheckCount refuses a number of things, such as "nonzeros", beyond MaxCount.
func (s *Scanner) CheckCount(count int64, things string) error {
	if count <= int64(s.limits.count) {
		return nil
	}
	return s.pastLimit(fmt.Sprintf("the model has more than %d %s", s.limits.count, things))
}

func (s *Scanner) pastLimit(cause string) error {
	return s.FailAt(s.number, nil, cause+", which is the limit", "split the model or make it smaller")
}
