package spread

import (
	"hash/crc32"
	"math"
	"strconv"

	"github.com/parplex/parplex/internal/comm"
)

// aPiece is what errors call one.
const aPiece = "a piece of the model"

// piece is what an order says of a part of the model that travels as one message.
type piece struct {
	number   int
	checksum uint32
}

func (p piece) name() string { return strconv.Itoa(p.number) }

func checksum(data []byte) uint32 { return crc32.Checksum(data, crc32.MakeTable(crc32.Castagnoli)) }

func (p piece) write(w *comm.Writer) {
	w.Int(p.number)
	w.Int64(int64(p.checksum))
}

func readPiece(r *comm.Reader) piece { return piece{r.Below(math.MaxInt32), uint32(r.Int64())} }

// fetcher returns the bytes of a piece.
type fetcher func(piece) ([]byte, error)

// read lets a function take all of a piece.
func (fetch fetcher) read(p piece, read func(*comm.Reader)) error {
	data, err := fetch(p)
	if err != nil {
		return err
	}
	return readMessage(aPiece, data, read)
}
