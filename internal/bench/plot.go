package bench

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"path"
	"slices"
)

// The plot's layout, in pixels.
const (
	plotWidth  = 640
	plotTop    = 62 // under the title and the legend
	plotBottom = 46 // for the ticks and the note
	plotRight  = 24
	rowHeight  = 17
	charWidth  = 8 // an upper estimate for the font
)

// The plot has no background. Its colours are of middle lightness, to show on white and on black.
const ink = "#747b85"

// markers differ in shape as well as in colour, and are centred on the origin.
var markers = []struct{ colour, shape string }{
	{"#2f81f7", "m-4 0a4 4 0 1 0 8 0a4 4 0 1 0-8 0z"},
	{"#db6d28", "m0-4.8l4.8 4.8-4.8 4.8-4.8-4.8z"},
	{"#2da44e", "m-3.5-3.5h7v7h-7z"},
	{"#bf4b8a", "m0-4.5l4.5 8h-9z"},
}

// arrows point from a marker to where the true ratio lies, by the ratio's mark.
var arrows = map[string]string{
	">": "m6 0h9m-3-3l3 3-3 3",
	"<": "m-6 0h-9m3-3l-3 3 3 3",
	"?": "m6 0h9m-3-3l3 3-3 3m-18-3h-9m3-3l-3 3 3 3",
}

// plot is an SVG picture with a row for each model, and ratios from 2^low to 2^high on a log axis.
type plot struct {
	bytes.Buffer
	rows      []string
	left      float64
	low, high float64
}

// draw plots the time of each variant over the faster peer's. The models are in the order of the first variant's ratio.
func (all *results) draw(variants []int) []byte {
	const meanRow = "geometric mean"
	_, peers := all.sides()
	p := &plot{low: -1, high: 1}
	series := make([][]ratio, len(variants))
	for n, own := range variants {
		series[n] = timeSpent.ratios(all.models, comparison{own, peers})
		slices.SortStableFunc(series[n], byValue)
		for _, r := range series[n] {
			p.low, p.high = min(p.low, math.Floor(math.Log2(r.value))), max(p.high, math.Ceil(math.Log2(r.value)))
			if !slices.Contains(p.rows, r.model) {
				p.rows = append(p.rows, r.model)
			}
		}
	}
	p.rows = append(p.rows, meanRow)
	p.drawFrame()
	legend := p.left
	for n, list := range series {
		name := all.programs[variants[n]].Name
		for _, r := range list {
			p.drawMarker(n, p.x(r.value), p.y(r.model), r.mark())
		}
		if len(list) > 0 {
			mean, mark := geometricMean(list)
			p.drawMarker(n, p.x(mean), p.y(meanRow), mark)
			name += fmt.Sprintf(": %s%.2f", mark, mean)
		}
		p.drawMarker(n, legend+5, plotTop-20, "")
		p.drawText(legend+15, plotTop-20, "", name)
		legend += float64(charWidth*len(name) + 30)
	}
	p.WriteString("</svg>\n")
	return p.Bytes()
}

func (p *plot) x(value float64) float64 {
	return p.left + (plotWidth-plotRight-p.left)*(math.Log2(value)-p.low)/(p.high-p.low)
}

func (p *plot) y(row string) float64 {
	return plotTop + rowHeight*(float64(slices.Index(p.rows, row))+0.5)
}

// drawFrame draws the title, the rows with their names, and a tick at each power of two.
func (p *plot) drawFrame() {
	const title, gap = "Time over that of the faster peer (less is better)", 20
	for _, row := range p.rows {
		p.left = max(p.left, float64(charWidth*len(path.Base(row))+gap))
	}
	bottom := float64(plotTop + rowHeight*len(p.rows))
	fmt.Fprintf(p, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%g" viewBox="0 0 %[1]d %[2]g" role="img" font-family="sans-serif" font-size="12" fill="%s">`+
		"\n<title>%s</title>\n", plotWidth, bottom+plotBottom, ink, title)
	p.drawText(p.left, 16, ` font-size="14" font-weight="bold"`, title)
	for k, row := range p.rows {
		style := ` text-anchor="end"`
		if k == len(p.rows)-1 {
			style += ` font-weight="bold"`
		}
		p.drawText(p.left-gap, p.y(row), style, path.Base(row))
		p.drawLine(p.left, p.y(row), plotWidth-plotRight, p.y(row), 0.15)
	}
	for power := p.low; power <= p.high; power++ {
		x, label, opacity := p.x(math.Exp2(power)), fmt.Sprint(math.Exp2(math.Abs(power))), 0.3
		if power < 0 {
			label = "1/" + label
		} else if power == 0 {
			opacity = 1
		}
		p.drawLine(x, plotTop, x, bottom, opacity)
		p.drawText(x, bottom+12, ` text-anchor="middle"`, label)
	}
	p.drawText(p.left, bottom+34, ` font-size="11"`, "Hollow: a run was stopped, and the true ratio lies where the arrow points.")
}

func (p *plot) drawLine(x1, y1, x2, y2, opacity float64) {
	fmt.Fprintf(p, `<path d="M%.1f %.1fL%.1f %.1f" stroke="%s" opacity="%g"/>`+"\n", x1, y1, x2, y2, ink, opacity)
}

// drawText centres the text on the height y.
func (p *plot) drawText(x, y float64, attributes, text string) {
	fmt.Fprintf(p, `<text x="%.1f" y="%.1f"%s>%s</text>`+"\n", x, y+4, attributes, html.EscapeString(text))
}

func (p *plot) drawMarker(series int, x, y float64, mark string) {
	m, at := markers[series%len(markers)], fmt.Sprintf("M%.1f %.1f", x, y)
	if mark == "" {
		fmt.Fprintf(p, `<path d="%s" fill="%s"/>`+"\n", at+m.shape, m.colour)
	} else {
		fmt.Fprintf(p, `<path d="%s" fill="none" stroke="%s" stroke-width="1.4"/>`+"\n", at+m.shape+at+arrows[mark], m.colour)
	}
}
