package wide

import (
	"iter"
	"math"
)

// isPlain reports whether each column's slack is its reduced cost.
func (b *Block) isPlain() bool {
	return b.HasUniformBounds() && b.lower.all < b.upper.all && !math.IsInf(b.lower.all, 0)
}

// Pick is a column that a pass has found, with a score: the lower the better.
type Pick struct {
	Block *Block
	K     int // its place in the block
	Score float64
}

// Index returns the column's index in the Store.
func (p Pick) Index() int { return p.Block.Index(p.K) }

// noCosts stands for the costs when a ray is priced.
var noCosts Scratch

// below yields the columns whose slack is under the cutoff, which yield may
// lower, given their costs and their products with the duals.
func (b *Block) below(cost, products []float64, cutoff *float64, yield func(Pick) bool) bool {
	cost = cost[:len(products)]
	if !b.isPlain() {
		for k, v := range products {
			if slack := Slack(cost[k]-v, b.lower.at(k), b.upper.at(k)); slack < *cutoff && !yield(Pick{b, k, slack}) {
				return false
			}
		}
		return true
	}
	for k := nextBelow(cost, products, 0, *cutoff); k < len(cost); k = nextBelow(cost, products, k+1, *cutoff) {
		if !yield(Pick{b, k, cost[k] - products[k]}) {
			return false
		}
	}
	return true
}

// nextBelow returns the first place from k on at which cost - products is under
// the cutoff, or the length. On its own, its loop keeps to registers.
//
//go:noinline
func nextBelow(cost, products []float64, k int, cutoff float64) int {
	products = products[:len(cost)]
	for ; uint(k) < uint(len(cost)); k++ {
		if cost[k]-products[k] < cutoff {
			break
		}
	}
	return k
}

// Below is the pricing pass. It visits the columns whose slack under the duals
// y is less than the cutoff, with that slack as their score.
func (s *Shard) Below(y []float64, cutoff float64) iter.Seq[Pick] {
	return func(yield func(Pick) bool) { s.below(y, &cutoff, yield) }
}

func (s *Shard) below(y []float64, cutoff *float64, yield func(Pick) bool) {
	var scratch Scratch
	for k := range s.Blocks {
		if b := &s.Blocks[k]; !b.below(b.cost, b.Products(&scratch, y), cutoff, yield) {
			return
		}
	}
}

// Lowest offers to best the columns whose slack under y is less than the cutoff.
func (s *Shard) Lowest(best *Selection, y []float64, cutoff float64) {
	s.below(y, &cutoff, func(p Pick) bool {
		best.Offer(p)
		cutoff = min(cutoff, best.cutoff())
		return true
	})
}

// stepFloor ranks the columns that allow no step at all by their violation.
const stepFloor = 1e-9

// Blocking offers to best the columns that a trial dual vector violates by more
// than the tolerance. The pairs hold the trial, and then a centre that is about
// feasible. A column's score is its slack at the centre over its violation, so
// the best are met first on the way from the centre to the trial. If the trial
// is a ray, the costs take no part in the violation.
func (s *Shard) Blocking(best *Selection, pairs [][2]float64, isRay bool, tolerance float64) {
	var scratch [2]Scratch
	cutoff := -tolerance
	for k := range s.Blocks {
		b := &s.Blocks[k]
		trial, centre := b.ProductPairs(&scratch, pairs)
		cost := b.cost
		if isRay {
			cost = noCosts[:]
		}
		b.below(cost, trial, &cutoff, func(p Pick) bool {
			room := Slack(b.cost[p.K]-centre[p.K], b.lower.at(p.K), b.upper.at(p.K))
			p.Score = (max(room, 0) + stepFloor) / -p.Score
			best.Offer(p)
			return true
		})
	}
}
