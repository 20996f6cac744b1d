//go:build unix

package cluster_test

import (
	"io"
	"net"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"
	"time"
)

// brake is a relay to a server that delays what passes, until it is lifted. It makes
// a small solve last for as long as a test needs, on any machine and at no cost.
type brake struct {
	net.Listener
	lifted atomic.Bool
}

func newBrake(t testing.TB, listener net.Listener, server string) *brake {
	b := &brake{Listener: listener}
	t.Cleanup(func() { _ = listener.Close() })
	go func() {
		for client, err := b.Accept(); err == nil; client, err = b.Accept() {
			go b.relay(client, server)
		}
	}()
	return b
}

func (b *brake) relay(client net.Conn, server string) {
	defer client.Close() //nolint:errcheck // either end may be gone
	onward, err := net.Dial("tcp", server)
	if err != nil {
		return
	}
	go func() {
		_, _ = io.Copy(onward, client)
		_ = onward.Close()
	}()
	buffer := make([]byte, 1<<20)
	for size := 0; err == nil; size, err = onward.Read(buffer) {
		if !b.lifted.Load() {
			time.Sleep(5 * time.Millisecond)
		}
		_, _ = client.Write(buffer[:size])
	}
}

// drill is a solve on workers behind a brake.
type drill struct {
	*site
	*problem
	brake      *brake
	workers    []*process
	checkpoint string
}

// lease is short, since the tests wait for it to lapse, and yet outlasts a loaded machine's stalls.
const lease = "--lease 2s"

func newDrill(t *testing.T, s *site, workers int) *drill {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	d := newDrillBehind(t, s, listener)
	d.workers = s.workers(workers, listener.Addr().String())
	return d
}

func newDrillBehind(t *testing.T, s *site, listener net.Listener) *drill {
	return &drill{
		site: s, brake: newBrake(t, listener, s.address), checkpoint: filepath.Join(t.TempDir(), "checkpoint"),
		problem: newProblem(t, "columns", generate(t, "crew.spp", "crew --rows 200 --columns 40000")),
	}
}

func (d *drill) solve(line string) *process {
	return d.site.solve(d.problem, lease+" "+line, "--checkpoint", d.checkpoint)
}

// midSolve returns a coordinator that has had a basis from its workers.
func (d *drill) midSolve(line string) *process {
	d.t.Helper()
	p := d.solve(line)
	awaitFile(p, d.checkpoint)
	return p
}

func awaitFile(writer *process, path string) {
	writer.t.Helper()
	eventually(writer.t, path, func() bool {
		if writer.ended.Err() != nil {
			writer.t.Fatal("the solve has ended too soon")
		}
		_, err := os.Stat(path)
		return err == nil
	})
}

// busy returns a worker that has a job.
func (d *drill) busy() *process {
	return d.workers[slices.IndexFunc(d.workers, func(w *process) bool { return strings.Contains(w.log.String(), "begins") })]
}

// recovers expects the optimum, after a restart for a cause.
func (d *drill) recovers(p *process, workers int, cause string) {
	d.t.Helper()
	d.brake.lifted.Store(true)
	if got := p.reaches(d.answer, workers); !strings.Contains(strings.Join(got.Warnings, "\n"), cause) {
		d.t.Errorf("the warnings %q do not say %q", got.Warnings, cause)
	}
}

func TestOthersTakeOverFromAKilledWorker(t *testing.T) {
	t.Parallel()
	d := newDrill(t, newHost(t), 2)
	p := d.midSolve("--workers 3")
	d.busy().kill()
	d.recovers(p, 2, "is lost")
}

func TestSpareTakesOverFromAKilledWorker(t *testing.T) {
	t.Parallel()
	d := newDrill(t, newHost(t), 2)
	p := d.midSolve("--workers 2")
	d.busy().kill()
	d.recovers(p, 2, "is lost")
}

// The worker wakes while the next epoch runs, and sends the frames of its own.
func TestFrozenWorkerWakes(t *testing.T) {
	t.Parallel()
	d := newDrill(t, newHost(t), 2)
	p := d.midSolve("--workers 3")
	frozen := d.busy()
	must(t, frozen.Process.Signal(syscall.SIGSTOP))
	p.await("epoch 2")
	must(t, frozen.Process.Signal(syscall.SIGCONT))
	frozen.await("ends")
	d.recovers(p, 2, "is lost")
	d.site.solve(d.problem, "--workers 3").reaches(d.answer, 3)
}

