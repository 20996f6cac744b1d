package cli

import (
	"context"
	"os"
	"os/signal"
	"syscall"
	"time"
)

// echoWindow is how long a second signal still counts as the first. Tools such
// as timeout(1) signal both the process and its group, microseconds apart.
const echoWindow = 100 * time.Millisecond

// signalContext returns a context that Ctrl-C or SIGTERM cancels. The signals
// then get their default action back, so that a second one kills.
func signalContext() context.Context {
	ctx, restore := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	context.AfterFunc(ctx, func() { time.AfterFunc(echoWindow, restore) })
	return ctx
}
