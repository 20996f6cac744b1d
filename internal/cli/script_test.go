package cli

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts the test binary on PATH as "parplex".
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"parplex": func() { os.Exit(Main()) }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0") // or each success sleeps a second under -race
			return os.CopyFS(env.WorkDir, os.DirFS(filepath.Join("..", "..", "examples")))
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "field": field, "replace": replace,
		},
	})
}

// exits CODE PROGRAM ARGS... runs a program, and expects that exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code, err = exit.ExitCode(), nil
	}
	ts.Check(err)
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code %d, want %s", code, args[0])
	}
}

// field PATH PATTERN... expects standard output to be one JSON object, in which
// the field at each dotted path matches its pattern. Numbers have ten digits.
func field(ts *testscript.TestScript, _ bool, args []string) {
	var object any
	ts.Check(json.Unmarshal([]byte(ts.ReadFile("stdout")), &object))
	for ; len(args) > 0; args = args[2:] {
		value := object
		for name := range strings.SplitSeq(args[0], ".") {
			var found bool
			if value, found = value.(map[string]any)[name]; !found {
				ts.Fatalf("there is no field %s", args[0])
			}
		}
		text := fmt.Sprint(value)
		switch v := value.(type) {
		case nil:
			text = "null"
		case float64:
			text = strconv.FormatFloat(v, 'g', 10, 64)
		}
		if !regexp.MustCompile("^(" + args[1] + ")$").MatchString(text) {
			ts.Fatalf("%s is %s, want %s", args[0], text, args[1])
		}
	}
}

// replace FROM TO PATTERN TEXT copies a file, with each match replaced.
func replace(ts *testscript.TestScript, _ bool, args []string) {
	before := ts.ReadFile(args[0])
	after := regexp.MustCompile("(?m)"+args[2]).ReplaceAllString(before, args[3])
	if after == before {
		ts.Fatalf("%s does not change %s", args[2], args[0])
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(after), 0o600))
}
