// Command parplex-bench compares parplex with its peers on a list of models.
// docs/testing.md describes it.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/spf13/pflag"

	"github.com/parplex/parplex/internal/bench"
)

const (
	exitFailure   = 1
	exitUsage     = 2
	exitPeerFault = 3
)

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	code := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	os.Exit(code)
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) (exitCode int) {
	o, err := parseOptions(args, stdout)
	if errors.Is(err, pflag.ErrHelp) {
		return 0
	}
	if err != nil {
		fmt.Fprintf(stderr, "parplex-bench: %v; see --help\n", err)
		return exitUsage
	}
	if err = o.run(ctx, stdout); err == nil {
		return 0
	}
	fmt.Fprintln(stderr, "parplex-bench:", err)
	if errors.Is(err, bench.ErrPeer) {
		return exitPeerFault
	}
	return exitFailure
}

func (o *options) run(ctx context.Context, stdout io.Writer) (err error) {
	b := o.benchmark
	if len(o.saved) > 0 {
		return b.Show(stdout, o.saved)
	}
	if b.Models, err = o.chooseModels(); err != nil {
		return err
	}
	peers, err := o.findPeers()
	if err != nil {
		return err
	}
	if len(o.binaries) == 0 {
		dir, err := os.MkdirTemp("", "parplex-bench-")
		if err != nil {
			return err
		}
		defer func() { _ = os.RemoveAll(dir) }()
		built, err := bench.Build(ctx, dir)
		if err != nil {
			return fmt.Errorf("%w\nrun inside the repository, or give --parplex", err)
		}
		o.binaries = []string{built}
	}
	if b.Programs, err = o.findVariants(); err != nil {
		return err
	}
	for _, recipe := range o.generated {
		b.Models = append(b.Models, recipe.Model(b.Programs[0].Path))
	}
	b.Programs = append(b.Programs, peers...)
	return b.Run(ctx, stdout)
}
