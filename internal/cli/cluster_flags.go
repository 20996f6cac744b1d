package cli

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"math"
	"os"
	"runtime"
	"strings"

	"github.com/spf13/pflag"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/cluster"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/memory"
	"github.com/parplex/parplex/internal/pipeline"
)

// tokenVariable holds a server's token. No flag does, as arguments are public.
const tokenVariable = "PARPLEX_TOKEN"

// clusterFlags say where the workers are, and how to be admitted there.
type clusterFlags struct {
	options     cluster.Options
	url, listen string
	tokenFile   string
	mpi         bool
}

// addFlags adds the flags of a command that uses workers.
func (f *clusterFlags) addFlags(flags *pflag.FlagSet) {
	addCount(flags, &f.options.Workers, "workers", "use `N` worker processes: started here, unless --cluster or --listen is given")
	flags.BoolVar(&f.mpi, "mpi", false, "use the processes of this mpirun or srun job")
	f.addServerFlags(flags)
	addDuration(flags, &f.options.Lease, "lease", "go on without a worker that is silent for `T` (default 10s)")
}

// addServerFlags adds the flags that a worker has too.
func (f *clusterFlags) addServerFlags(flags *pflag.FlagSet) {
	addText(flags, &f.url, "cluster", "join the NATS server at `URL`, such as nats://host:4222")
	addText(flags, &f.listen, "listen", "host the cluster's server at `ADDRESS`, such as :4222")
	addFile(flags, &f.tokenFile, "token-file", "the server's token is in `FILE`, which --listen may create (default $"+tokenVariable+")")
	addFile(flags, &f.options.CredentialsFile, "creds", "prove who this is by the NATS credentials in `FILE`")
	addFile(flags, &f.options.CertFile, "tls-cert", "present the TLS certificate in `FILE`")
	addFile(flags, &f.options.KeyFile, "tls-key", "whose key is in `FILE`")
	addFile(flags, &f.options.CAFile, "tls-ca", "trust the certificates signed by the authority in `FILE`")
	addDuration(flags, &f.options.Wait, "wait", "wait `T` for a server or for workers that are not there (default 30s)")
}

func (f *clusterFlags) hasServer() bool { return f.url != "" || f.listen != "" }

func (f *clusterFlags) isGiven() bool { return f.hasServer() || f.mpi || f.options.Workers > 0 }

// files lists the secrets and certificates, which no output may replace.
func (f *clusterFlags) files() []namedFile {
	o := &f.options
	return []namedFile{
		{"--token-file", f.tokenFile}, {"--creds", o.CredentialsFile}, {"--tls-cert", o.CertFile}, {"--tls-key", o.KeyFile}, {"--tls-ca", o.CAFile},
	}
}

func (f *clusterFlags) check() error {
	o := &f.options
	switch {
	case f.url != "" && f.listen != "":
		return usageError("give --cluster or --listen, not both")
	case f.mpi && (f.hasServer() || o.Workers > 0):
		return usageError("--mpi takes its workers from mpirun or srun: leave out --workers, --cluster and --listen")
	case !f.hasServer() && f.tokenFile+o.CredentialsFile+o.CertFile+o.KeyFile+o.CAFile != "":
		return usageError("credentials and certificates are for --cluster or --listen")
	case (f.mpi || !f.isGiven()) && (o.Lease != 0 || o.Wait != 0):
		return usageError("--lease and --wait are for --workers, --cluster or --listen")
	}
	return nil
}

// run calls work under a context in which a model is read to the workers and solved
// there, or under ctx if the flags ask for none. Under MPI only rank 0 calls it.
func (f *clusterFlags) run(ctx context.Context, o *parplex.Options, quiet bool, work func(context.Context) error) error {
	if err := f.check(); err != nil {
		return err
	}
	if !f.isGiven() {
		return work(ctx)
	}
	if err := pipeline.CheckSpreads(pipeline.Method(o.Method)); err != nil {
		return usageError(err.Error())
	}
	begun := false
	err := f.open(ctx, o.Threads, quiet, func(c *cluster.Cluster) error {
		return c.Do(ctx, func(ctx context.Context) error {
			if begun = true; f.url == "" && !f.mpi {
				ctx = f.relaying(ctx)
			}
			return work(ctx)
		})
	})
	if err != nil && !begun && !f.mpi && ctx.Err() != nil {
		return work(ctx) // which reports the limit or the signal, as for any model that is not yet read
	}
	return err
}

// relaying returns a context under which this process, once it has read the model,
// suits its runtime to being the server. Each message then leaves garbage in a small
// heap, and each idle thread that is woken for one takes a core from a local worker.
func (f *clusterFlags) relaying(ctx context.Context) context.Context {
	const workersPerThread = 4
	remote := pipeline.RemoteOr(ctx, nil)
	return pipeline.WithRemote(ctx, func(ctx context.Context, p *lp.Problem, o pipeline.Options) (pipeline.Result, error) {
		defer setGCPercent(setGCPercent(usualGCPercent))
		if f.listen == "" {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(min(1+f.options.Workers/workersPerThread, runtime.GOMAXPROCS(0))))
		}
		return remote(ctx, p, o)
	})
}

// open calls use with the cluster that the flags name, and then closes it.
func (f *clusterFlags) open(ctx context.Context, threads int, quiet bool, use func(*cluster.Cluster) error) (err error) {
	o := f.options
	o.Threads, o.Logger = threads, slog.New(lineLog{quiet})
	setGCPercent(tightGCPercent)
	if f.hasServer() {
		if o.Token, err = f.token(); err != nil {
			return err
		}
	}
	var c *cluster.Cluster
	switch {
	case f.mpi:
		return cluster.RunMPI(ctx, &o, use)
	case f.url != "":
		if strings.Contains(f.url, "@") {
			printWarnings([]string{"others on this machine can see the secret in --cluster: use --token-file or --creds"})
		}
		c, err = cluster.Connect(ctx, f.url, &o)
	case f.listen != "":
		c, err = cluster.Host(ctx, f.listen, &o)
	default:
		if o.Command, err = childCommand(ctx); err == nil {
			c, err = cluster.Start(ctx, &o)
		}
	}
	if err != nil {
		return err
	}
	defer func() { err = cmp.Or(err, c.Close()) }()
	return use(c)
}

// childCommand runs this program as a worker, with this one's limit on memory.
func childCommand(ctx context.Context) ([]string, error) {
	program, err := os.Executable()
	command := []string{program, "worker", "--child"}
	if limit := memory.LimitOf(ctx); limit.Bytes > 0 {
		command = append(command, fmt.Sprintf("--memory-limit=%.0fK", math.Ceil(limit.Bytes/1024)))
	}
	return command, err
}

// token reads the token. A host makes the file, for its owner alone, if there is none.
func (f *clusterFlags) token() (string, error) {
	if f.tokenFile == "" {
		token := os.Getenv(tokenVariable)
		if token == "" && f.listen != "" {
			return "", usageError("--listen needs credentials: give --token-file, which is created if it does not exist")
		}
		return token, nil
	}
	text, err := os.ReadFile(f.tokenFile)
	if errors.Is(err, fs.ErrNotExist) && f.listen != "" {
		text = []byte(rand.Text() + "\n")
		err = os.WriteFile(f.tokenFile, text, 0o600)
	}
	token := strings.TrimSpace(string(text))
	if err == nil && token == "" {
		err = fmt.Errorf("%s is empty", f.tokenFile)
	}
	if err != nil {
		return "", fmt.Errorf("--token-file: %w", err)
	}
	return token, nil
}
