package cluster_test

import (
	"bytes"
	"context"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/parplex/parplex/internal/cli"
	"github.com/parplex/parplex/internal/lptest"
)

const (
	token = "a-token-for-the-tests-only"
	// patience bounds every wait. It is never reached unless something hangs.
	patience = 2 * time.Minute
)

// TestMain makes the test binary the parplex command, if its arguments begin with no flag.
func TestMain(m *testing.M) {
	if len(os.Args) > 1 && !strings.HasPrefix(os.Args[1], "-") {
		os.Exit(cli.Main())
	}
	for name, value := range map[string]string{"PARPLEX_TOKEN": "", "GORACE": "atexit_sleep_ms=0"} {
		if err := os.Setenv(name, value); err != nil {
			panic(err)
		}
	}
	m.Run()
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for start := time.Now(); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Since(start) > patience {
			t.Fatalf("waited in vain for %s", what)
		}
	}
}

// transcript is output that may be read while it is written.
type transcript struct {
	mutex sync.Mutex
	text  bytes.Buffer
}

func (s *transcript) Write(data []byte) (int, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.text.Write(data)
}

func (s *transcript) String() string {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.text.String()
}

// process is a program that ends with its test.
type process struct {
	*exec.Cmd
	t        testing.TB
	out, log transcript
	ended    context.Context //nolint:containedctx // it is only asked whether it is done
	// temporary is its TMPDIR.
	temporary string
}

func launch(t testing.TB, command *exec.Cmd) *process {
	t.Helper()
	ended, end := context.WithCancel(context.Background())
	p := &process{Cmd: command, t: t, ended: ended, temporary: t.TempDir()}
	p.Stdout, p.Stderr, p.Env = &p.out, &p.log, append(os.Environ(), "TMPDIR="+p.temporary)
	p.SysProcAttr = tiedToTheTest()
	must(t, p.Start())
	go func() {
		defer end()
		_ = p.Wait()
	}()
	t.Cleanup(func() {
		if p.kill(); t.Failed() || strings.Contains(p.log.String(), "DATA RACE") {
			t.Errorf("%v:\n%s%s", p.Args[1:], &p.log, &p.out)
		}
	})
	return p
}

// run starts parplex with a line of arguments, and any more that may hold spaces.
func run(t testing.TB, line string, more ...string) *process {
	t.Helper()
	return launch(t, exec.Command(os.Args[0], append(strings.Fields(line), more...)...))
}

func (p *process) kill() {
	_ = p.Process.Kill()
	<-p.ended.Done()
}

// await waits for a pattern on standard error, and returns its groups.
func (p *process) await(pattern string) (groups []string) {
	p.t.Helper()
	re := regexp.MustCompile(pattern)
	eventually(p.t, pattern, func() bool {
		over := p.ended.Err() != nil
		if groups = re.FindStringSubmatch(p.log.String()); groups == nil && over {
			p.t.Fatalf("the process has ended without saying %q", pattern)
		}
		return groups != nil
	})
	return groups
}

// exits waits for an exit code, and for patterns on standard error.
func (p *process) exits(code int, patterns ...string) {
	p.t.Helper()
	eventually(p.t, "the end of a process", func() bool { return p.ended.Err() != nil })
	if got := p.ProcessState.ExitCode(); got != code {
		p.t.Fatalf("exit code %d, want %d", got, code)
	}
	for _, pattern := range patterns {
		p.await(pattern)
	}
}

// answer is a part of what --json prints.
type answer struct {
	Status, Method      string
	Objective           float64
	Iterations, Workers int
	Warnings            []string
}

func (p *process) answer(code int) (a answer) {
	p.t.Helper()
	p.exits(code)
	must(p.t, json.Unmarshal([]byte(p.out.String()), &a))
	return a
}

// reaches expects the optimum of another solve, from so many workers in the end.
func (p *process) reaches(want answer, workers int) answer {
	p.t.Helper()
	got := p.answer(0)
	if got.Status != "optimal" || got.Method != want.Method || got.Workers != workers ||
		math.Abs(got.Objective-want.Objective) > 1e-9*max(1, math.Abs(want.Objective)) {
		p.t.Errorf("got %+v, want %+v from %d workers", got, want, workers)
	}
	return got
}

// problem is a model's file, a method, and the answer in one process.
type problem struct {
	path, method string
	answer
}

func newProblem(t testing.TB, method, path string) *problem {
	t.Helper()
	p := &problem{path: path, method: method}
	p.answer = p.solve(t, "--threads 1 --presolve off").answer(0)
	return p
}

func generate(t testing.TB, name, line string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	run(t, "generate "+line, path).exits(0)
	return path
}

func (p *problem) arguments() []string {
	return []string{"solve", p.path, "--json", "--method", p.method}
}

func (p *problem) solve(t testing.TB, line string, more ...string) *process {
	t.Helper()
	return run(t, "", append(append(p.arguments(), strings.Fields(line)...), more...)...)
}

func write(t testing.TB, name, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// site is a server that this test has started, and the flags that get a client in.
type site struct {
	t       testing.TB
	address string
	access  []string
	server  *process
}

// newHost has a worker host the server.
func newHost(t testing.TB) *site {
	s := &site{t: t, address: "127.0.0.1:0", access: []string{"--token-file", write(t, "token", token)}}
	s.host()
	return s
}

func (s *site) host(more ...string) {
	s.t.Helper()
	s.server = run(s.t, "worker --threads 1 --listen "+s.address, append(more, s.access...)...)
	s.address = s.server.await(`(?s)listens at nats://(\S+).*serves`)[1]
}

// newNATSServer runs the system's nats-server. Its file has more settings, if any.
func newNATSServer(t testing.TB, settings string) *site {
	s := &site{t: t, address: "127.0.0.1:-1", access: []string{"--token-file", write(t, "token", token)}}
	s.runNATSServer(t.TempDir(), "authorization { token: "+strconv.Quote(token)+", timeout: 60 }\n"+settings)
	return s
}

func (s *site) runNATSServer(store, settings string) {
	s.t.Helper()
	config := write(s.t, "nats.conf", "jetstream { store_dir: "+strconv.Quote(store)+" }\n"+settings)
	s.rerun("--config", config)
}

// rerun starts nats-server on the site's port.
func (s *site) rerun(arguments ...string) {
	s.t.Helper()
	_, port, _ := strings.Cut(s.address, ":")
	s.server = launch(s.t, exec.Command(lptest.Program(s.t, "nats-server"), append(arguments, "--addr", "127.0.0.1", "--port", port)...))
	s.address = s.server.await(`(?s)client connections on (\S+).*Server is ready`)[1]
}

// workers starts some, which reach the server at an address.
func (s *site) workers(count int, address string) (started []*process) {
	s.t.Helper()
	for range count {
		started = append(started, run(s.t, "worker --threads 1 --cluster nats://"+address, s.access...))
	}
	for _, w := range started {
		w.await("serves")
	}
	return started
}

func (s *site) solve(p *problem, line string, more ...string) *process {
	s.t.Helper()
	return p.solve(s.t, "--cluster nats://"+s.address+" "+line, append(more, s.access...)...)
}
