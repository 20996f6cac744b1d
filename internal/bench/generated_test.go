package bench

import (
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/lp"
)

func TestGeneratedAnswersMustAgree(t *testing.T) {
	b := Benchmark{Programs: []Program{{Name: "first"}, {Name: "second"}, {Name: "peer", Peer: true}}}
	optimum := func(objective float64) measurement {
		return measurement{outcome: finished, answer: answer{status: lp.Optimal, objective: objective}}
	}
	for name, c := range map[string]struct {
		runs []measurement
		want []outcome
	}{
		"a peer is the judge":       {[]measurement{optimum(2.1), optimum(2 + 1e-7), optimum(2)}, []outcome{wrong, finished, finished}},
		"or else the first variant": {[]measurement{optimum(2), optimum(2 + 1e-7), {outcome: timedOut}}, []outcome{finished, wrong, timedOut}},
	} {
		runs := slices.Collect(slices.Chunk(c.runs, 1))
		b.requireAgreement(runs)
		if got := []outcome{runs[0][0].outcome, runs[1][0].outcome, runs[2][0].outcome}; !slices.Equal(got, c.want) {
			t.Errorf("%s: outcomes %v, want %v", name, got, c.want)
		}
	}
}
