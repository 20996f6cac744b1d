package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/parplex/parplex"
)

// The exit codes, on which scripts rely.
const (
	exitSuccess = 0
	exitFailure = 1
	exitUsage   = 2
	exitStopped = 3
)

// errStopped ends a solve that a limit or a signal stopped. The result has said
// so already, so it is not printed.
var errStopped = errors.New("stopped before a verdict")

// usageError is a fault in the command line itself.
type usageError string

func (e usageError) Error() string { return string(e) }

func usageErrorf(format string, args ...any) error { return usageError(fmt.Sprintf(format, args...)) }

func exitCode(err error) int {
	switch {
	case err == nil:
		return exitSuccess
	case errors.As(err, new(usageError)), errors.Is(err, parplex.ErrInvalidOption):
		return exitUsage
	case errors.Is(err, errStopped), errors.Is(err, context.Canceled):
		return exitStopped
	}
	return exitFailure
}
