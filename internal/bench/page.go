package bench

import (
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
)

// The errors of a benchmark that ran to its end.
var (
	ErrParplex = errors.New("parplex gave a wrong answer, or none")
	ErrPeer    = errors.New("a peer gave a wrong answer, or none")
)

// closeEnough is the ratio to its best rival up to which a variant has chosen well.
const closeEnough = 1.25

// page writes results as Markdown.
type page struct {
	*results
	w          io.Writer
	quantities []quantity
	contests   []comparison
	plot       string
	plotted    []int
	byModel    table
}

// newPage leaves out the quantities of pivots unless there are any.
func newPage(w io.Writer, all *results, v View, pivots bool) (*page, error) {
	shown := slices.DeleteFunc(slices.Clone(quantities), func(q quantity) bool { return q.ofPivots && !pivots })
	if v.TimesOnly {
		shown = shown[:1]
	}
	contests, plotted, err := v.resolve(all)
	return &page{results: all, w: w, quantities: shown, contests: contests, plot: v.Plot, plotted: plotted}, err
}

func (p *page) startModels(labels []string) {
	headings := []string{"model"}
	for _, program := range p.programs {
		headings = append(headings, program.Name+" "+p.quantities[0].unit)
		for _, q := range p.quantities[1:] {
			headings = append(headings, q.unit)
		}
	}
	p.byModel = startTable(p.w, headings, slices.Collect(slices.Chunk(labels, 1)))
}

func (p *page) addModel(r result) {
	cells := []string{r.label}
	for k := range p.programs {
		m, first := r.typical(k), len(cells)
		for _, q := range p.quantities {
			cells = append(cells, q.format(m))
		}
		if m.outcome >= failed {
			cells[first] = strings.ToUpper(outcomeNames[m.outcome])
		}
	}
	p.byModel.addRow(cells)
}

// finish writes what follows the table of models, and the plot.
func (p *page) finish() error {
	p.addRatios()
	for _, c := range p.contests {
		p.addContest(c)
	}
	p.addConditions()
	err := p.addFaults()
	if p.plot != "" {
		err = errors.Join(err, os.WriteFile(p.plot, p.draw(p.plotted), 0o666))
	}
	return err
}

func (p *page) addTable(headings []string, rows [][]string) {
	if len(rows) == 0 {
		return
	}
	fmt.Fprintln(p.w)
	t := startTable(p.w, headings, rows)
	for _, cells := range rows {
		t.addRow(cells)
	}
}

// addRatios sets each variant against the first variant, each peer, and the faster peer.
func (p *page) addRatios() {
	variants, peers := p.sides()
	var rows [][]string
	for _, own := range variants {
		for _, rival := range slices.Concat(variants[:1], peers) {
			if rival != own {
				rows = append(rows, p.ratioRow(comparison{own, []int{rival}}, p.programs[rival].Name))
			}
		}
		if len(peers) > 1 {
			rows = append(rows, p.ratioRow(comparison{own, peers}, "the faster peer"))
		}
	}
	headings := []string{"geometric mean (models)"}
	for _, q := range p.quantities {
		headings = append(headings, q.name)
	}
	p.addTable(append(headings, "worst time", "on"), rows)
}

func (p *page) ratioRow(c comparison, rivals string) []string {
	cells := []string{p.programs[c.own].Name + " / " + rivals}
	for _, q := range p.quantities {
		cell := absent
		if list := q.ratios(p.models, c); len(list) > 0 {
			mean, mark := geometricMean(list)
			cell = fmt.Sprintf("%s%.3f (%d)", mark, mean, len(list))
		}
		cells = append(cells, cell)
	}
	times := timeSpent.ratios(p.models, c)
	if len(times) == 0 {
		return append(cells, absent, absent)
	}
	worst := slices.MaxFunc(times, byValue)
	return append(cells, worst.String(), worst.model)
}

// addContest counts the models on which a variant finished close to its best rival, and lists the others.
func (p *page) addContest(c comparison) {
	times := timeSpent.ratios(p.models, c)
	slices.SortStableFunc(times, func(a, b ratio) int { return byValue(b, a) })
	var rows [][]string
	for _, r := range times {
		if r.value > closeEnough || r.ours.stopped() {
			rows = append(rows, []string{r.model, r.String(), timeSpent.format(r.ours), timeSpent.format(r.theirs), p.programs[r.rival].Name})
		}
	}
	var rivals []string
	for _, k := range c.rivals {
		rivals = append(rivals, p.programs[k].Name)
	}
	own := p.programs[c.own].Name
	fmt.Fprintf(p.w, "\n%s is within %g times the best of %s on %d of %d models.\n",
		own, closeEnough, strings.Join(rivals, ", "), len(times)-len(rows), len(times))
	p.addTable([]string{"not on", "ratio", own + " s", "best s", "by"}, rows)
}

func (p *page) addConditions() {
	fewest, most := math.MaxInt, 0
	for _, r := range p.models {
		rounds := len(slices.MaxFunc(r.runs, func(a, b []measurement) int { return len(a) - len(b) }))
		fewest, most = min(fewest, rounds), max(most, rounds)
	}
	clock, runs := "Wall-clock", "one run each"
	if p.cpuTime {
		clock = "CPU"
	}
	if fewest < most {
		runs = fmt.Sprintf("the median of %d to %d runs", fewest, most)
	} else if most > 1 {
		runs = fmt.Sprintf("the median of %d runs", most)
	}
	fmt.Fprintf(p.w, "\n%s time of whole processes, %s. A stopped run (>) counts as the time shown, and has no iterations.\n", clock, runs)
}

// addFaults explains each failed run and wrong answer, and returns whose they are.
func (p *page) addFaults() error {
	var err error
	for _, r := range p.models {
		for k, program := range p.programs {
			m := r.typical(k)
			if m.outcome < failed {
				continue
			}
			if err == nil {
				fmt.Fprintln(p.w)
				err = ErrPeer
			}
			if !program.Peer {
				err = ErrParplex
			}
			fmt.Fprintf(p.w, "- %s on %s: %s\n", program.Name, r.label, m.fault)
		}
	}
	return err
}