func TestServerRestartsWithItsStore(t *testing.T) {
	t.Parallel()
	d := newDrill(t, newNATSServer(t, ""), 2)
	p := d.midSolve("--workers 2")
	d.server.kill()
	p.await("connection to .* is lost")
	d.rerun(d.server.Args[1:3]...)
	d.brake.lifted.Store(true)
	p.reaches(d.answer, 2)
}

// The host takes a worker and all shards with it.
func TestServerRestartsEmpty(t *testing.T) {
	t.Parallel()
	d := newDrill(t, newHost(t), 1)
	p := d.midSolve("--workers 2")
	d.server.kill()
	d.host()
	d.recovers(p, 2, "does not hold")
}

func TestServerThatStaysAwayEndsTheSolve(t *testing.T) {
	t.Parallel()
	d := newDrill(t, newHost(t), 1)
	p := d.midSolve("--workers 2 --wait 1s")
	d.server.kill()
	p.exits(1, "server .*(cannot be reached|has not served)")
}

func TestKilledCoordinatorResumes(t *testing.T) {
	t.Parallel()
	d := newDrill(t, newHost(t), 1)
	d.midSolve("--workers 2").kill()
	saved, err := os.ReadFile(d.checkpoint)
	must(t, err)
	d.site.solve(d.problem, "--checkpoint", write(t, "short.ckpt", string(saved[:len(saved)-5]))).exits(1, `short\.ckpt.*truncated`)
	other := &problem{path: generate(t, "other.spp", "crew --rows 200 --columns 40000 --seed 9"), method: "columns"}
	d.site.solve(other, "--checkpoint", write(t, "foreign.ckpt", string(saved))).exits(1, `foreign\.ckpt.*another model`)

	d.workers[0].await("coordinator of job .* is lost")
	d.brake.lifted.Store(true)
	resumed := d.solve("--workers 2")
	resumed.reaches(d.answer, 2)
	if done, _ := strconv.Atoi(resumed.await(`resume after (\d+)`)[1]); done == 0 || done >= d.Iterations {
		t.Errorf("the solve resumes after %d of %d iterations", done, d.Iterations)
	}
}

func TestCheckpointOutlastsTheLastWorker(t *testing.T) {
	t.Parallel()
	d := newDrill(t, newNATSServer(t, ""), 2)
	p := d.midSolve("--workers 2 --wait 1s")
	d.workers[0].kill()
	must(t, d.workers[1].Process.Signal(syscall.SIGTERM))
	d.workers[1].exits(0)
	p.exits(1, "no worker is left")
	awaitFile(d.server, d.checkpoint)
	d.problem.solve(t, "--checkpoint", d.checkpoint).reaches(d.answer, 0)
}

func TestLimitsStopTheWorkersInGoodOrder(t *testing.T) {
	t.Parallel()
	d := newDrill(t, newHost(t), 1)
	p := d.midSolve("--workers 2")
	must(t, p.Process.Signal(syscall.SIGINT))
	if got := p.answer(3); got.Status != "interrupted" || got.Iterations == 0 || got.Iterations >= d.Iterations || got.Workers != 2 {
		t.Errorf("after Ctrl-C: %+v", got)
	}
	if got := d.solve("--workers 2 --time-limit 0.5").answer(3); got.Status != "time_limit" {
		t.Errorf("at the time limit: %+v", got)
	}
	d.solve("--workers 3 --wait 0").exits(1, "[12] answer at .* needs 3")
}

// What is allowed is lax, for a loaded machine, but less than the wait after Ctrl-C.
func TestTimeLimitDoesNotWaitForAFrozenWorker(t *testing.T) {
	t.Parallel()
	const limit, allowed = 3 * time.Second, 6 * time.Second
	d := newDrill(t, newHost(t), 1)
	p := d.site.solve(d.problem, "--workers 2 --lease 1h --time-limit "+limit.String())
	eventually(t, "the first epoch", func() bool { return p.ended.Err() != nil || strings.Contains(p.log.String(), "epoch 1") })
	began := time.Now()
	must(t, d.workers[0].Process.Signal(syscall.SIGSTOP))
	if got := p.answer(3); got.Status != "time_limit" || time.Since(began) > limit+allowed {
		t.Errorf("%+v after %v", got, time.Since(began))
	}
}
