//go:build unix

package cli

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/parplex/parplex"
)

// process is a running parplex command.
type process struct {
	*exec.Cmd
	stdin  io.Writer
	stdout bytes.Buffer
	stderr *bufio.Scanner
}

func start(t *testing.T, dir string, args ...string) *process {
	t.Helper()
	p := &process{Cmd: exec.CommandContext(t.Context(), "parplex", args...)}
	p.Dir, p.Stdout = dir, &p.stdout
	stdin, inErr := p.StdinPipe()
	stderr, outErr := p.StderrPipe()
	if err := errors.Join(inErr, outErr, p.Start()); err != nil {
		t.Fatal(err)
	}
	p.stdin, p.stderr = stdin, bufio.NewScanner(stderr)
	return p
}

// await returns once the process has logged the text.
func (p *process) await(t *testing.T, text string) {
	t.Helper()
	for p.stderr.Scan() {
		if strings.Contains(p.stderr.Text(), text) {
			return
		}
	}
	t.Fatalf("the process ended without logging %q", text)
}

func (p *process) signal(t *testing.T, s os.Signal) {
	t.Helper()
	if err := p.Process.Signal(s); err != nil {
		t.Fatal(err)
	}
}

func (p *process) expectStop(t *testing.T, want parplex.Status) {
	t.Helper()
	if err := p.Wait(); p.ProcessState.ExitCode() != exitStopped {
		t.Errorf("the process ended with %v, want exit code %d", err, exitStopped)
	}
	var report solveReport
	if err := json.Unmarshal(p.stdout.Bytes(), &report); err != nil || report.Status != want || report.Objective != nil {
		t.Errorf("got %s (%v), want the status %s and no objective", &p.stdout, err, want)
	}
}

// writeSlowModel writes slow.mps, a random packing problem whose bases fill in
// so badly that its solve outlasts any delay in sending a signal.
func writeSlowModel(t *testing.T, dir string) *parplex.Model {
	t.Helper()
	const rows, columns, perColumn = 6000, 12000, 8
	random := rand.New(rand.NewPCG(1, 1))
	d := parplex.SparseData{Rows: rows, Columns: columns, Start: []int{0}}
	for range rows {
		d.RowUpper = append(d.RowUpper, 1+random.Float64())
	}
	for range columns {
		for range perColumn {
			d.Index, d.Value = append(d.Index, random.IntN(rows)), append(d.Value, 1+random.Float64())
		}
		d.Start, d.Cost = append(d.Start, len(d.Index)), append(d.Cost, -1-random.Float64())
	}
	m, err := parplex.NewSparseModel(d)
	if err == nil {
		_, err = m.WriteFile(filepath.Join(dir, "slow.mps"), parplex.FormatMPS)
	}
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func TestSignalStopsTheSolveAndKeepsItsFiles(t *testing.T) {
	for _, signal := range []os.Signal{os.Interrupt, syscall.SIGTERM} {
		dir := t.TempDir()
		m := writeSlowModel(t, dir)
		p := start(t, dir, "solve", "slow.mps", "--json", "--basis-out", "b.bas", "--solution", "s.json")
		p.await(t, " iter ")
		p.signal(t, signal)
		p.expectStop(t, parplex.Interrupted)

		if _, err := m.ReadBasisFile(filepath.Join(dir, "b.bas")); err != nil {
			t.Error(err)
		}
		if s, err := m.ReadSolutionFile(filepath.Join(dir, "s.json")); err != nil || s.Status() != parplex.Interrupted {
			t.Errorf("after %v the solution file does not say interrupted: %v", signal, err)
		}
	}
}

func TestTimeLimitStopsTheSolve(t *testing.T) {
	dir := t.TempDir()
	writeSlowModel(t, dir)
	start(t, dir, "solve", "slow.mps", "--json", "--time-limit", "0.2").expectStop(t, parplex.TimeLimit)
}

func TestStopsWhileInputIsSilent(t *testing.T) {
	start(t, "", "solve", "-", "--json", "--time-limit", "50ms").expectStop(t, parplex.TimeLimit)

	p := start(t, "", "solve", "-", "--json")
	// This is more than a pipe holds, so the process is reading when it returns.
	fmt.Fprint(p.stdin, "NAME\n", strings.Repeat("* comment\n", 1<<17))
	p.signal(t, os.Interrupt)
	p.expectStop(t, parplex.Interrupted)
}

func TestSecondSignalKills(t *testing.T) {
	dir := t.TempDir()
	// The process blocks for good on opening this, where it heeds no context.
	if err := syscall.Mkfifo(filepath.Join(dir, "never.bas"), 0o600); err != nil {
		t.Skip("cannot make a named pipe:", err)
	}
	const model = "NAME\nROWS\n N cost\n L row\nCOLUMNS\n x row 1\n x row 1\nENDATA\n"
	if err := os.WriteFile(filepath.Join(dir, "m.mps"), []byte(model), 0o600); err != nil {
		t.Fatal(err)
	}
	p := start(t, dir, "solve", "m.mps", "--basis-in", "never.bas")
	p.await(t, "warning") // of the repeated entry
	go func() {
		for p.Process.Signal(syscall.SIGTERM) == nil {
			time.Sleep(echoWindow)
		}
	}()
	if err := p.Wait(); p.ProcessState.Sys().(syscall.WaitStatus).Signal() != syscall.SIGTERM {
		t.Errorf("the process ended with %v, want it killed by the signal", err)
	}
}
