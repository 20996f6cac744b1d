package kernel

// A tile holds the 16-bit indices of TileWidth lists of one length, interleaved:
// element e of the tile has entry e of each list. Every level adds a list's terms
// in order, so all give the same bits.
const (
	// TileWidth is the number of lists in a tile.
	TileWidth = 8
	// TilePlaces is the number of places that an index can name. A table of that
	// size needs no check of the indices.
	TilePlaces = 1 << 16
)

// SumTiles sets each of the sums, whose number is a multiple of TileWidth, to the
// sum of y over the indices of its list. The lists have the given length.
func SumTiles(sums []float64, y *[TilePlaces]float64, tiles [][TileWidth]uint16, length int) {
	need(len(sums)/TileWidth*length, len(tiles))
	if active == portable || length <= 0 {
		sumTilesPortable(sums, y, tiles, length)
	} else {
		sumTilesAVX2(sums, y[:], tiles, length)
	}
}

func sumTilesPortable(sums []float64, y *[TilePlaces]float64, tiles [][TileWidth]uint16, length int) {
	for ; len(sums) >= TileWidth; sums, tiles = sums[TileWidth:], tiles[length:] {
		var s0, s1, s2, s3, s4, s5, s6, s7 float64
		tile := tiles[:length]
		for e := range tile {
			i := &tile[e]
			s0, s1, s2, s3 = s0+y[i[0]], s1+y[i[1]], s2+y[i[2]], s3+y[i[3]]
			s4, s5, s6, s7 = s4+y[i[4]], s5+y[i[5]], s6+y[i[6]], s7+y[i[7]]
		}
		sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7] = s0, s1, s2, s3, s4, s5, s6, s7
	}
}

// SumTilesPair is SumTiles for two vectors side by side.
func SumTilesPair(first, second []float64, y *[TilePlaces][2]float64, tiles [][TileWidth]uint16, length int) {
	need(len(first), len(second))
	need(len(first)/TileWidth*length, len(tiles))
	if active == portable || length <= 0 {
		sumTilesPairPortable(first, second, y, tiles, length)
	} else {
		sumTilesPairAVX2(first, second, y[:], tiles, length)
	}
}

// sumTilesPairPortable takes half a tile at a time, for want of registers.
func sumTilesPairPortable(first, second []float64, y *[TilePlaces][2]float64, tiles [][TileWidth]uint16, length int) {
	const half = TileWidth / 2
	for k := 0; k < len(first)/TileWidth*TileWidth; k += half {
		var s0, s1, s2, s3, t0, t1, t2, t3 float64
		tile := tiles[k/TileWidth*length:][:length]
		for e := range tile {
			i := (*[half]uint16)(tile[e][k&half:])
			s0, s1, s2, s3 = s0+y[i[0]][0], s1+y[i[1]][0], s2+y[i[2]][0], s3+y[i[3]][0]
			t0, t1, t2, t3 = t0+y[i[0]][1], t1+y[i[1]][1], t2+y[i[2]][1], t3+y[i[3]][1]
		}
		s, t := first[k:k+half], second[k:k+half]
		s[0], s[1], s[2], s[3], t[0], t[1], t[2], t[3] = s0, s1, s2, s3, t0, t1, t2, t3
	}
}
