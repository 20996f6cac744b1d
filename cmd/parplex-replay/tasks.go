package main

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/trace"
)

// modelled are the numbers of workers that are replayed.
var modelled = [...]int{2, 4, 8, 16, 64}

// taskTable prints a row for each model, and the means of their speed-ups.
func (s settings) taskTable(paths []string) error {
	fmt.Print("| Model | Serial s | Iterations | 2 threads s | Iterations | Stale | Speed-up |")
	for _, p := range modelled {
		fmt.Printf(" Modelled %d |", p)
	}
	fmt.Println("\n|---" + strings.Repeat("|--:", 6+len(modelled)) + "|")
	logs := make([]float64, 1+len(modelled))
	for _, path := range paths {
		speedUps, err := s.row(path)
		if err != nil {
			return err
		}
		for k, v := range speedUps {
			fmt.Printf(" %.2f |", v)
			logs[k] += math.Log(v)
		}
		fmt.Println()
	}
	fmt.Print("| Geometric mean | | | | | |")
	for _, sum := range logs {
		fmt.Printf(" %.2f |", math.Exp(sum/float64(len(paths))))
	}
	fmt.Println()
	return nil
}

// row prints a model's measurements, and returns its speed-ups over the serial
// solver: the measured one, and then the modelled ones.
func (s settings) row(path string) ([]float64, error) {
	model, _, err := format.ReadFile(context.Background(), path, format.Auto)
	if err != nil {
		return nil, err
	}
	serialOptions, parallelOptions := s.options, s.options
	if serialOptions.Method = pipeline.Dual; s.options.Method == pipeline.Async {
		serialOptions.Method = pipeline.Primal
	}
	parallelOptions.Threads = 2
	serial, err := s.median(&model.Problem, serialOptions)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	two, err := s.median(&model.Problem, parallelOptions)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	fmt.Printf("| %s | %.3f | %d | %.3f | %d | %d |", name, serial.seconds, serial.Iterations, two.seconds, two.Iterations, two.StaleCandidates)
	predicted, err := s.predict(&model.Problem)
	speedUps := []float64{serial.seconds / two.seconds}
	for _, seconds := range predicted {
		speedUps = append(speedUps, serial.seconds/seconds)
	}
	return speedUps, err
}

// predict returns the modelled times. One trace on one thread serves sip and pami,
// whose tasks are the same on any number. That of async depends on its workers.
func (s settings) predict(p *lp.Problem) (seconds []float64, err error) {
	var traced run
	options := s.options
	for _, workers := range modelled {
		if options.Trace == nil || options.Method == pipeline.Async {
			if options.Threads, options.Trace = 1, trace.New(); options.Method == pipeline.Async {
				options.Threads = workers
			}
			if traced, err = solve(p, options); err != nil {
				return nil, err
			}
		}
		spans := options.Trace.Spans()
		outside := traced.seconds - trace.Extent(spans).Seconds()
		seconds = append(seconds, outside+trace.Replay(spans, trace.Machine{Workers: workers, Handoff: s.handoff}).Seconds())
	}
	return seconds, nil
}

type run struct {
	pipeline.Result
	seconds float64
}

func (s settings) median(p *lp.Problem, o pipeline.Options) (run, error) {
	runs := make([]run, s.runs)
	for k := range runs {
		var err error
		if runs[k], err = solve(p, o); err != nil {
			return run{}, err
		}
	}
	slices.SortFunc(runs, func(a, b run) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[len(runs)/2], nil
}

func solve(p *lp.Problem, o pipeline.Options) (run, error) {
	start := time.Now()
	result, err := pipeline.Solve(context.Background(), p, o)
	if err == nil && !result.Status.IsVerdict() {
		err = fmt.Errorf("%s ended with %s", o.Method, result.Status)
	}
	return run{result, time.Since(start).Seconds()}, err
}
