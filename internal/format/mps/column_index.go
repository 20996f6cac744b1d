package mps

import (
	"bytes"
	"sort"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

// columnIndex finds columns by name. Programs mostly number their columns, so
// that the names ascend and none can repeat. Such a list is searched as it is,
// which spares a table as large as the bounds and costs together.
type columnIndex struct {
	names *lp.Names
	count int         // of the names, if a numbering spells them
	table *scan.Table // nil while the names ascend
	last  int         // the latest column found, since bounds tend to come in order
}

// indexColumns also reports whether any name is repeated.
func indexColumns(names *lp.Names, count int) (c *columnIndex, repeats bool) {
	c = &columnIndex{names: names, count: count}
	for j := 1; j < names.Len() && c.table == nil; j++ {
		if scan.CompareNames(names.Bytes(j-1), names.Bytes(j)) >= 0 {
			c.table, repeats = scan.Index(names)
		}
	}
	return c, repeats
}

// find returns the index of a column, or -1.
func (c *columnIndex) find(name []byte) int {
	j := c.last + 1
	switch {
	case len(name) == 0:
		return -1
	case c.names.Numbering != nil:
		return c.names.Numbering.Find(name, c.count)
	case bytes.Equal(name, c.names.Bytes(j)):
	case c.table != nil:
		j = c.table.Find(name)
	default:
		j = c.search(name)
	}
	c.last = max(j, 0)
	return j
}

// search gallops forward from the last column found, and then bisects.
func (c *columnIndex) search(name []byte) int {
	from, to := 0, c.names.Len()
	if scan.CompareNames(c.names.Bytes(c.last), name) <= 0 {
		step := 1
		for from = c.last; step < to-from && scan.CompareNames(c.names.Bytes(from+step), name) <= 0; step *= 2 {
			from += step
		}
		to = from + min(step, to-from)
	}
	k, found := sort.Find(to-from, func(k int) int { return scan.CompareNames(name, c.names.Bytes(from+k)) })
	if !found {
		return -1
	}
	return from + k
}

// addLast enters the name that was last appended to the list.
func (c *columnIndex) addLast() {
	if c.table == nil {
		c.table, _ = scan.Index(c.names)
	}
	c.table.Add(c.names.Len() - 1)
}
