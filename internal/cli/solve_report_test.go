package cli

import (
	"strings"
	"testing"

	"github.com/parplex/parplex"
)

func TestSummaryTellsOfASerialTakeOver(t *testing.T) {
	r := solveReport{Method: parplex.MethodAsync, Threads: 2, Iterations: 90, Counters: map[string]int64{"stale_candidates": 7}, SerialIterations: 4, SerialReason: "it stalled"}
	var summary table
	r.addWork(&summary)
	for _, want := range []string{"90 (async, 2 threads)\n", "stale candidates: 7\n", "Serial finish 4 of the iterations (it stalled)\n"} {
		if !strings.Contains(string(summary.text), want) {
			t.Errorf("%q is not in\n%s", want, summary.text)
		}
	}
}
