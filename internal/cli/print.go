package cli

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"strconv"
	"strings"
)

// table is a command's answer for people: a label and a value on each line.
type table struct {
	text []byte
}

func (t *table) add(label, format string, args ...any) {
	t.text = fmt.Appendf(t.text, "%-13s %s\n", label, fmt.Sprintf(format, args...))
}

// addResiduals adds a line with the residuals that are defined, if any is.
func (t *table) addResiduals(primal, dual *float64) {
	var parts []string
	if primal != nil {
		parts = append(parts, fmt.Sprintf("primal %.2g", *primal))
	}
	if dual != nil {
		parts = append(parts, fmt.Sprintf("dual %.2g", *dual))
	}
	if parts != nil {
		t.add("Residuals", "%s", strings.Join(parts, ", "))
	}
}

func (t *table) print() error {
	_, err := os.Stdout.Write(t.text)
	return err
}

func printJSON(object any) error {
	encoder := json.NewEncoder(os.Stdout)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(object)
}

func printWarnings(warnings []string) {
	for _, w := range warnings {
		fmt.Fprintf(os.Stderr, "warning: %s\n", w)
	}
}

// finite returns v, or nil, which is JSON's null, if v is not a finite number.
func finite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	if v == 0 {
		return new(0.0) // not -0
	}
	return &v
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}
