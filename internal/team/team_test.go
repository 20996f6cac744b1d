package team

import (
	"runtime"
	"testing"
	"time"

	"github.com/parplex/parplex/internal/trace"
)

func TestEachTaskRunsOncePerStart(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	const rounds = 3000
	for _, threads := range []int{1, 2, 4, 9} {
		team, counts, tasks := New(threads, nil), make([]int, 7), make([]Task, 7)
		for k := range tasks {
			tasks[k].Run = func() int64 { counts[k]++; return 0 }
		}
		for round := 1; round <= rounds; round++ {
			if round%1000 == 0 {
				time.Sleep(5 * spinTime) // the helpers park
			}
			team.RunAll(tasks)
			for k, count := range counts {
				if count != round {
					t.Fatalf("%d threads: task %d ran %d times in %d rounds", threads, k, count, round)
				}
			}
		}
		team.Close()
	}
}

func TestIdleHelperParksAndWakes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	team, ran := New(2, nil), make(chan struct{})
	defer team.Close()
	for !team.helpers[0].parked.Load() {
		time.Sleep(spinTime)
	}
	task := Task{Run: func() int64 { close(ran); return 0 }}
	team.Start(&task, 1)
	select { // only the helper can run it, as the owner has not waited
	case <-ran:
	case <-time.After(time.Minute):
		t.Error("the helper did not wake")
	}
	team.Wait(&task)
}

func TestTraceHasTheForkAndTheJoin(t *testing.T) {
	recorder := trace.New()
	team, task := New(1, recorder), Task{Name: "task", Run: func() int64 { return 42 }}
	team.Start(&task, 1)
	team.Wait(&task)
	team.Close()
	spans := recorder.Spans()
	if len(spans) != 4 || spans[1].Work != 42 || !spans[1].Forked || spans[1].After[0] != 0 || spans[3].After != [2]trace.ID{2, 1} {
		t.Fatalf("got %+v", spans)
	}
}

func TestCrowdingBacksOffAndReturns(t *testing.T) {
	var c Crowding
	now := window
	c.lose(window / 10)
	if c.look(now); c.aloneUntil != 0 {
		t.Fatal("a small loss counted as crowding")
	}
	for _, want := range []time.Duration{minAlone, 4 * minAlone, maxAlone, maxAlone} {
		now += window
		c.lose(window / 2)
		if c.look(now); c.aloneUntil != now+want {
			t.Fatalf("alone for %v, want %v", c.aloneUntil-now, want)
		}
		now += want
		if c.look(now); c.aloneUntil != 0 {
			t.Fatal("the team did not try its helpers again")
		}
	}
}

// BenchmarkForkJoin is the round trip of an empty task that a helper runs.
func BenchmarkForkJoin(b *testing.B) {
	team, task := New(2, nil), Task{Run: func() int64 { return 0 }}
	defer team.Close()
	for b.Loop() {
		team.Start(&task, 1)
		for task.helper != nil && task.state.Load() == queued {
			continue
		}
		team.Wait(&task)
	}
}
