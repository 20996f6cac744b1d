package mps

import (
	"bytes"
	"math"

	"github.com/parplex/parplex/internal/format/scan"
)

// columnBlock reads a block of the COLUMNS. It parses the plain records, which
// mean the same wherever they stand: a name and one or two pairs of a known row
// and a finite value. Every other line is left to reader.line, in its turn, so
// that all messages come from there.
type columnBlock struct {
	r     *reader
	err   *error
	table *scan.Table // of the rows
	idle  bool        // no record is plain

	text      []byte
	rows      []int32
	values    []float64
	runs      []run
	stretches []stretch
}

// run is the records under one name: its place in the text, and their last entry.
type run struct{ nameFrom, nameTo, entriesTo int32 }

// stretch is the plain records before another line, or before the block's end.
type stretch struct{ lines, textTo, runsTo int }

// readColumnBlocks reads on to the end of the COLUMNS.
func (r *reader) readColumnBlocks() (err error) {
	idle := r.byPosition || r.ledger != nil || r.rowTable.Find([]byte(markerWord)) >= 0
	r.s.ReadBlocks(r.threads, func() scan.BlockReader { return &columnBlock{r: r, err: &err, table: r.rowTable, idle: idle} })
	return err
}

// Prepare parses the plain records.
func (b *columnBlock) Prepare(text []byte) {
	if b.rows == nil {
		const usualEntrySize, usualRunLength = 20, 4
		room := len(text) / usualEntrySize
		b.rows, b.values, b.runs = make([]int32, 0, room), make([]float64, 0, room), make([]run, 0, room/usualRunLength)
	}
	b.text, b.rows, b.values, b.runs, b.stretches = text, b.rows[:0], b.values[:0], b.runs[:0], b.stretches[:0]
	for at := 0; at < len(text) && !b.idle; at += bytes.IndexByte(text[at:], '\n') + 1 {
		var lines int
		lines, at = b.parseStretch(at)
		b.stretches = append(b.stretches, stretch{lines, at, len(b.runs)})
		if at == len(text) || !scan.IsBlank(text[at]) && IsHeader(text[at:scan.EndOfWord(text, at)]) {
			return
		}
	}
}

// parseStretch returns the number of plain records from an offset on, and their end.
func (b *columnBlock) parseStretch(at int) (lines, end int) {
	text := b.text
	var opening, name []byte // of the last record: all before its first row, and the name in that
	for ; at < len(text); lines++ {
		rowAt, next := at+len(opening), run{}
		if len(opening) == 0 || !bytes.HasPrefix(text[at:], opening) || text[rowAt] <= ' ' {
			from := scan.SkipBlanks(text, at)
			to := scan.EndOfWord(text, from)
			rowAt = scan.SkipBlanks(text, to)
			if from == to || text[at] == '*' {
				break
			}
			if opening = text[at:rowAt]; !bytes.Equal(name, text[from:to]) {
				name, next = text[from:to], run{nameFrom: int32(from), nameTo: int32(to)}
			}
		}
		if len(name) > scan.MaxName || mayBePositioned(text[at:], len(opening)) {
			break
		}
		lineEnd, plain := b.parseEntries(rowAt)
		if !plain {
			break
		}
		if next.nameTo > 0 {
			b.runs = append(b.runs, next)
		}
		b.runs[len(b.runs)-1].entriesTo, at = int32(len(b.rows)), lineEnd+1
	}
	return lines, at
}

// parseEntries adds the entries of a record, if it is plain, and returns its end.
func (b *columnBlock) parseEntries(at int) (end int, plain bool) {
	text, before := b.text, len(b.rows)
	for range 2 {
		row, to := b.table.FindAt(text, at)
		value, ok := 1.0, true
		if at = scan.SkipBlanks(text, to); text[at] == '1' && text[at+1] == '\n' {
			to = at + 1
		} else {
			value, to, ok = scan.NumberAt(text, at)
		}
		if row < 0 || !ok || math.Abs(value) > math.MaxFloat64 {
			break
		}
		b.rows = append(b.rows, int32(row))
		b.values = append(b.values, value)
		if text[to] == '\n' {
			return to, true
		}
		if at = scan.SkipBlanks(text, to); text[at] == '\n' {
			return at, true
		}
	}
	b.rows, b.values = b.rows[:before], b.values[:before]
	return 0, false
}

// Take adds the block to the model.
func (b *columnBlock) Take() (more bool) {
	*b.err = b.take()
	return *b.err == nil && b.r.section == inColumns
}

func (b *columnBlock) take() (err error) {
	r, stretches := b.r, b.stretches
	for runsFrom := 0; err == nil && r.section == inColumns; {
		if len(stretches) > 0 && !r.byPosition {
			next := stretches[0]
			r.s.Skip(next.lines, next.textTo)
			if err := b.addRuns(runsFrom, next.runsTo); err != nil {
				return err
			}
			r.s.Skip(0, next.textTo)
			stretches, runsFrom = stretches[1:], next.runsTo
		}
		if !r.s.Next() {
			return r.spillColumns()
		}
		err = r.line()
	}
	return err
}

func (b *columnBlock) addRuns(from, to int) error {
	if from == to {
		return nil
	}
	r, a := b.r, &b.r.model.A
	first, last := int32(0), b.runs[to-1].entriesTo
	if from > 0 {
		first = b.runs[from-1].entriesTo
	}
	if err := r.entryGrowth().ReserveEntries(a, int(last-first)); err != nil {
		return err
	}
	shift := int32(len(a.Index)) - first
	a.Index, a.Value = append(a.Index, b.rows[first:last]...), append(a.Value, b.values[first:last]...)
	for k, next := range b.runs[from:to] {
		if name := b.text[next.nameFrom:next.nameTo]; k > 0 || !bytes.Equal(name, r.lastName) {
			r.s.Skip(0, int(next.nameFrom)) // the lists foresee their lengths from this offset
			if err := r.beginColumn(name); err != nil {
				return err
			}
		}
		a.Start[a.Cols] = shift + next.entriesTo
	}
	return nil
}
