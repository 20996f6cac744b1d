package report

import (
	"cmp"
	"slices"

	"github.com/parplex/parplex/internal/presolve"
)

// reduction tells what presolve removed.
type reduction struct {
	Note  string
	Sizes []shrinkage
	Rules []share
}

type shrinkage struct {
	Label, Before, After, Change string
	// Left is the percentage that remains.
	Left float64
}

func reductionOf(s Solve, account *presolve.Account) (r reduction) {
	before := presolve.Size{Rows: s.Model.Rows(), Cols: s.Model.Columns(), Nonzeros: s.Model.Nonzeros()}
	after := before
	switch {
	case account == nil:
		r.Note = "Presolve took no part. It is skipped when it is off, from a given basis, on workers, and where the shape of the model would not repay it."
	case account.Outcome != presolve.Reduced:
		r.Note = "Presolve saw that there is no optimum. It proves nothing by itself, so the method ran on the whole model."
	case account.After == before:
		r.Note = "Presolve found nothing to remove."
	default:
		after, r.Rules = account.After, ruleShares(account.Rules)
	}
	r.Sizes = []shrinkage{
		shrunk("Rows", before.Rows, after.Rows), shrunk("Columns", before.Cols, after.Cols), shrunk("Nonzeros", before.Nonzeros, after.Nonzeros),
	}
	if duplicates := int(s.Result.Counters()["duplicate_columns"]); duplicates > 0 {
		r.Note += " The method itself set aside " + counted(duplicates, "duplicate column") + "."
		r.Sizes = append(r.Sizes, shrunk("Distinct columns", after.Cols, after.Cols-duplicates))
	}
	return r
}

func shrunk(label string, before, after int) shrinkage {
	s := shrinkage{Label: label, Before: count(before), Left: 100}
	if after != before {
		s.After, s.Left = count(after), percent(after, before)
	}
	if after < before { // substitution may add nonzeros
		s.Change = percentText(before-after, before) + " removed"
	}
	return s
}

func ruleShares(rules []presolve.RuleUses) (shares []share) {
	rules = slices.SortedStableFunc(slices.Values(rules), func(a, b presolve.RuleUses) int { return cmp.Compare(b.Count, a.Count) })
	for _, rule := range rules {
		if rule.Count > 0 {
			shares = append(shares, share{key: key{Name: rule.Name, Colour: "removed"}, Amount: count(rule.Count), Length: percent(rule.Count, rules[0].Count)})
		}
	}
	return shares
}
