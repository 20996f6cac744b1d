package bench

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"time"
)

// Benchmark says what to run, and how.
type Benchmark struct {
	Models   []Model
	Programs []Program
	// Runs is how often each program runs on each model, at least 1.
	Runs int
	// RepeatFor, if positive, starts no further round on a model that has taken so long.
	RepeatFor time.Duration
	// TimeLimit is the wall-clock time after which a run is killed.
	TimeLimit time.Duration
	// CutOff, if positive, kills the rival of a contest at so many times the best time in it.
	CutOff float64
	// CPUTime reports user plus system time in place of wall-clock time.
	CPUTime bool
	// Save names a file for every run's measurement, which is rewritten after each model.
	Save string
	View
}

// Run writes the results to w as Markdown, each model's as soon as it is done.
// Models that parplex does not read are left out, and counted.
func (b *Benchmark) Run(ctx context.Context, w io.Writer) error {
	models := slices.DeleteFunc(slices.Clone(b.Models), func(m Model) bool {
		return !slices.ContainsFunc(b.Programs, func(p Program) bool { return !p.Peer && p.reads(m) })
	})
	if len(models) == 0 {
		return errors.New("none of the chosen models is in a format that can be measured")
	}
	all := &results{programs: b.Programs, cpuTime: b.CPUTime}
	page, err := newPage(w, all, b.View, slices.ContainsFunc(b.Programs, func(p Program) bool { return p.parse != nil }))
	if err != nil {
		return err
	}
	if leftOut := len(b.Models) - len(models); leftOut > 0 {
		fmt.Fprintf(w, "Models left out for their format: %d.\n\n", leftOut)
	}
	labels := distinctLabels(models)
	page.startModels(labels)
	for k, m := range models {
		r, err := b.runModel(ctx, m, page.contests)
		if err != nil {
			return err
		}
		r.label = labels[k]
		all.models = append(all.models, r)
		page.addModel(r)
		if b.Save != "" {
			if err := all.save(b.Save); err != nil {
				return err
			}
		}
	}
	return page.finish()
}

// runModel lets the programs take turns, so that a slow spell of the machine
// falls on all of them. A program that timed out or was at fault is not run again.
func (b *Benchmark) runModel(ctx context.Context, m Model, contests []comparison) (r result, err error) {
	dir, err := os.MkdirTemp("", "parplex-bench-")
	if err != nil {
		return r, err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(dir)) }()
	staged, err := m.stageOrGenerate(ctx, dir)
	if err != nil {
		return r, err
	}
	forPeers, err := b.stageForPeers(ctx, m, staged)
	if err != nil {
		return r, err
	}
	r.runs = make([][]measurement, len(b.Programs))
	start := time.Now()
	for range b.Runs {
		for k := range b.Programs {
			p, files := &b.Programs[k], staged
			if !p.reads(m) || slices.ContainsFunc(r.runs[k], func(m measurement) bool { return m.outcome >= timedOut }) {
				continue
			}
			if p.Peer {
				files = forPeers
			}
			r.runs[k] = append(r.runs[k], b.measure(ctx, p, m, files, b.limit(r, k, contests)))
			if ctx.Err() != nil {
				return r, ctx.Err()
			}
		}
		if b.RepeatFor > 0 && time.Since(start) >= b.RepeatFor {
			break
		}
	}
	if m.generator != nil {
		b.requireAgreement(r.runs)
	}
	return r, nil
}

// limit returns the time that a program gets, after the runs in r. One that is only a rival
// is cut off when it has lost all its contests, so the winner of each is still measured.
func (b *Benchmark) limit(r result, program int, contests []comparison) time.Duration {
	if b.CutOff <= 0 || !onlyRival(program, contests) {
		return b.TimeLimit
	}
	lost := 0.0
	for _, c := range contests {
		if !slices.Contains(c.rivals, program) {
			continue
		}
		best := b.TimeLimit.Seconds()
		for _, k := range append([]int{c.own}, c.rivals...) {
			if m := r.typical(k); k != program && m.outcome == finished {
				best = min(best, b.CutOff*m.seconds)
			}
		}
		lost = max(lost, best)
	}
	if lost >= b.TimeLimit.Seconds() {
		return b.TimeLimit
	}
	return time.Duration(lost * float64(time.Second))
}
