package wide

import (
	"cmp"
	"math"
	"slices"
)

// Random offers to best the columns that are not fixed, with random scores.
func (s *Shard) Random(best *Selection, seed uint64) {
	cutoff := best.cutoff()
	for n := range s.Blocks {
		b := &s.Blocks[n]
		for k := range b.Len() {
			if chance := Chance(b.Index(k), seed); chance < cutoff && b.lower.at(k) != b.upper.at(k) {
				best.Offer(Pick{b, k, chance})
				cutoff = best.cutoff()
			}
		}
	}
}

// sampleRank is the rank looked up in a sample. The count below the threshold
// then has a relative error of about 1/√sampleRank.
const sampleRank = 32

// Threshold returns a slack under the duals y that about count columns are
// below, or +Inf if the sample is empty. The r-th least of s random slacks
// has r·(n+1)/(s+1) of all n below it on average (Klabjan 1999), so it takes
// only a sample of sampleRank·n/count columns.
func (s *Shard) Threshold(y []float64, count int, seed uint64) float64 {
	stride := max(1, count/sampleRank)
	rank := max(1, count/stride)
	var best Selection
	best.Reset(rank, nil)
	var c Column
	k := 0
	for n := range s.Blocks {
		b := &s.Blocks[n]
		for ; k < b.Len(); k += 1 + int(Chance(b.Index(k), seed)*float64(2*stride-1)) {
			b.Column(k, &c)
			if c.Lower != c.Upper {
				best.Offer(Pick{b, k, c.Slack(y)})
			}
		}
		k -= b.Len()
	}
	picks := best.Best()
	if len(picks) == 0 {
		return math.Inf(1)
	}
	return slices.MaxFunc(picks, func(p, q Pick) int { return cmp.Compare(p.Score, q.Score) }).Score
}
