package cluster

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"time"

	"github.com/nats-io/nats.go"
)

// Start makes a cluster on this machine: a server in this process, which listens on
// the loopback interface behind a random token, and worker processes that run
// [Options.Command]. They end with [Cluster.Close], or with this process however it ends.
func Start(ctx context.Context, o *Options) (*Cluster, error) {
	o, err := o.settled()
	if err != nil {
		return nil, err
	}
	if o.Token+o.CredentialsFile+o.CertFile+o.CAFile != "" {
		return nil, invalid("a cluster on this machine makes its own credentials, and takes none")
	}
	cores := runtime.GOMAXPROCS(0)
	o.Token, o.Workers = rand.Text(), cmp.Or(o.Workers, cores)
	o.Threads = cmp.Or(o.Threads, max(1, cores/o.Workers))
	if len(o.Command) == 0 {
		o.Command = []string{"parplex", "worker", "--child"}
	}
	n, err := host(ctx, "127.0.0.1:0", o)
	if err != nil {
		return nil, err
	}
	n.children = &children{}
	for range o.Workers {
		if err := n.children.start(n); err != nil {
			return nil, errors.Join(fmt.Errorf("cannot start a worker: %w", err), n.close())
		}
	}
	return &Cluster{backend: n}, nil
}

// greeting is what a child reads from its standard input. The token goes no other
// way, since arguments and the environment show in a list of processes.
type greeting struct {
	URL     string `json:"url"`
	Token   string `json:"token"`
	Worker  string `json:"worker"`
	Threads int    `json:"threads"`
	Store   string `json:"store"`
}

// children are the worker processes of Start.
type children struct {
	processes []*os.Process
	reaped    sync.WaitGroup

	mutex sync.Mutex
	ended int
	// lastWords says how the last of them ended.
	lastWords string
}

func (c *children) start(n *network) error {
	var output head
	child := exec.Command(n.Command[0], n.Command[1:]...) //nolint:noctx // it lasts until Close
	child.Stderr, child.SysProcAttr, child.WaitDelay = &output, childAttributes(), time.Second
	// The pipe stays open until Wait returns. If it closes sooner, this process has died.
	pipe, err := child.StdinPipe()
	if err == nil {
		err = child.Start()
	}
	if err != nil {
		return err
	}
	c.processes = append(c.processes, child.Process)
	g := greeting{URL: n.url, Token: n.Token, Worker: rand.Text(), Threads: n.Threads, Store: n.server.store}
	_, _ = pipe.Write(encode(g)) // if the child has ended, Wait says how
	c.reaped.Go(func() {
		_ = child.Wait() // the state has it
		name := workerName(child.Process.Pid)
		c.mutex.Lock()
		c.ended++
		c.lastWords = strings.TrimSpace(fmt.Sprintf("%s ended with %v. %s", name, child.ProcessState, printable(string(bytes.TrimSpace(output)))))
		c.mutex.Unlock()
		n.conn.renew(lease{Version: n.version, Worker: g.Worker, Name: name, Gone: true})
	})
	return nil
}

// living returns their number, or an error if that is 0.
func (c *children) living() (int, error) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if c.ended == len(c.processes) {
		return 0, fmt.Errorf("%w: the last process %s", ErrNoWorkers, c.lastWords)
	}
	return len(c.processes) - c.ended, nil
}

// kill ends them at once: they hold nothing worth an orderly end, and may be frozen.
func (c *children) kill() {
	for _, p := range c.processes {
		_ = p.Kill() // it may have ended
	}
}

// head keeps the beginning of what is written to it.
type head []byte

func (h *head) Write(data []byte) (int, error) {
	*h = append(*h, data[:min(len(data), maxText-len(*h))]...)
	return len(data), nil
}

// ServeParent is the whole work of a process that [Start] has started. It takes its
// orders from standard input, and returns when that ends or ctx does. It lowers
// GOMAXPROCS to the worker's threads, and the process should exit after it.
func ServeParent(ctx context.Context) error {
	var g greeting
	if err := json.NewDecoder(os.Stdin).Decode(&g); err != nil || g.URL == "" || !isIdentifier(g.Worker) {
		return errors.New("this worker was not started by a solve: its standard input has no greeting")
	}
	o, err := (&Options{Threads: g.Threads}).settled()
	if err != nil {
		return err
	}
	// With a core to spare, the runtime wakes a second thread for each frame that comes.
	runtime.GOMAXPROCS(min(g.Threads, runtime.GOMAXPROCS(0)))
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	e, served, orphaned := &endpoint{Options: o, url: g.URL, access: []nats.Option{nats.Token(g.Token)}}, make(chan error, 1), make(chan struct{})
	go func() { served <- e.serve(ctx, g.Worker, nil) }()
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // an error is an end too
		close(orphaned)
	}()
	select {
	case err := <-served:
		return err
	case <-orphaned:
	}
	if !strings.HasPrefix(filepath.Base(g.Store), storePrefix) {
		return nil
	}
	return os.RemoveAll(g.Store) // the parent had no time to
}
