package acceptance

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/parplex/parplex/internal/bench"
	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/lptest"
	"github.com/parplex/parplex/internal/pipeline"
)

var large = flag.Bool("large", false, "also run every method on the whole sets, and the Kennington, large and wide models")

func TestMain(m *testing.M) {
	// The property tests are repeatable and leave no files, unless flags say otherwise.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	binaryDir = orPanic(os.MkdirTemp("", "parplex-acceptance-"))
	m.Run()
	noError(os.RemoveAll(binaryDir))
}

func orPanic[T any](v T, err error) T {
	noError(err)
	return v
}

func noError(err error) {
	if err != nil {
		panic(err)
	}
}

// reporter is what *testing.T and *rapid.T have in common.
type reporter interface {
	Helper()
	Fatalf(format string, args ...any)
}

func solve(ctx context.Context, t reporter, p *lp.Problem, options pipeline.Options) *pipeline.Result {
	t.Helper()
	result, err := pipeline.Solve(ctx, p, options)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return &result
}

// publicModels returns the listed models whose names start with one of the prefixes.
func publicModels(t *testing.T, prefixes ...string) []bench.Model {
	t.Helper()
	all, err := bench.ReadList(filepath.Join(lptest.SharedData(t), "optima.tsv"))
	if err != nil {
		t.Fatal(err)
	}
	var models []bench.Model
	for _, prefix := range prefixes {
		before := len(models)
		for _, m := range all {
			if strings.HasPrefix(m.Name, prefix) && slices.Contains([]string{".mps", ".qps", ".lp", ".txt", ".cor"}, m.Family()) {
				models = append(models, m)
			}
		}
		if len(models) == before {
			t.Fatalf("optima.tsv lists no model %s*", prefix)
		}
	}
	return models
}

// netlib returns the Netlib models of the given names.
func netlib(t *testing.T, names ...string) []bench.Model {
	t.Helper()
	prefixes := make([]string, len(names))
	for k, name := range names {
		prefixes[k] = "netlib/" + name + "."
	}
	return publicModels(t, prefixes...)
}

func read(t *testing.T, paths ...string) *lp.Model {
	t.Helper()
	model, _, err := format.Options{}.ReadFiles(t.Context(), paths...)
	if err != nil {
		t.Fatal(err)
	}
	return model
}
