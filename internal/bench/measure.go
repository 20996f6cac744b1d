package bench

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"time"
)

// outcome is how a run ended. A greater one is worse.
type outcome uint8

const (
	skipped outcome = iota // the program does not read the model's format
	finished
	cutOff // it was stopped early, having lost its contests
	timedOut
	failed
	wrong
)

// measurement is what a program spent on a model. What is unknown is NaN.
type measurement struct {
	outcome                  outcome
	seconds, iterations, mib float64
	// inherited says that mib is only an upper bound on the peak memory.
	inherited bool
	// fault explains a run that failed or was wrong.
	fault string
	// answer is that of a run that finished.
	answer answer
}

// stopped reports whether the time is only a lower bound.
func (m measurement) stopped() bool { return m.outcome == cutOff || m.outcome == timedOut }

func unmeasured(o outcome, fault string) measurement {
	return measurement{outcome: o, seconds: math.NaN(), iterations: math.NaN(), mib: math.NaN(), fault: fault}
}

// pipeGrace is how long to wait for the output of a killed program's children.
const pipeGrace = time.Second

// measure runs a program once, in the directory of the staged files.
func (b *Benchmark) measure(ctx context.Context, p *Program, m Model, staged []string, limit time.Duration) measurement {
	dir := filepath.Dir(staged[0])
	for name, text := range p.files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o600); err != nil {
			return unmeasured(failed, err.Error())
		}
	}
	releaseMemory()
	ctx, cancel := context.WithTimeout(ctx, limit)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(ctx, p.Path, p.args(staged)...)
	cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.WaitDelay = dir, &stdout, &stderr, pipeGrace

	start := time.Now()
	err := cmd.Run()
	spent, expired := time.Since(start), errors.Is(ctx.Err(), context.DeadlineExceeded)
	r, state := unmeasured(finished, ""), cmd.ProcessState
	if state != nil {
		r.mib, r.inherited = peakMemory(state)
	}
	switch {
	case err != nil && expired:
		if r.outcome, r.seconds = timedOut, limit.Seconds(); limit < b.TimeLimit {
			r.outcome = cutOff
		}
		return r
	case state == nil:
		return unmeasured(failed, err.Error())
	case b.CPUTime:
		spent = state.UserTime() + state.SystemTime()
	}
	r.seconds = spent.Seconds()
	return p.judge(r, m, stdout.String(), stderr.String(), state.ExitCode())
}

// judge completes the measurement of a run that ended by itself.
func (p *Program) judge(r measurement, m Model, stdout, stderr string, exitCode int) measurement {
	ending := fmt.Sprintf("exit code %d: %s", exitCode, cmp.Or(lastLine(stderr), lastLine(stdout)))
	if p.parse == nil {
		if !p.done(stdout, exitCode) {
			return unmeasured(failed, "the model was not read; "+ending)
		}
		return r
	}
	a := p.parse(stdout)
	if !a.status.IsVerdict() {
		return unmeasured(failed, "no verdict; "+ending)
	}
	if err := m.Check(a.status, a.objective, p.accuracy()); err != nil && m.generator == nil {
		return unmeasured(wrong, err.Error())
	}
	if !p.Peer && exitCode != 0 {
		return unmeasured(failed, ending)
	}
	r.iterations, r.answer = a.iterations, a
	return r
}

func lastLine(text string) string {
	text = strings.TrimSpace(text)
	return text[strings.LastIndexByte(text, '\n')+1:]
}
