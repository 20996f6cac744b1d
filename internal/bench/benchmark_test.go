package bench

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"time"
)

const fakeVariable = "PARPLEX_FAKE_SOLVER"

// TestMain lets the test binary stand in for a solver.
func TestMain(m *testing.M) {
	if os.Getenv(fakeVariable) != "" {
		os.Exit(fakeSolver(os.Args[1], os.Args[2]))
	}
	os.Exit(m.Run())
}

// fakeSolver prints the model, which holds its own answer, after an action.
func fakeSolver(action, model string) (exitCode int) {
	switch action {
	case "hang":
		time.Sleep(time.Hour)
	case "crash":
		fmt.Fprintln(os.Stderr, "out of luck")
		return 7
	case "lie":
		fmt.Println(`{"status": "optimal", "objective": 2.0000001, "iterations": 1}`)
		return 0
	default:
		mib, _ := strconv.Atoi(action)
		occupy(mib)
	}
	text, err := os.ReadFile(model)
	if err != nil {
		return 1
	}
	fmt.Print(string(text))
	return 0
}

func occupy(mib int) { runtime.KeepAlive(bytes.Repeat([]byte{1}, mib<<20)) }

func fake(t *testing.T, name, action string, peer bool) Program {
	t.Setenv(fakeVariable, "1")
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	p := Parplex(name, self, nil)
	p.Peer, p.args = peer, func(model []string) []string { return []string{action, model[0]} }
	return p
}

func writeFile(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
		t.Fatal(err)
	}
	return path
}

// fakeBenchmark has a compressed model that the fakes solve, and one that none reads.
func fakeBenchmark(t *testing.T, programs ...Program) *Benchmark {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	fmt.Fprint(w, `{"status": "optimal", "objective": 2, "iterations": 41}`)
	if err := w.Close(); err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	writeFile(t, dir, "two.mps.gz", packed.String())
	models, err := ReadList(writeFile(t, dir, "list.tsv", "files\tstatus\tobjective\ntwo.mps.gz\toptimal\t2\nother.cor\toptimal\t1\n"))
	if err != nil {
		t.Fatal(err)
	}
	return &Benchmark{Models: models, Programs: programs, Runs: 2, TimeLimit: time.Minute}
}

func TestRunChecksAnswers(t *testing.T) {
	for _, c := range []struct {
		own, peer string
		err       error
		want      []string
	}{
		{"0", "0", nil, []string{"| two ", " 41 |", "own / peer", "1.000 (1)", "median of 2 runs", "for their format: 1"}},
		{"0", "lie", nil, []string{"41.000 (1)"}}, // within a peer's accuracy
		{"lie", "0", ErrParplex, []string{"WRONG", "- own on two: the objective is 2.0000001, want 2"}},
		{"0", "crash", ErrPeer, []string{"FAILED", "- peer on two: no verdict; exit code 7: out of luck"}},
		{"crash", "crash", ErrParplex, []string{"- own on two", "- peer on two"}},
	} {
		var out strings.Builder
		err := fakeBenchmark(t, fake(t, "own", c.own, false), fake(t, "peer", c.peer, true)).Run(t.Context(), &out)
		if !errors.Is(err, c.err) {
			t.Errorf("%s against %s: error %v, want %v", c.own, c.peer, err, c.err)
		}
		for _, want := range c.want {
			if !strings.Contains(out.String(), want) {
				t.Errorf("%s against %s: no %q in\n%s", c.own, c.peer, want, &out)
			}
		}
	}
}

func TestTimeOutCountsAsTheLimit(t *testing.T) {
	b := fakeBenchmark(t, fake(t, "own", "hang", false), fake(t, "peer", "hang", true))
	b.TimeLimit = 200 * time.Millisecond
	var out strings.Builder
	if err := b.Run(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	if !strings.Contains(out.String(), ">0.200 |        - |        - |") {
		t.Errorf("the time-out is not marked, or has iterations:\n%s", &out)
	}
}

func TestCancellationIsNoResult(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	err := fakeBenchmark(t, fake(t, "own", "hang", false)).Run(ctx, &strings.Builder{})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("error %v, want cancellation", err)
	}
}

func TestPeakMemoryIsTheChildsOwn(t *testing.T) {
	if runtime.GOOS != "linux" && runtime.GOOS != "darwin" {
		t.Skip("peak memory is measured on Linux and macOS")
	}
	const parentMiB, childMiB = 200, 60
	occupy(parentMiB)
	b := fakeBenchmark(t, fake(t, "own", strconv.Itoa(childMiB), false))
	r, err := b.runModel(t.Context(), b.Models[0], nil)
	if err != nil {
		t.Fatal(err)
	}
	if m := r.typical(0); m.inherited || m.mib < childMiB || m.mib >= parentMiB {
		t.Errorf("a child of %d MiB under a parent that had %d: %+v", childMiB, parentMiB, m)
	}
}

func TestRivalsAreCutOffOnceTheyHaveLost(t *testing.T) {
	b := fakeBenchmark(t, fake(t, "own", "0", false), fake(t, "rival", "hang", false))
	b.Contests, b.CutOff, b.RepeatFor = []Contest{{"own", []string{"rival"}}}, 1.5, time.Nanosecond
	b.Save = filepath.Join(t.TempDir(), "runs.csv")
	var live, again strings.Builder
	if err := errors.Join(b.Run(t.Context(), &live), b.Show(&again, []string{b.Save})); err != nil {
		t.Fatal(err)
	}
	for _, want := range []string{again.String(), ">1.500 (1)", "on 1 of 1 models", "one run each"} {
		if !strings.Contains(live.String(), want) {
			t.Errorf("no %q in\n%s", want, &live)
		}
	}

	// Program 2 has lost to 1 at 1.5 s, but may still beat 0.
	r, contests := once("", done(4), done(1)), []comparison{{0, []int{2}}, {1, []int{0, 2, 3}}}
	for program, want := range map[int]time.Duration{0: b.TimeLimit, 2: 6 * time.Second, 3: 1500 * time.Millisecond, 4: b.TimeLimit} {
		if got := b.limit(r, program, contests); got != want {
			t.Errorf("program %d gets %v, want %v", program, got, want)
		}
	}
}
