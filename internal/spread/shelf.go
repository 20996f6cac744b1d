package spread

import (
	"cmp"
	"encoding/binary"
	"math"
	"slices"
	"sort"
	"sync"

	"github.com/parplex/parplex/internal/wide"
)

// shelf is the wide.Shelf that ships columns, and reads them back from the spool.
type shelf struct {
	shipment  *Shipment
	records   records
	stretches []stretch

	// The stretch that is being filled.
	first, count, size int
	buckets            []bucket

	lock    sync.Mutex
	recent  []shelved // the latest first
	failure error
}

type bucket struct {
	data []byte
	next int // the column after its last
}

type shelved struct {
	stretch int
	columns *wide.Store
}

func (s *Shipment) newShelf(rows int) *shelf {
	shelf := &shelf{shipment: s, records: records{rows: rows}, buckets: make([]bucket, s.buckets)}
	for b := range shelf.buckets {
		shelf.buckets[b].data = newMessage().Bytes
	}
	return shelf
}

// Add implements wide.Shelf.
func (s *shelf) Add(cost float64, rows []int32, values []float64) {
	b := &s.buckets[partOf(wide.Signature(rows, values), len(s.buckets))]
	before := len(b.data)
	b.data = s.records.append(binary.AppendUvarint(b.data, uint64(s.count-b.next)), cost, rows, values)
	s.count++
	b.next, s.size = s.count, s.size+len(b.data)-before
	if s.count == maxStretch || s.size >= s.shipment.stretchBytes {
		s.endStretch()
	}
}

func (s *shelf) endStretch() {
	ended, version := stretch{first: s.first, count: s.count}, newMessage().Bytes
	for b, full := range s.buckets {
		ended.buckets = append(ended.buckets, s.shipment.ship(full.data))
		s.buckets[b] = bucket{data: append(full.data[:0], version...)}
	}
	s.stretches = append(s.stretches, ended)
	s.first, s.count, s.size = s.first+s.count, 0, 0
}

// Finish implements wide.Shelf.
func (s *shelf) Finish() {
	if s.count > 0 {
		s.endStretch()
	}
	s.buckets = nil
}

// keptStretches lets a few readers walk along the shelf at once.
const keptStretches = 3

// Stretch implements wide.Shelf.
func (s *shelf) Stretch(j int) (first int, columns *wide.Store) {
	n := sort.Search(len(s.stretches), func(n int) bool { return s.stretches[n].first > j }) - 1
	s.lock.Lock()
	defer s.lock.Unlock()
	if k := slices.IndexFunc(s.recent, func(kept shelved) bool { return kept.stretch == n }); k >= 0 {
		return s.stretches[n].first, s.recent[k].columns
	}
	builder, u := wide.NewBuilder(s.records.rows), unpacker{records: records{rows: s.records.rows}, fetch: s.shipment.spool.fetch}
	err := u.unpack(s.stretches[n].buckets, s.stretches[n].count, func(int) bool { return true },
		func(_ int, c *wide.Column) { builder.Add(c.Cost, 0, math.Inf(1), c.Rows, c.Values) })
	if err != nil {
		s.failure = cmp.Or(s.failure, err)
		for builder.Cols() < s.stretches[n].count {
			entries := min(s.records.rows, 1)
			builder.Add(math.NaN(), 0, math.Inf(1), []int32{0}[:entries], []float64{math.NaN()}[:entries])
		}
	}
	s.recent = append([]shelved{{n, builder.Finish()}}, s.recent[:min(len(s.recent), keptStretches-1)]...)
	return s.stretches[n].first, s.recent[0].columns
}

// Err implements wide.Shelf.
func (s *shelf) Err() error {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.failure
}
