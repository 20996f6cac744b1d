package cluster

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/nats-io/nats.go/jetstream"
)

// The roster is the stream that holds each worker's last lease, until that lapses.
// A coordinator finds the workers there, and then follows the renewals as they come.

const (
	rosterStream = "PARPLEX_WORKERS"
	// A worker that no coordinator addresses renews its lease at idleBeat.
	idleBeat = 2 * time.Second
)

// openRoster creates the roster, unless it is there.
func (c *connection) openRoster(ctx context.Context) (jetstream.Stream, error) {
	ctx, cancel := context.WithTimeout(ctx, linkTimeout)
	defer cancel()
	roster, err := c.streams.Stream(ctx, rosterStream)
	if !errors.Is(err, jetstream.ErrStreamNotFound) {
		return roster, err
	}
	roster, err = c.streams.CreateStream(ctx, jetstream.StreamConfig{
		Name: rosterStream, Subjects: []string{leaseSubjects + "*"}, Storage: jetstream.MemoryStorage,
		MaxMsgsPerSubject: 1, MaxAge: 3 * idleBeat,
	})
	if errors.Is(err, jetstream.ErrStreamNameAlreadyInUse) { // another was quicker
		return c.streams.Stream(ctx, rosterStream)
	}
	return roster, err
}

// listWorkers returns the identifiers of the workers that hold a lease.
func (c *connection) listWorkers(ctx context.Context) ([]string, error) {
	roster, err := c.openRoster(ctx)
	if err != nil {
		return nil, err
	}
	info, err := roster.Info(ctx, jetstream.WithSubjectFilter(leaseSubjects+"*"))
	if err != nil {
		return nil, err
	}
	var workers []string
	for subject := range info.State.Subjects {
		if id := strings.TrimPrefix(subject, leaseSubjects); isIdentifier(id) {
			workers = append(workers, id)
		}
	}
	return workers, nil
}

// renew publishes a lease. One that is not sent is one more that is lost.
func (c *connection) renew(l lease) { _ = c.Publish(leaseSubjects+l.Worker, encode(l)) }
