// Command parplex-replay times a parallel method on one and two threads, and sets
// beside that what the replay of its trace predicts for 2 to 64.
//
//	parplex-replay [-method sip|pami|async] [-pricing P] MODEL...
//	parplex-replay -method scenarios [-ranks N] MODEL...
//
// With scenarios the files are those of one SMPS model, and ranks.go says what is done.
// It prints a Markdown table. The times are those of the solve, without reading.
package main

import (
	"flag"
	"fmt"
	"os"
	"slices"
	"time"

	"github.com/parplex/parplex/internal/pipeline"
	"github.com/parplex/parplex/internal/trace"
)

type settings struct {
	options pipeline.Options
	handoff time.Duration
	runs    int
}

func main() {
	var s settings
	method := flag.String("method", "sip", "sip, pami, async or scenarios")
	pricing := flag.String("pricing", "auto", "the pricing rule of the method and of the serial solver")
	flag.DurationVar(&s.handoff, "handoff", trace.Handoff, "the time for a result, with its data, to reach another core")
	flag.IntVar(&s.runs, "runs", 1, "take the median of this many timed runs")
	ranks := flag.Int("ranks", 256, "the most ranks to model for scenarios, a power of two")
	flag.Parse()
	s.options = pipeline.Options{Method: pipeline.Method(*method), Pricing: pipeline.Pricing(*pricing)}
	parallel := []pipeline.Method{pipeline.SIP, pipeline.PAMI, pipeline.Async, pipeline.Scenarios}
	if flag.NArg() == 0 || s.runs < 1 || *ranks < 1 || *ranks&(*ranks-1) != 0 || !slices.Contains(parallel, s.options.Method) {
		flag.Usage()
		os.Exit(2)
	}
	table := s.taskTable
	if s.options.Method == pipeline.Scenarios {
		table = func(paths []string) error { return s.rankTable(os.Stdout, paths, *ranks) }
	}
	if err := table(flag.Args()); err != nil {
		fmt.Fprintln(os.Stderr, "parplex-replay:", err)
		os.Exit(1)
	}
}
