// Package spread solves a problem that is whole in no process. It knows no transport.
//
// On the coordinator a Shipment cuts the problem into pieces as it is read, and
// puts them in a Depot. A Job then writes an order, with which each Worker of a
// group fetches its share, solves and verifies it with the others, and returns its
// part of the outcome. No piece belongs to a rank, so after a loss a new order deals
// the same pieces to a group of another size, with the last basis that was reported.
//
// Whatever comes as bytes from another process is untrusted.
package spread

import (
	"context"
	"fmt"

	"github.com/parplex/parplex/internal/comm"
)

// Version is that of the pieces, orders, reports and outcomes. Each begins with it.
const Version = 2

// Depot holds the pieces of one job. Its calls may overlap.
type Depot interface {
	Put(ctx context.Context, name string, data []byte) error
	Get(ctx context.Context, name string) ([]byte, error)
}

// Refusal is an error that another attempt would meet again.
type Refusal struct{ Err error }

func (r *Refusal) Error() string { return r.Err.Error() }

// Unwrap returns the cause.
func (r *Refusal) Unwrap() error { return r.Err }

func refuse(format string, args ...any) error { return &Refusal{fmt.Errorf(format, args...)} }

func newMessage() *comm.Writer {
	w := new(comm.Writer)
	w.Int(Version)
	return w
}

// readMessage lets read take all that follows the version of a message.
func readMessage(what string, message []byte, read func(*comm.Reader)) error {
	r := comm.NewReader(message)
	if version := r.Int(); r.Err() == nil && version != Version {
		return refuse("%s has version %d, and this parplex reads version %d: run the same release on every machine", what, version, Version)
	}
	read(&r)
	if r.Require(!r.More()); r.Err() != nil {
		return refuse("%s is malformed", what)
	}
	return nil
}
