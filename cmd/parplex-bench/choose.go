package main

import (
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/parplex/parplex/internal/bench"
)

func (o *options) chooseModels() ([]bench.Model, error) {
	if o.list == "" {
		return nil, nil
	}
	models, err := bench.ReadList(o.list)
	if err == nil && o.only != "" {
		models, err = bench.Narrow(models, o.only)
	}
	if err != nil {
		return nil, err
	}
	if o.match != nil {
		models = slices.DeleteFunc(models, func(m bench.Model) bool { return !o.match.MatchString(m.Name) })
	}
	if len(models) == 0 {
		return nil, errors.New("no model is chosen")
	}
	return models, nil
}

// locate returns an absolute path, since programs run in a scratch directory.
func locate(program string) (string, error) {
	path, err := exec.LookPath(program)
	if err != nil {
		return "", err
	}
	return filepath.Abs(path)
}

// findVariants returns each variant of each binary.
func (o *options) findVariants() ([]bench.Program, error) {
	variants := o.variants
	if len(variants) == 0 {
		variants = []string{"parplex="}
	}
	var programs []bench.Program
	for k, binary := range o.binaries {
		path, err := locate(binary)
		if err != nil {
			return nil, err
		}
		for _, variant := range variants {
			name, flags, _ := strings.Cut(variant, "=")
			if len(o.binaries) > 1 {
				name = fmt.Sprintf("%s#%d", name, k+1)
			}
			if o.read {
				programs = append(programs, bench.ParplexReader(name, path))
			} else {
				programs = append(programs, bench.Parplex(name, path, slices.Concat(o.solveFlags, strings.Fields(flags))))
			}
		}
	}
	return programs, nil
}

func (o *options) findPeers() ([]bench.Program, error) {
	var programs []bench.Program
	for _, name := range o.peers {
		program, method, _ := strings.Cut(name, "-")
		path, err := locate(program)
		switch {
		case err != nil && o.peersChosen:
			return nil, err
		case err != nil:
		case o.read:
			if name == "highs" {
				programs = append(programs, bench.HiGHSReader(path))
			}
		case name == "highs":
			programs = append(programs, bench.HiGHS(path, o.highsOptions))
		case program == "highs":
			programs = append(programs, bench.HiGHSParallel(path, method, o.highsOptions))
		case name == "clp":
			programs = append(programs, bench.Clp(path))
		default:
			programs = append(programs, bench.GLPK(path))
		}
	}
	return programs, nil
}
