package kernel

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestTileSumsAddInOrder(t *testing.T) {
	const lists = 3 * TileWidth
	random, y, pairs := rand.New(rand.NewPCG(1, 2)), new([TilePlaces]float64), new([TilePlaces][2]float64)
	for i := range y {
		y[i] = random.NormFloat64()
		pairs[i] = [2]float64{y[i], -y[i]}
	}
	for length := range 12 {
		tiles, want, opposite := make([][TileWidth]uint16, lists/TileWidth*length), make([]float64, lists+1), make([]float64, lists+1)
		for k := range lists {
			for e := range length {
				i := uint16(random.Uint32())
				tiles[k/TileWidth*length+e][k%TileWidth], want[k], opposite[k] = i, want[k]+y[i], opposite[k]-y[i]
			}
		}
		var got [6][lists + 1]float64 // the last element must stay zero
		SumTiles(got[0][:lists], y, tiles, length)
		sumTilesPortable(got[1][:lists], y, tiles, length)
		SumTilesPair(got[2][:lists], got[4][:lists], pairs, tiles, length)
		sumTilesPairPortable(got[3][:lists], got[5][:lists], pairs, tiles, length)
		for k, expected := range [][]float64{want, want, want, want, opposite, opposite} {
			if !slices.Equal(got[k][:], expected) {
				t.Errorf("result %d for length %d is %v, not %v", k, length, got[k], expected)
			}
		}
	}
}
