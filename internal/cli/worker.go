package cli

import (
	"context"
	"runtime"

	"github.com/spf13/cobra"

	"github.com/parplex/parplex/cluster"
)

// workerCommand holds the flags of worker.
type workerCommand struct {
	cluster      clusterFlags
	threads      int
	quiet, child bool
	cpuProfile   string
}

func newWorkerCommand() *cobra.Command {
	var w workerCommand
	c := &cobra.Command{
		Use:   "worker --cluster URL",
		Short: "Serve solves on a NATS cluster",
		Long: `Serve one solve after another for "parplex solve --cluster URL", until Ctrl-C or
SIGTERM. The server may be any NATS server with JetStream, or one that a worker or
the solve hosts with --listen. A worker gets all that it needs through the server,
and opens no file that a job names. It outlasts any outage of the server.`,
		Example: `  parplex worker --listen :4222 --token-file token
  parplex worker --cluster nats://head:4222 --token-file token
  parplex worker --cluster tls://nats.example.org --creds worker.creds`,
		Args: takes(),
		RunE: func(c *cobra.Command, _ []string) error {
			return profiled(w.cpuProfile, func() error { return w.run(c.Context()) })
		},
	}
	flags := c.Flags()
	flags.SortFlags = false
	w.cluster.addServerFlags(flags)
	addThreads(flags, &w.threads)
	flags.BoolVarP(&w.quiet, "quiet", "q", false, "print only warnings")
	flags.BoolVar(&w.child, "child", false, "serve the solve that has started this process")
	flags.Lookup("child").Hidden = true
	addProfile(flags, &w.cpuProfile)
	return c
}

func (w *workerCommand) run(ctx context.Context) error {
	if w.child {
		setGCPercent(tightGCPercent)
		// Ctrl-C reaches the whole process group, and the parent needs its workers to stop in good order.
		return cluster.ServeParent(context.WithoutCancel(ctx))
	}
	if !w.cluster.hasServer() {
		return usageError("give --cluster URL, or --listen ADDRESS to host the server")
	}
	if err := w.cluster.check(); err != nil {
		return err
	}
	if w.threads > 0 {
		runtime.GOMAXPROCS(min(w.threads, runtime.GOMAXPROCS(0))) // as in cluster.ServeParent
	}
	err := w.cluster.open(ctx, w.threads, w.quiet, func(c *cluster.Cluster) error { return c.Serve(ctx) })
	if ctx.Err() != nil {
		return nil
	}
	return err
}
