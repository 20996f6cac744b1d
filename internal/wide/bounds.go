package wide

// pageSize is the number of consecutive columns that share a bound, or else
// have one each.
const pageSize = 4096

// pagedNumbers is a number for each column, with no room taken by the pages in
// which all are equal.
type pagedNumbers struct {
	pages   []numbers
	initial float64   // of the columns past the last page
	spare   []float64 // the list of a page that became uniform
}

func (p *pagedNumbers) at(j int) float64 {
	if j/pageSize >= len(p.pages) {
		return p.initial
	}
	return p.pages[j/pageSize].at(j % pageSize)
}

// set changes a number. A page is compacted when its last column is set, so
// that giving all columns one bound, in order, needs one list in all.
func (p *pagedNumbers) set(j int, v float64) {
	if p.at(j) == v {
		return
	}
	for len(p.pages) <= j/pageSize {
		p.pages = append(p.pages, numbers{all: p.initial})
	}
	page := &p.pages[j/pageSize]
	if page.each == nil {
		if page.each, p.spare = p.spare, nil; page.each == nil {
			page.each = make([]float64, pageSize)
		}
		for k := range page.each {
			page.each[k] = page.all
		}
	}
	list := page.each
	if list[j%pageSize] = v; j%pageSize == pageSize-1 {
		if page.compact(); page.each == nil {
			p.spare = list
		}
	}
}

// of returns the numbers of a block's columns.
func (p *pagedNumbers) of(b *Block) numbers {
	first := p.at(b.Index(0))
	if p.isUniform(b.Index(0), b.Index(b.Len()-1), first) {
		return numbers{all: first}
	}
	for k := range b.Len() {
		if p.at(b.Index(k)) != first {
			each := make([]float64, b.Len())
			for k := range each {
				each[k] = p.at(b.Index(k))
			}
			return numbers{each: each}
		}
	}
	return numbers{all: first}
}

// isUniform reports whether the pages of the columns first to last hold only v.
func (p *pagedNumbers) isUniform(first, last int, v float64) bool {
	for k := first / pageSize; k <= last/pageSize; k++ {
		if k < len(p.pages) && p.pages[k].each != nil || p.at(k*pageSize) != v {
			return false
		}
	}
	return true
}
