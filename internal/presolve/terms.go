package presolve

// terms is a row or column as it stood when an undo record saved it.
type terms []term

type term struct {
	index int32
	value float64
}

func (ts terms) dot(dense []float64) float64 {
	sum := 0.0
	for _, t := range ts {
		sum += t.value * dense[t.index]
	}
	return sum
}

func (ts terms) addTo(dense []float64, multiple float64) {
	for _, t := range ts {
		dense[t.index] += multiple * t.value
	}
}

// newTerms cuts n terms from a shared block.
func (w *workspace) newTerms(n int) terms {
	if n > cap(w.termBlock)-len(w.termBlock) {
		size := nextBlock(cap(w.termBlock))
		if n > size/4 { // a long line would waste the rest of the block
			return make(terms, n)
		}
		w.termBlock = make(terms, 0, size)
	}
	from := len(w.termBlock)
	w.termBlock = w.termBlock[:from+n]
	return w.termBlock[from:]
}

func (w *workspace) saveRow(i int32) terms { return w.save(w.a.rowAxis(), i) }

func (w *workspace) saveColumn(j int32) terms { return w.save(w.a.colAxis(), j) }

func (w *workspace) save(a axis, k int32) terms {
	positions := a.read(k, a.entries)
	saved := w.newTerms(len(positions))
	for n, at := range positions {
		saved[n] = term{a.crossing(at), a.entries[at].value}
	}
	return saved
}
