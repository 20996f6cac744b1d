package bench

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
)

// View says what to make of the results.
type View struct {
	Contests []Contest
	// TimesOnly leaves iterations and memory out of the tables.
	TimesOnly bool
	// Plot names an SVG file for the Plotted variants. Those are by default all that are not mere rivals.
	Plot    string
	Plotted []string
}

// Contest sets a variant against the best of some others on each model, all by name.
type Contest struct {
	Variant string
	Rivals  []string
}

// Show writes to w, as Benchmark.Run does, the results that were saved in the files.
func (v View) Show(w io.Writer, files []string) error {
	all := &results{}
	for _, file := range files {
		if err := all.load(file); err != nil {
			return err
		}
	}
	var labels []string
	pivots := false
	for _, r := range all.models {
		labels = append(labels, r.label)
		pivots = pivots || slices.ContainsFunc(slices.Concat(r.runs...), func(m measurement) bool { return !math.IsNaN(m.iterations) })
	}
	page, err := newPage(w, all, v, pivots)
	if err != nil {
		return err
	}
	page.startModels(labels)
	for _, r := range all.models {
		page.addModel(r)
	}
	return page.finish()
}

// sides returns the indices of parplex's variants, and those of the peers.
func (all *results) sides() (variants, peers []int) {
	for k, p := range all.programs {
		if p.Peer {
			peers = append(peers, k)
		} else {
			variants = append(variants, k)
		}
	}
	return variants, peers
}

func (all *results) findVariants(names []string) (found []int, err error) {
	for _, name := range names {
		k := slices.IndexFunc(all.programs, func(p Program) bool { return !p.Peer && p.Name == name })
		if k < 0 {
			return nil, fmt.Errorf("no variant is named %q", name)
		}
		found = append(found, k)
	}
	return found, nil
}

// resolve finds the variants that the view names, so that a mistake shows before the first run.
func (v View) resolve(all *results) (contests []comparison, plotted []int, err error) {
	for _, c := range v.Contests {
		found, err := all.findVariants(append([]string{c.Variant}, c.Rivals...))
		if err != nil {
			return nil, nil, err
		}
		contests = append(contests, comparison{found[0], found[1:]})
	}
	variants, peers := all.sides()
	if v.Plot != "" && len(peers) == 0 {
		return nil, nil, errors.New("the plot needs a peer")
	}
	if len(v.Plotted) == 0 {
		return contests, slices.DeleteFunc(variants, func(k int) bool { return onlyRival(k, contests) }), nil
	}
	plotted, err = all.findVariants(v.Plotted)
	return contests, plotted, err
}

// onlyRival reports whether a program is a rival in some contest, and has none of its own.
func onlyRival(program int, contests []comparison) bool {
	return slices.ContainsFunc(contests, func(c comparison) bool { return slices.Contains(c.rivals, program) }) &&
		!slices.ContainsFunc(contests, func(c comparison) bool { return c.own == program })
}
