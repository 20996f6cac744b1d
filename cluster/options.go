package cluster

import (
	"cmp"
	"fmt"
	"log/slog"
	"time"

	"github.com/parplex/parplex"
)

// Options describe a cluster. The zero value of each is its default, and so is a nil
// *Options. The error for a bad one wraps [parplex.ErrInvalidOption].
type Options struct {
	// Workers is the number that a solve takes. Any others are its spares. The default
	// is all that are idle, or for [Start] one for each core.
	Workers int
	// Threads is the most that a worker uses, for [Start], [RunMPI] and [Cluster.Serve].
	// The default is all cores for Serve, and otherwise an even share of its machine's.
	Threads int
	// Command is the program and arguments that [Start] runs for each worker. It must
	// call [ServeParent]. The default is "parplex worker --child".
	Command []string

	// Lease is how long a worker may be silent before a solve goes on without it: from
	// 100 milliseconds to an hour, and by default 10 seconds.
	Lease time.Duration
	// Wait is how long to wait for a server that cannot be reached, or for workers
	// that are not there. The default is 30 seconds. Workers that are busy with other
	// solves are waited for without limit.
	Wait time.Duration

	// Token is the server's secret. CredentialsFile is a NATS credentials file, for a
	// server that wants one.
	Token, CredentialsFile string
	// CertFile and KeyFile are this end's TLS certificate and its key, and CAFile the
	// authority that must have signed the other end's, all as PEM.
	CertFile, KeyFile, CAFile string

	// Logger, unless nil, gets the comings and goings of jobs and workers at the
	// level Info, and faults and waits at Warn. It never gets a secret. The messages
	// are for people, and their wording may change.
	Logger *slog.Logger
}

const (
	// defaultLease outlasts the stalls of a loaded machine, and costs a long solve little.
	defaultLease, minLease, maxLease = 10 * time.Second, 100 * time.Millisecond, time.Hour
	// defaultWait outlasts a restart of a server or a service.
	defaultWait = 30 * time.Second
)

// settled returns a copy with the defaults that are the same for every kind of cluster.
func (o *Options) settled() (*Options, error) {
	s := *cmp.Or(o, &Options{})
	s.Lease, s.Wait = cmp.Or(s.Lease, defaultLease), cmp.Or(s.Wait, defaultWait)
	s.Logger = cmp.Or(s.Logger, slog.New(slog.DiscardHandler))
	switch {
	case s.Workers < 0 || s.Workers > maxRanks:
		return nil, invalid("%d workers: a solve can have at most %d", s.Workers, maxRanks)
	case s.Threads < 0 || s.Wait < 0:
		return nil, invalid("the threads and the wait cannot be negative")
	case s.Lease < minLease || s.Lease > maxLease:
		return nil, invalid("a lease of %v: give one from %v to %v", s.Lease, minLease, maxLease)
	case (s.CertFile == "") != (s.KeyFile == ""):
		return nil, invalid("a TLS certificate and its key go together: give both")
	}
	return &s, nil
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", parplex.ErrInvalidOption, fmt.Sprintf(format, args...))
}

func (o *Options) inform(format string, args ...any) { o.Logger.Info(fmt.Sprintf(format, args...)) }
func (o *Options) warn(format string, args ...any)   { o.Logger.Warn(fmt.Sprintf(format, args...)) }
