package smps

import (
	"bytes"
	"slices"

	"github.com/parplex/parplex/internal/format/mps"
	"github.com/parplex/parplex/internal/format/scan"
)

// core is the core file, cut into periods by the time file. Period 0 is the first stage.
type core struct {
	*mps.Core
	rowTable, colTable *scan.Table
	// spacedNames has the names that hold a blank, as the fixed layout allows.
	spacedNames map[string]bool

	periods    []string
	rows, cols partition
}

// partition sorts the rows, or the columns, into periods.
type partition struct {
	period []int32
	// members lists those of each period, and rank is the place of each in its list.
	members [][]int32
	rank    []int32
}

// newCore indexes the names, for the lines of the stoch file.
func newCore(model *mps.Core, stoch *scan.Scanner) *core {
	c := &core{Core: model, spacedNames: map[string]bool{}}
	c.rowTable, _ = stoch.Index(&model.RowNames)
	c.colTable, _ = stoch.Index(&model.ColNames)
	note := func(name []byte) {
		if bytes.IndexByte(name, ' ') >= 0 {
			c.spacedNames[string(name)] = true
		}
	}
	for i := range model.Rows() {
		note(model.RowNames.Bytes(i))
	}
	for j := range model.Cols() {
		note(model.ColNames.Bytes(j))
	}
	for name := range model.FreeRows {
		note([]byte(name))
	}
	note(model.RHSSet)
	note(model.RangeSet)
	return c
}

// findPeriod returns the period of a name, or -1.
func (c *core) findPeriod(name []byte) int {
	return slices.IndexFunc(c.periods, func(period string) bool { return period == string(name) })
}

func (c *core) quotePeriod(t int32) string { return scan.Quote([]byte(c.periods[t])) }
func (c *core) quoteRow(i int32) string    { return scan.Quote(c.RowNames.Bytes(int(i))) }
func (c *core) quoteCol(j int32) string    { return scan.Quote(c.ColNames.Bytes(int(j))) }

// isRow reports whether a name is that of a constraint or of an N row.
func (c *core) isRow(name []byte) bool {
	_, free := c.FreeRows[string(name)]
	return free || c.rowTable.Find(name) >= 0
}

// index lists the members of so many periods.
func (p *partition) index(periods int) {
	p.members, p.rank = make([][]int32, periods), make([]int32, len(p.period))
	for k, t := range p.period {
		p.rank[k] = int32(len(p.members[t]))
		p.members[t] = append(p.members[t], int32(k))
	}
}
