package cli

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/parplex/parplex"
)

// explainFlags ask solve for the reasons behind its verdict.
type explainFlags struct {
	ranging bool
	iis     string
}

func (f *explainFlags) addFlags(flags *pflag.FlagSet) {
	flags.BoolVar(&f.ranging, "ranging", false, "print how far each cost and right-hand side may change")
	addFile(flags, &f.iis, "iis", "if infeasible, write the constraints that conflict to `FILE`: .mps, or else LP")
}

func (f *explainFlags) file() namedFile { return namedFile{"--iis", f.iis} }

// explanation is the part of a solve's report that gives those reasons. Scripts rely
// on its JSON names.
type explanation struct {
	Ranging *rangingReport `json:"ranging,omitempty"`
	IIS     *iisReport     `json:"iis,omitempty"`
	Ray     []rayPart      `json:"ray,omitempty"`
}

// explain returns what the flags ask for and the status allows.
func (f *explainFlags) explain(ctx context.Context, model *parplex.Model, result *parplex.Result, warn func(...string)) (e explanation, err error) {
	status := result.Status()
	if f.ranging && status != parplex.Optimal {
		warn(fmt.Sprintf("there is no ranging: the status is %s, not optimal", status))
	}
	if f.iis != "" && status != parplex.Infeasible {
		warn(fmt.Sprintf("%s is not written: the status is %s, not infeasible", f.iis, status))
	}
	switch {
	case status == parplex.Optimal && f.ranging:
		if e.Ranging, err = newRangingReport(ctx, model, result); err != nil && ctx.Err() != nil {
			warn("stopped before the ranging was complete")
			err = errStopped
		}
	case status == parplex.Infeasible && f.iis != "":
		e.IIS, err = f.writeIIS(ctx, result, warn)
	case status == parplex.Unbounded:
		e.Ray = rayParts(model, result)
	}
	return e, err
}

func (f *explainFlags) writeIIS(ctx context.Context, result *parplex.Result, warn func(...string)) (*iisReport, error) {
	iis, err := result.IIS(ctx)
	if err != nil {
		return nil, fmt.Errorf("--iis: %w", err)
	}
	warnings, err := iis.Model.WriteFile(f.iis, iisFormat(f.iis))
	warn(warnings...)
	switch {
	case iis.Irreducible:
	case ctx.Err() != nil:
		warn("stopped while reducing the subset: it is infeasible, but may have members to spare")
		err = cmp.Or(err, errStopped)
	default:
		warn("rounding leaves some members undecided: the subset is infeasible, but may have some to spare")
	}
	return newIISReport(iis), err
}

// iisFormat takes any name, such as the customary .ilp, since the file is for people.
func iisFormat(path string) parplex.Format {
	if slices.Contains(strings.Split(strings.ToLower(filepath.Base(path)), ".")[1:], "mps") {
		return parplex.FormatMPS
	}
	return parplex.FormatLP
}

// listedLines is the most rows, bounds or variables that a summary names.
const listedLines = 20

// printText follows the table of a solve.
func (e *explanation) printText() error {
	var text []byte
	switch {
	case e.Ranging != nil:
		return e.Ranging.printText()
	case e.IIS != nil:
		text = e.IIS.appendText(text)
	case e.Ray != nil:
		text = appendRay(text, e.Ray)
	}
	_, err := os.Stdout.Write(text)
	return err
}
