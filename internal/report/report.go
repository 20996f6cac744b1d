// Package report draws a solve as one HTML page, which has no script and loads
// nothing. Every part of the page has a bounded size, whatever the size of the
// model and the length of the solve.
package report

import (
	_ "embed"
	"html/template"
	"io"
	"time"

	"github.com/parplex/parplex"
)

var (
	//go:embed page.html
	pageHTML string
	//go:embed page.css
	pageCSS string
)

// Solve is what a page tells beside its Recording.
type Solve struct {
	// Name is the page's title.
	Name     string
	Model    *parplex.Model
	Result   *parplex.Result
	ReadTime time.Duration
	Warnings []string
	// Version is that of the program.
	Version string
}

// page holds all that the template shows.
type page struct {
	Style         template.CSS
	Name, Version string
	Verdict       verdict
	Matrix        *picture
	TwoStage      *twoStage
	Presolve      reduction
	Convergence   []*chart
	Gantt         gantt
	Times         []share
	SpeedUp       *chart
	Tables        []table
}

// Write writes the page of a recording that has been stopped.
func (r *Recording) Write(w io.Writer, s Solve) error {
	layout, err := template.New("page").Parse(pageHTML)
	if err != nil {
		return err
	}
	p := paletteOf(r.stages.Activities, r.tasks.Activities)
	return layout.Execute(w, page{
		Style:       template.CSS(pageCSS),
		Name:        label(s.Name),
		Version:     s.Version,
		Verdict:     verdictOf(s, r.length()),
		Matrix:      pictureOf(s.Model, r.account),
		TwoStage:    twoStageOf(s.Model, s.Result),
		Presolve:    reductionOf(s, r.account),
		Convergence: r.convergence(s.Result, p),
		Gantt:       r.gantt(s, p),
		Times:       r.times(s.ReadTime, p),
		SpeedUp:     r.speedUp(s),
		Tables:      tablesOf(s.Model, s.Result),
	})
}
