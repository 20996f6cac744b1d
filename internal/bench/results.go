package bench

import (
	"bytes"
	"cmp"
	"encoding/csv"
	"errors"
	"fmt"
	"os"
	"slices"
	"strconv"
)

// results is all that a benchmark measured.
type results struct {
	programs []Program
	models   []result
	cpuTime  bool
}

// result holds the runs of each program on one model.
type result struct {
	label string
	runs  [][]measurement
}

// typical returns a program's worst run if any is at fault, and otherwise the one
// of median time, or the faster of the middle two.
func (r result) typical(program int) measurement {
	if program >= len(r.runs) || len(r.runs[program]) == 0 {
		return unmeasured(skipped, "")
	}
	runs := slices.Clone(r.runs[program])
	worst := slices.MaxFunc(runs, func(a, b measurement) int { return cmp.Compare(a.outcome, b.outcome) })
	if worst.outcome >= failed {
		return worst
	}
	slices.SortStableFunc(runs, func(a, b measurement) int { return cmp.Compare(a.seconds, b.seconds) })
	return runs[(len(runs)-1)/2]
}

// A saved file is CSV, with these headings and a line for each run.
var (
	savedHeadings = []string{"model", "program", "peer", "cpu time", "outcome", "seconds", "iterations", "MiB", "MiB inherited", "fault"}
	outcomeNames  = []string{skipped: "skipped", finished: "finished", cutOff: "cut off", timedOut: "timed out", failed: "failed", wrong: "wrong"}
)

func (all *results) save(file string) error {
	number := func(v float64) string { return strconv.FormatFloat(v, 'f', -1, 64) }
	lines := [][]string{savedHeadings}
	for _, r := range all.models {
		for k, runs := range r.runs {
			p := &all.programs[k]
			for _, m := range runs {
				lines = append(lines, []string{
					r.label, p.Name, strconv.FormatBool(p.Peer), strconv.FormatBool(all.cpuTime), outcomeNames[m.outcome],
					number(m.seconds), number(m.iterations), number(m.mib), strconv.FormatBool(m.inherited), m.fault,
				})
			}
		}
	}
	var text bytes.Buffer
	if err := csv.NewWriter(&text).WriteAll(lines); err != nil {
		return err
	}
	return os.WriteFile(file, text.Bytes(), 0o666)
}

// load adds the runs of a saved file to those of the same model and program.
func (all *results) load(file string) error {
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	lines, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil || len(lines) < 2 || !slices.Equal(lines[0], savedHeadings) {
		return errors.Join(fmt.Errorf("%s holds no saved results", file), err)
	}
	for n, fields := range lines[1:] {
		if err := all.addRun(fields); err != nil {
			return fmt.Errorf("%s:%d: %w", file, n+2, err)
		}
	}
	return nil
}

func (all *results) addRun(fields []string) error {
	label, name, peer, cpuTime := fields[0], fields[1], fields[2] == "true", fields[3] == "true"
	if len(all.models) > 0 && cpuTime != all.cpuTime {
		return errors.New("CPU and wall-clock times do not compare")
	}
	all.cpuTime = cpuTime
	ending := slices.Index(outcomeNames, fields[4])
	if ending < 0 {
		return fmt.Errorf("%q is no outcome", fields[4])
	}
	m := measurement{outcome: outcome(ending), inherited: fields[8] == "true", fault: fields[9]}
	for n, figure := range []*float64{&m.seconds, &m.iterations, &m.mib} {
		var err error
		if *figure, err = strconv.ParseFloat(fields[5+n], 64); err != nil {
			return err
		}
	}
	k := slices.IndexFunc(all.programs, func(p Program) bool { return p.Name == name })
	if k < 0 {
		k, all.programs = len(all.programs), append(all.programs, Program{Name: name, Peer: peer})
	}
	j := slices.IndexFunc(all.models, func(r result) bool { return r.label == label })
	if j < 0 {
		j, all.models = len(all.models), append(all.models, result{label: label})
	}
	r := &all.models[j]
	for len(r.runs) <= k {
		r.runs = append(r.runs, nil)
	}
	r.runs[k] = append(r.runs[k], m)
	return nil
}
