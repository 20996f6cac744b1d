package cluster

import (
	"bytes"
	"context"
	"errors"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/parplex/parplex"
)

func hostForTest(t testing.TB, o Options) *network {
	o.Token = strings.Repeat("t", minToken)
	c, err := Host(context.Background(), "127.0.0.1:0", &o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = c.Close() })
	return c.backend.(*network)
}

// The samples are frozen: every later version must be able to name these two.
func TestOtherVersionsAreNamed(t *testing.T) {
	t.Parallel()
	const (
		oldLease     = `{"version":{"formats":"0.1.1","release":"v0.0.9"},"worker":"OLD","name":"attic/7","tenure":"of another type"}`
		oldDirective = `{"version":{"formats":"0.1.1"},"command":"reserve","job":5,"lease":1000000000}`
	)
	if d := parseDirective([]byte(oldDirective), ownVersion()); d.Command != rollCall {
		t.Errorf("a directive of another version is read as %+v", d)
	}
	n := hostForTest(t, Options{Lease: time.Second})
	_, err := n.conn.Subscribe(directiveSubjects+"OLD", func(*nats.Msg) { _ = n.conn.Publish(leaseSubjects+"OLD", []byte(oldLease)) })
	if err == nil {
		_, err = n.conn.streams.Publish(t.Context(), leaseSubjects+"OLD", []byte(oldLease))
	}
	if err == nil {
		_, err = n.timeLink(t.Context())
	}
	if !errors.Is(err, ErrNoWorkers) || !strings.Contains(err.Error(), "version mismatch: the worker attic/7 runs parplex v0.0.9") {
		t.Errorf("got %v", err)
	}
	if (version{"1", "v1.0.0"}).suits(version{"1", "v1.0.1"}) {
		t.Error("two releases are taken for one")
	}
}

// The server drops a fifth of the directives, leases, frames and chunks.
func TestSolveOutlastsLostMessages(t *testing.T) {
	t.Parallel()
	n := hostForTest(t, Options{Workers: 2, Threads: 1, Lease: 2 * time.Second})
	if err := n.server.GlobalAccount().AddWeightedMappings("parplex.>", server.NewMapDest("parplex.>", 80)); err != nil {
		t.Fatal(err)
	}
	c := &Cluster{backend: n}
	for range n.Workers {
		go c.Serve(t.Context()) //nolint:errcheck // the solve would say so
	}
	model, err := parplex.ReadFile(t.Context(), filepath.Join("..", "examples", "transport.mps"), nil)
	if err != nil {
		t.Fatal(err)
	}
	want, wantErr := model.Solve(t.Context(), nil)
	got, err := c.Solve(t.Context(), model, &parplex.Options{Method: parplex.MethodTableau})
	if err = errors.Join(err, wantErr); err != nil {
		t.Fatal(err)
	}
	if got.Status() != parplex.Optimal || math.Abs(got.Objective()/want.Objective()-1) > 1e-9 {
		t.Errorf("%v at %v, want %v", got.Status(), got.Objective(), want.Objective())
	}
}

func TestOptionsAreChecked(t *testing.T) {
	for _, o := range []Options{{Workers: -1}, {Workers: maxRanks + 1}, {Threads: -1}, {Lease: 1}, {CertFile: "alone.pem"}, {Token: "unwanted"}} {
		if _, err := Start(t.Context(), &o); !errors.Is(err, parplex.ErrInvalidOption) {
			t.Errorf("%+v: %v", o, err)
		}
	}
}

func TestURLsLoseTheirSecrets(t *testing.T) {
	for url, want := range map[string]string{
		"nats://a:1": "nats://a:1", "secret@a": "a", "tls://me:p@ss@a:1, nats://secret@b": "tls://a:1, nats://b",
	} {
		if got := (&endpoint{url: url}).String(); got != want {
			t.Errorf("%s is shown as %s", url, got)
		}
	}
}

func TestAnIdentifierIsOneTokenOfASubject(t *testing.T) {
	for text, want := range map[string]bool{
		"W": true, "0aZ9": true, strings.Repeat("a", 32): true, strings.Repeat("a", 33): false,
		"": false, "a.b": false, "a b": false, "*": false, "a>": false, "a\n": false, "é": false,
	} {
		if isIdentifier(text) != want {
			t.Errorf("%q is misjudged", text)
		}
	}
}

