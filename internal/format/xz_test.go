package format_test

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/ulikunitz/xz"
)

func packXZ(t *testing.T, config xz.WriterConfig, text string) []byte {
	var packed bytes.Buffer
	config.DictCap = 1 << 16
	w := must(config.NewWriter(&packed))(t)
	must(w.Write([]byte(text)))(t)
	check(t, w.Close())
	return packed.Bytes()
}

func TestXZOfManyBlocksAndStreams(t *testing.T) {
	noise := make([]byte, 5000) // which is stored in chunks that are not packed
	random := rand.New(rand.NewPCG(1, 2))
	for k := range noise {
		noise[k] = byte(14 + random.IntN(242))
	}
	for _, config := range []xz.WriterConfig{{BlockSize: 1000}, {CheckSum: xz.SHA256}, {CheckSum: xz.CRC32}, {NoCheckSum: true}} {
		archive := string(packXZ(t, config, "\\ a\n\\"+string(noise)+"\nmin x st\n")) + strings.Repeat("\x00", 8) + string(packXZ(t, config, "r: x >= 1 end"))
		if got := describe(mustRead(t, archive)); got != "min 1*x; r: 1*x in 1..inf" {
			t.Errorf("read %s", got)
		}
	}
}

func TestXZDictionaryIsCapped(t *testing.T) {
	const headerAt, dictionaryAt, checksumAt, fourGiB = 12, 16, 20, 40
	greedy := packXZ(t, xz.WriterConfig{}, "end")
	greedy[dictionaryAt] = fourGiB
	binary.LittleEndian.PutUint32(greedy[checksumAt:], crc32.ChecksumIEEE(greedy[headerAt:checksumAt]))
	for _, before := range [][]byte{nil, packXZ(t, xz.WriterConfig{}, "min x st x >= 1\n")} {
		_, _, err := read(string(before) + string(greedy))
		wantError(t, err, "dictionary of 4095 MiB")
	}
}
