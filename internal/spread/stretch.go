package spread

import (
	"encoding/binary"
	"math/bits"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/wide"
)

// A stretch is some consecutive columns, or scenarios. Its columns go into buckets
// by the signature of their entries, and each bucket is a piece: the version, and
// for each column the gap since the last one, as a varint, and its record.
//
// So a rank can fetch a range of the columns, or a range of the signatures, and
// little else. The latter brings duplicates together, where they can be found.

// maxStretch is the most columns or scenarios in a stretch.
const maxStretch = 1 << 18

// stretch is what an order says of a stretch.
type stretch struct {
	first, count int
	buckets      []piece // one, for scenarios
	bounds       piece   // for columns
}

// partOf returns which of so many equal ranges a signature falls into.
func partOf(signature uint64, parts int) int {
	part, _ := bits.Mul64(signature, uint64(parts))
	return int(part)
}

// unpacker reads the columns of stretches.
type unpacker struct {
	records
	fetch  fetcher
	pieces [][]byte
	places []recordPlace // by column of the stretch
}

// recordPlace is where a record begins. No record begins at 0.
type recordPlace struct{ piece, offset int }

// unpack visits in rising order the columns of some buckets of a stretch, without
// their bounds. It passes over those that are not wanted.
func (u *unpacker) unpack(buckets []piece, count int, wanted func(k int) bool, visit func(k int, c *wide.Column)) error {
	u.pieces, u.places = u.pieces[:0], append(u.places[:0], make([]recordPlace, count)...)
	defer func() { clear(u.pieces) }()
	for _, bucket := range buckets {
		data, err := u.fetch(bucket)
		if err != nil {
			return err
		}
		if err := readMessage(aPiece, data, u.locateRecords); err != nil {
			return err
		}
	}
	for k, place := range u.places {
		if place.offset == 0 || !wanted(k) {
			continue
		}
		r, _, _ := u.cut(u.pieces[place.piece][place.offset:])
		c := u.open(&r)
		if c == nil {
			return refuse("%s is malformed", aPiece)
		}
		visit(k, c)
	}
	return nil
}

func (u *unpacker) locateRecords(r *comm.Reader) {
	data := r.Rest()
	for rest, k := data, uint64(0); len(rest) > 0; k++ {
		gap, size := binary.Uvarint(rest)
		if size <= 0 || gap >= uint64(len(u.places))-k || u.places[k+gap].offset != 0 {
			r.Require(false)
			return
		}
		k += gap
		u.places[k] = recordPlace{len(u.pieces), len(data) - len(rest) + size}
		var ok bool
		_, rest, ok = u.cut(rest[size:])
		r.Require(ok)
	}
	u.pieces = append(u.pieces, data)
}
