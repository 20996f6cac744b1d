package parplex

import (
	"fmt"
	"math"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

// ColumnName returns the name of a column. One that was given none is "C"
// followed by its index, and by underscores if that name was taken already.
func (m *Model) ColumnName(column int) string {
	mustBeIndex("column", column, m.Columns())
	return m.data.ColName(column)
}

// RowName returns the name of a row. One that was given none is "R" followed by
// its index, and by underscores if that name was taken already.
func (m *Model) RowName(row int) string {
	mustBeIndex("row", row, m.Rows())
	return m.data.RowName(row)
}

// ColumnIndex returns the index of the column with the given name.
func (m *Model) ColumnIndex(name string) (column int, found bool) { return m.columnNames().find(name) }

// RowIndex returns the index of the row with the given name.
func (m *Model) RowIndex(name string) (row int, found bool) { return m.rowNames().find(name) }

// nameIndex maps each stored name to its row or column. It is built on first
// use, so a model that is only read and solved does not pay for it.
type nameIndex map[string]int

// namespace is a view of the names of a model's rows, or of its columns.
type namespace struct {
	kind   string
	prefix byte // of the default names, which are not stored
	count  int
	names  *lp.Names
	index  nameIndex
}

func (m *Model) columnNames() namespace {
	names := &m.data.ColNames
	return namespace{"column", 'C', m.Columns(), names, m.indexed(&m.colIndex, names)}
}

func (m *Model) rowNames() namespace {
	names := &m.data.RowNames
	return namespace{"row", 'R', m.Rows(), names, m.indexed(&m.rowIndex, names)}
}

// indexed returns the index, which it first builds from the names if need be.
func (m *Model) indexed(index *nameIndex, names *lp.Names) nameIndex {
	m.mu.Lock()
	defer m.mu.Unlock()
	if *index == nil {
		*index = make(nameIndex, names.Len())
		for i := range names.Len() {
			if name := names.Bytes(i); len(name) > 0 {
				(*index)[string(name)] = i
			}
		}
	}
	return *index
}

func (n namespace) find(name string) (int, bool) {
	if i, found := n.index[name]; found {
		return i, true
	}
	standIns := n.names.StandIns(n.prefix)
	if i := standIns.Find([]byte(name), n.count); i >= 0 && len(n.names.Bytes(i)) == 0 {
		return i, true
	}
	return -1, false
}

func (n namespace) checkNew(name string) error {
	if len(name) > scan.MaxName || int64(n.names.Size())+int64(len(name)) > math.MaxUint32 {
		return fmt.Errorf("a name has at most %d bytes, and all %s names together 4 GiB", scan.MaxName, n.kind)
	}
	if i, found := n.find(name); found {
		return fmt.Errorf("%w: %s %d has it too", ErrDuplicateName, n.kind, i)
	}
	return nil
}

// add names the next row or column.
func (n namespace) add(name string) {
	if name == "" {
		name = n.substituteDefault()
	}
	if name == "" {
		return
	}
	for n.names.Len() < n.count {
		n.names.Append(nil)
	}
	n.names.Append([]byte(name))
	n.index[name] = n.count
}

// substituteDefault returns "" if the next default name is free, and otherwise
// a name that is. Files that count from R1 make this common.
func (n namespace) substituteDefault() string {
	if len(n.index) == 0 {
		return ""
	}
	name := n.names.Or(n.prefix, n.count)
	if _, taken := n.index[name]; !taken {
		return ""
	}
	for taken := true; taken; _, taken = n.index[name] {
		name += "_"
	}
	return name
}
