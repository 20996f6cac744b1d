package cluster

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"regexp"
	"strings"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

const (
	// A dead link shows after three pings. The client's own interval is two minutes.
	pingInterval = 3 * time.Second
	// linkTimeout bounds a handshake, and a write, during which the client holds the
	// lock that every other call needs. Its own limits are 2 seconds and a minute.
	linkTimeout = 10 * time.Second
	// retryPause lies between tries to reach the server. The client's own is 2 seconds.
	retryPause = 200 * time.Millisecond
)

// endpoint is a server, and all that it takes to connect to it.
type endpoint struct {
	*Options
	url string
	// access has the options that prove who this is.
	access []nats.Option
}

// Connect joins the cluster of a NATS server that has JetStream. The URL is like
// "nats://host:4222" or "tls://host", or a list of such with commas between.
func Connect(ctx context.Context, url string, o *Options) (*Cluster, error) {
	o, err := o.settled()
	if err != nil {
		return nil, err
	}
	if strings.Trim(url, ", ") == "" { // the client would take a default
		return nil, invalid("the cluster's URL is empty")
	}
	e := &endpoint{Options: o, url: url}
	if o.Token != "" {
		e.access = append(e.access, nats.Token(o.Token))
	}
	if o.CredentialsFile != "" {
		e.access = append(e.access, nats.UserCredentials(o.CredentialsFile))
	}
	if o.CAFile != "" {
		e.access = append(e.access, nats.RootCAs(o.CAFile))
	}
	if o.CertFile != "" {
		e.access = append(e.access, nats.ClientCert(o.CertFile, o.KeyFile))
	}
	n, err := newNetwork(ctx, e)
	if err != nil {
		return nil, err
	}
	return &Cluster{backend: n}, nil
}

// String returns the URL without any secret in it.
func (e *endpoint) String() string {
	userInfo := regexp.MustCompile(`(^|,)(\s*\w+://)?[^,]*@`) // of each URL in a list
	return printable(userInfo.ReplaceAllString(e.url, "$1$2"))
}

// connection is a client of the server. It reconnects for as long as it is open.
type connection struct {
	*nats.Conn
	streams jetstream.JetStream
	// closed ends once the server has turned it away for good, and reconnected
	// signals the end of an outage.
	closed, reconnected chan struct{}
}

// dial connects, and waits for a server that is not up yet.
func (e *endpoint) dial(ctx context.Context, extra ...nats.Option) (*connection, error) {
	for start, tries := time.Now(), 0; ; tries++ {
		c, err := e.dialOnce(ctx, extra)
		if err == nil {
			return c, nil
		}
		if !isOutage(err) || time.Since(start) >= e.Wait {
			return nil, e.explain(err)
		}
		if tries == 0 {
			e.warn("no NATS server answers at %v: trying for %v", e, e.Wait)
		}
		if err := pause(ctx, retryPause); err != nil {
			return nil, err
		}
	}
}

func (e *endpoint) dialOnce(ctx context.Context, extra []nats.Option) (*connection, error) {
	c := &connection{closed: make(chan struct{}), reconnected: make(chan struct{}, 1)}
	options := []nats.Option{
		nats.Name("parplex"), nats.Timeout(linkTimeout), nats.FlusherTimeout(linkTimeout), nats.ReconnectOnFlusherError(),
		nats.PingInterval(pingInterval), nats.MaxReconnects(-1), nats.ReconnectWait(retryPause),
		// What is sent during an outage would be stale when it ends.
		nats.ReconnectBufSize(-1),
		// Without a handler the client prints.
		nats.ErrorHandler(func(_ *nats.Conn, _ *nats.Subscription, err error) { e.warn("%v: %v", e, err) }),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				e.warn("the connection to %v is lost: %v", e, err)
			}
		}),
		nats.ReconnectHandler(func(*nats.Conn) {
			e.inform("the connection to %v is back", e)
			signal(c.reconnected)
		}),
		nats.ClosedHandler(func(*nats.Conn) { close(c.closed) }),
	}
	// The client's handshake takes no context.
	result := make(chan error)
	go func() {
		var err error
		if c.Conn, err = nats.Connect(e.url, append(append(options, e.access...), extra...)...); err == nil {
			c.streams, err = jetstream.New(c.Conn)
		}
		select {
		case result <- err:
		case <-ctx.Done():
			c.Close()
		}
	}()
	select {
	case err := <-result:
		return c, err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// isOutage reports whether an error of dialling may pass by itself.
func isOutage(err error) bool {
	operation, failed := errors.AsType[*net.OpError](err)
	return errors.Is(err, nats.ErrNoServers) || errors.Is(err, io.EOF) || failed && operation.Op == "dial"
}

func (e *endpoint) explain(err error) error {
	switch {
	case errors.Is(err, nats.ErrAuthorization):
		return fmt.Errorf("the server at %v turns this client away: give its token or a credentials file (%w)", e, err)
	case errors.Is(err, jetstream.ErrJetStreamNotEnabled), errors.Is(err, jetstream.ErrJetStreamNotEnabledForAccount), errors.Is(err, nats.ErrNoResponders):
		return fmt.Errorf("the server at %v offers no JetStream: start it with --jetstream, and enable that for the account", e)
	case strings.Contains(e.url, "@") && strings.HasPrefix(err.Error(), "parse "): // it would quote the secret
		return invalid("the cluster's URL is malformed")
	}
	return fmt.Errorf("cannot use the NATS server at %v: %w", e, err)
}

// signal wakes the reader of a channel with room for one, and never waits.
func signal(c chan<- struct{}) {
	select {
	case c <- struct{}{}:
	default:
	}
}

func pause(ctx context.Context, d time.Duration) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-time.After(d):
		return nil
	}
}
