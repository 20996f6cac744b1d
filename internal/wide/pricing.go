package wide

import (
	"iter"
	"math"

	"github.com/parplex/parplex/internal/kernel"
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

// sieve is the scratch of a pass.
type sieve struct {
	products [2]Scratch
	hits     [MaxBlock]int32
}

// below returns the places of the columns whose slack is under the cutoff, given
// their costs and their products with the duals. It turns each product into minus the slack.
func (s *sieve) below(b *Block, cost, products []float64, cutoff float64) []int32 {
	kernel.Axpy(products, cost[:len(products)], -1)
	if !b.isPlain() {
		for k, v := range products {
			products[k] = -Slack(-v, b.lower.at(k), b.upper.at(k))
		}
	}
	return s.hits[:kernel.Above(s.hits[:], products, -cutoff)]
}

// Below is the pricing pass. It visits the columns whose slack under the duals
// y is less than the cutoff, with that slack as their score.
func (s *Shard) Below(y []float64, cutoff float64) iter.Seq[Pick] {
	return func(yield func(Pick) bool) { s.below(y, &cutoff, yield) }
}

// below is Below with a cutoff that yield may lower for the blocks to come.
func (s *Shard) below(y []float64, cutoff *float64, yield func(Pick) bool) {
	var scratch sieve
	for n := range s.Blocks {
		b := &s.Blocks[n]
		violation := b.Products(&scratch.products[0], y)
		for _, k := range scratch.below(b, b.cost, violation, *cutoff) {
			if !yield(Pick{b, int(k), -violation[k]}) {
				return
			}
		}
	}
}

// Lowest offers to best the columns that are not fixed, by their slack under y.
func (s *Shard) Lowest(best *Selection, y []float64) {
	cutoff := best.cutoff()
	s.below(y, &cutoff, func(p Pick) bool {
		best.Offer(p)
		cutoff = best.cutoff()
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
	var scratch sieve
	for n := range s.Blocks {
		b := &s.Blocks[n]
		violation, centre := b.ProductPairs(&scratch.products, pairs)
		cost := b.cost
		if isRay {
			cost = noCosts[:]
		}
		for _, hit := range scratch.below(b, cost, violation, -tolerance) {
			k := int(hit)
			room := Slack(b.cost[k]-centre[k], b.lower.at(k), b.upper.at(k))
			best.Offer(Pick{b, k, (max(room, 0) + stepFloor) / violation[k]})
		}
	}
}

// noCosts stands for the costs when a ray is priced.
var noCosts Scratch
