// Package bench runs parplex and its peers as whole processes on a list of
// models, checks their answers, and compares what they spent.
package bench

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/parplex/parplex/internal/lp"
)

// Accuracy is how close parplex must come to a listed optimum, relative to the
// optimum's magnitude or to 1 if that is more.
const Accuracy = 1e-8

// The statuses that a list may give.
const (
	optimal    = "optimal"
	infeasible = "infeasible"
	unbounded  = "unbounded"
	either     = "either" // infeasible by less than the tolerance, so optimal is right too
	// Refused marks a file that holds no linear program.
	Refused = "refused"
)

// Model is a line of a list of models.
type Model struct {
	// Name is the line's first field: files relative to the list, between blanks.
	Name string
	// Files are their paths.
	Files     []string
	Status    string
	Objective float64
	// generator is the command that writes the model, if no file holds it.
	generator []string
}

// ReadList reads a table of tab-separated fields, which after a line of
// headings gives each model's files, status and optimum.
func ReadList(list string) ([]Model, error) {
	var models []Model
	err := readTable(list, func(fields []string) error {
		m, err := parseModel(filepath.Dir(list), fields)
		models = append(models, m)
		return err
	})
	return models, err
}

func parseModel(dir string, fields []string) (Model, error) {
	if len(fields) < 3 || strings.TrimSpace(fields[0]) == "" {
		return Model{}, errors.New("want the files, the status and the optimum, separated by tabs")
	}
	m := Model{Name: fields[0], Status: fields[1]}
	for _, file := range strings.Fields(m.Name) {
		if !filepath.IsAbs(file) {
			file = filepath.Join(dir, file)
		}
		m.Files = append(m.Files, file)
	}
	if known := []string{optimal, infeasible, unbounded, either, Refused}; !slices.Contains(known, m.Status) {
		return m, fmt.Errorf("the status %q is none of %s", m.Status, strings.Join(known, ", "))
	}
	if m.Status == optimal {
		var err error
		if m.Objective, err = strconv.ParseFloat(fields[2], 64); err != nil || math.IsInf(m.Objective, 0) {
			return m, fmt.Errorf("the optimum %q is not a finite number", fields[2])
		}
	}
	return m, nil
}

// Narrow returns the models named in the first column of another table, in its order.
func Narrow(models []Model, table string) ([]Model, error) {
	var kept []Model
	err := readTable(table, func(fields []string) error {
		k := slices.IndexFunc(models, func(m Model) bool { return m.Name == fields[0] })
		if k < 0 {
			return fmt.Errorf("%q is not in the list of optima", fields[0])
		}
		kept = append(kept, models[k])
		return nil
	})
	return kept, err
}

// readTable calls row with the fields of each line after the headings.
func readTable(file string, row func(fields []string) error) error {
	text, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	for k, line := range strings.Split(string(text), "\n")[1:] {
		if strings.TrimSpace(line) == "" {
			continue
		}
		if err := row(strings.Split(strings.TrimRight(line, "\r"), "\t")); err != nil {
			return fmt.Errorf("%s:%d: %w", file, k+2, err)
		}
	}
	return nil
}

// Label is the model's last file without its extensions, as in "netlib/afiro".
func (m Model) Label() string {
	files := strings.Fields(m.Name)
	name := plainName(files[len(files)-1])
	return strings.TrimSuffix(name, path.Ext(name))
}

// distinctLabels returns the models' labels, or the whole names of those that share one.
func distinctLabels(models []Model) (labels []string) {
	for _, m := range models {
		label := m.Label()
		if slices.ContainsFunc(models, func(other Model) bool { return other.Name != m.Name && other.Label() == label }) {
			label = m.Name
		}
		labels = append(labels, label)
	}
	return labels
}

// Check returns an error unless the status is the listed one, and the objective
// is the listed optimum to the given accuracy.
func (m Model) Check(status lp.Status, objective, accuracy float64) error {
	if m.Status == either && (status == lp.Optimal || status == lp.Infeasible) {
		return nil
	}
	if status.String() != m.Status {
		return fmt.Errorf("the status is %s, want %s", status, m.Status)
	}
	off := math.Abs(objective-m.Objective) / max(1, math.Abs(m.Objective))
	if status == lp.Optimal && !(off <= accuracy) {
		return fmt.Errorf("the objective is %.12g, want %.12g: off by %.2g relative", objective, m.Objective, off)
	}
	return nil
}
