package bench

import (
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"unicode/utf8"
)

// page writes results as Markdown tables that line up in a terminal too.
type page struct {
	w          io.Writer
	programs   []Program
	quantities []quantity
	widths     []int // of the table being written
}

const (
	// numberWidth fits any likely figure, as rows go out before all are known.
	numberWidth = 8
	absent      = "-"
	fasterPeer  = "the faster peer"
)

func newPage(w io.Writer, programs []Program) *page {
	pivots := slices.ContainsFunc(programs, func(p Program) bool { return p.parse != nil })
	shown := slices.DeleteFunc(slices.Clone(quantities), func(q quantity) bool { return q.ofPivots && !pivots })
	return &page{w: w, programs: programs, quantities: shown}
}

// startTable begins a table whose first column must fit the given labels.
func (p *page) startTable(headings, labels []string) {
	p.widths = p.widths[:0]
	for _, heading := range headings {
		p.widths = append(p.widths, max(utf8.RuneCountInString(heading), numberWidth))
	}
	for _, label := range labels {
		p.widths[0] = max(p.widths[0], utf8.RuneCountInString(label))
	}
	rule := []string{strings.Repeat("-", p.widths[0])}
	for _, width := range p.widths[1:] {
		rule = append(rule, strings.Repeat("-", width-1)+":")
	}
	p.addRow(headings)
	p.addRow(rule)
}

func (p *page) addRow(cells []string) {
	line := fmt.Sprintf("| %-*s |", p.widths[0], cells[0])
	for k, cell := range cells[1:] {
		line += fmt.Sprintf(" %*s |", p.widths[k+1], cell)
	}
	fmt.Fprintln(p.w, line)
}

func (p *page) startModels(models []Model) {
	headings := []string{"model"}
	for _, program := range p.programs {
		headings = append(headings, program.Name+" "+p.quantities[0].unit)
		for _, q := range p.quantities[1:] {
			headings = append(headings, q.unit)
		}
	}
	var labels []string
	for _, m := range models {
		labels = append(labels, m.Label())
	}
	p.startTable(headings, labels)
}

func (p *page) addModel(r result) {
	cells := []string{r.model.Label()}
	for _, m := range r.by {
		first := len(cells)
		for _, q := range p.quantities {
			cells = append(cells, q.format(m))
		}
		switch m.outcome {
		case failed:
			cells[first] = "FAILED"
		case wrong:
			cells[first] = "WRONG"
		default:
		}
	}
	p.addRow(cells)
}

func (q *quantity) format(m measurement) string {
	v := q.of(m)
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return absent
	}
	return fmt.Sprintf("%s%.*f", q.mark(m), q.decimals, v)
}

// comparison sets a variant of parplex against the fastest of some rivals.
type comparison struct {
	label  string
	own    int
	rivals []int
}

// comparisons sets each variant against the first variant, each peer, and the
// faster peer.
func (p *page) comparisons() []comparison {
	var variants, peers []int
	for k, program := range p.programs {
		if program.Peer {
			peers = append(peers, k)
		} else {
			variants = append(variants, k)
		}
	}
	var list []comparison
	for _, own := range variants {
		prefix := p.programs[own].Name + " / "
		for _, rival := range slices.Concat(variants[:1], peers) {
			if rival != own {
				list = append(list, comparison{prefix + p.programs[rival].Name, own, []int{rival}})
			}
		}
		if len(peers) > 1 {
			list = append(list, comparison{prefix + fasterPeer, own, peers})
		}
	}
	return list
}

func (p *page) addRatios(results []result) {
	comparisons := p.comparisons()
	if len(comparisons) == 0 {
		return
	}
	headings := []string{"geometric mean (models)"}
	for _, q := range p.quantities {
		headings = append(headings, fmt.Sprintf("%11s", q.name))
	}
	var labels []string
	for _, c := range comparisons {
		labels = append(labels, c.label)
	}
	fmt.Fprintln(p.w)
	p.startTable(headings, labels)
	for _, c := range comparisons {
		cells := []string{c.label}
		for _, q := range p.quantities {
			cell := absent
			if mean, models := q.meanRatio(results, c.own, c.rivals); models > 0 {
				cell = fmt.Sprintf("%.3f (%d)", mean, models)
			}
			cells = append(cells, cell)
		}
		p.addRow(cells)
	}
}

// addFaults explains each failed run and wrong answer, and returns whose they are.
func (p *page) addFaults(results []result) error {
	var err error
	for _, r := range results {
		for k, m := range r.by {
			if m.outcome < failed {
				continue
			}
			if err == nil {
				fmt.Fprintln(p.w)
				err = ErrPeer
			}
			if !p.programs[k].Peer {
				err = ErrParplex
			}
			fmt.Fprintf(p.w, "- %s on %s: %s\n", p.programs[k].Name, r.model.Label(), m.fault)
		}
	}
	return err
}
