package cluster

import (
	"context"
	"crypto/rand"
	"sync"
)

// network is the back end over NATS.
type network struct {
	*endpoint
	conn    *connection
	version version
	// server and children are nil unless this process has started them.
	server   *embedded
	children *children
	closing  sync.Once
}

func newNetwork(ctx context.Context, e *endpoint) (*network, error) {
	conn, err := e.dial(ctx)
	if err != nil {
		return nil, err
	}
	if _, err := conn.openRoster(ctx); err != nil {
		conn.Close()
		return nil, e.explain(err)
	}
	return &network{endpoint: e, conn: conn, version: ownVersion()}, nil
}

func (n *network) serve(ctx context.Context) error {
	return n.endpoint.serve(ctx, rand.Text(), n.conn.closed)
}

func (n *network) close() (err error) {
	n.closing.Do(func() {
		if n.children != nil {
			n.children.kill()
			defer n.children.reaped.Wait() // their memory is freed while the store is removed
		}
		n.conn.Close()
		if n.server != nil {
			err = n.server.close()
		}
	})
	return err
}
