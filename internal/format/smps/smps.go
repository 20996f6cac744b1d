// Package smps reads stochastic programs in the SMPS format: a core file in MPS, a
// time file that cuts it into periods, and a stoch file that says which of its numbers
// are random. See H. I. Gassmann, "The SMPS format for stochastic linear programs"
// (2005). The choices among its dialects are listed in docs/stochastic.md.
//
// The stoch file becomes a tree of outcomes, and each subtree below the root becomes
// one scenario of an lp.Stages.
package smps

import (
	"bytes"
	"context"
	"slices"

	"github.com/parplex/parplex/internal/format/mps"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

// Role says which of a model's three files one is.
type Role int

// The roles.
const (
	Core Role = iota
	Time
	Stoch
)

func (r Role) String() string { return [...]string{"core", "time", "stoch"}[r] }

// RoleOf tells a file's role from its beginning. What is neither of the others is a Core.
func RoleOf(head []byte) Role {
	for line := range bytes.Lines(head) {
		words := bytes.Fields(line)
		switch {
		case len(words) == 0 || words[0][0] == '*' || scan.Is(words[0], "name"):
		case isAny(words[0], "time", "periods"):
			return Time
		case isAny(words[0], "stoch", "indep", "blocks", "scenarios"):
			return Stoch
		default:
			return Core
		}
	}
	return Core
}

// Files has a scanner for each Role.
type Files [3]*scan.Scanner

// Sample asks for so many scenarios, drawn at random. The zero value asks for all.
type Sample struct {
	Size int
	Seed uint64
}

// Read reads a model of the two-stage shape, and returns it with any warnings.
func Read(ctx context.Context, files Files, sample Sample) (*lp.Model, []string, error) {
	model, err := mps.ReadCore(files[Core])
	if err != nil {
		return nil, nil, err
	}
	c := newCore(model, files[Stoch])
	if err := readTime(files[Time], c); err != nil {
		return nil, nil, err
	}
	d, err := readStoch(files[Stoch], c)
	if err != nil {
		return nil, nil, err
	}
	t, err := d.tree(ctx, sample)
	if err != nil {
		return nil, nil, err
	}
	m, err := assemble(ctx, d, t)
	if err != nil {
		return nil, nil, err
	}
	return m, slices.Concat(files[Core].Warnings(), files[Time].Warnings(), files[Stoch].Warnings()), nil
}

func isAny(word []byte, keywords ...string) bool {
	return slices.ContainsFunc(keywords, func(keyword string) bool { return scan.Is(word, keyword) })
}