func TestDepot(t *testing.T) {
	t.Parallel()
	n, ctx := hostForTest(t, Options{}), t.Context()
	j, err := n.newJob(ctx)
	if err != nil {
		t.Fatal(err)
	}
	defer j.close()
	long := bytes.Repeat([]byte("a period of 23 letters."), 3*maxDepotChunk/23)
	for _, piece := range [][]byte{long[:maxDepotChunk], nil, long[:5], long} {
		err := j.depot.Put(ctx, "piece", piece)
		if got, getErr := j.depot.Get(ctx, "piece"); err != nil || getErr != nil || !bytes.Equal(got, piece) {
			t.Errorf("%d bytes come back as %d: %v, %v", len(piece), len(got), err, getErr)
		}
	}
	// This is what a reader finds while a piece is being replaced.
	if err := j.depot.Put(ctx, "other", long[1:]); err != nil {
		t.Fatal(err)
	}
	chunk, _ := j.depot.fetch(ctx, j.depot.subject("other", 1))
	_, _ = n.conn.streams.Publish(ctx, j.depot.subject("piece", 1), chunk)
	for _, name := range []string{"piece", "absent"} {
		if _, err := j.depot.Get(ctx, name); !errors.Is(err, errMissing) {
			t.Errorf("%s: %v", name, err)
		}
	}
	if n.conn.sweep(ctx, time.Now()); j.depot.depot.Put(ctx, "piece", nil) != nil {
		t.Error("a depot in use is swept away")
	}
	if n.conn.sweep(ctx, time.Now().Add(2*orphanAge)); !errors.Is(j.depot.depot.Put(ctx, "piece", nil), errMissing) {
		t.Error("an orphan is left")
	}
}

// An epoch that a worker entered twice would have two calls of each sequence number.
func TestStaleDirectivesAreVoid(t *testing.T) {
	n := hostForTest(t, Options{})
	w := n.newWorker(n.conn, "W")
	defer w.retire()
	obey := func(c command, job uint64, epoch uint32) {
		w.obey(t.Context(), directive{Command: c, Job: job, Epoch: epoch, Size: 1, Lease: time.Second})
	}
	obey(reserve, 7, 0)
	obey(solve, 7, 2)
	entered := w.current
	obey(solve, 7, 2)
	obey(solve, 7, 1)
	obey(solve, 9, 3)
	if obey(release, 9, 0); entered == nil || w.current != entered {
		t.Error("the worker has left its epoch")
	}
	obey(release, 7, 0)
	obey(reserve, 7, 0)
	if obey(solve, 7, 2); w.current != nil || w.lease.Job != 0 {
		t.Error("the worker is back in a job that it had left")
	}
}

// FuzzMessages gives any messages to a worker as directives, and to a coordinator as leases.
func FuzzMessages(f *testing.F) {
	own := ownVersion()
	first := encode(directive{Version: own, Command: reserve, Job: 7, Lease: time.Second})
	for _, c := range []command{solve, stopSolving, timeLink, release} {
		f.Add(first, encode(directive{Version: own, Command: c, Job: 7, Lease: time.Second, Epoch: 1, Rank: 1, Size: 2}))
	}
	f.Add(encode(lease{Version: own, Worker: "A"}), encode(lease{Version: own, Worker: "A", Job: 7, standing: standing{Epoch: 1, End: failed, Cause: "x"}}))
	n := hostForTest(f, Options{})
	f.Fuzz(func(t *testing.T, first, second []byte) {
		w := n.newWorker(n.conn, "W")
		c := &crew{network: n, job: 7, contacts: map[string]*contact{}}
		for _, message := range [][]byte{first, second} {
			w.obey(t.Context(), parseDirective(message, own))
			c.hear(message)
			e := &epoch{crew: c, number: 1, ranks: c.muster(1, 2, nil).held}
			if _, _, fault := e.survey(); fault != nil && strings.ContainsAny(fault.Error(), "\x1b\n") {
				t.Errorf("%q would reach a terminal", fault)
			}
		}
		if w.current != nil && w.current.Rank >= w.current.Size {
			t.Errorf("the worker obeys %+v", w.current.directive)
		}
		w.retire()
		<-w.idle
	})
}
