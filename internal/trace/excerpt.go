package trace

import "slices"

const (
	// An excerpt follows thread 0 through excerptLength spans, and holds at most
	// maxExcerptSpans of all threads.
	excerptLength, maxExcerptSpans = 60, 1500
	// maxExcerpts are kept, evenly spread over the lots.
	maxExcerpts = 16
)

// keepExcerpt keeps the middle of a lot. When there are too many, every other one goes.
func (t *Timeline) keepExcerpt(lot []Span) {
	t.excerpts = append(t.excerpts, excerptOf(lot))
	if len(t.excerpts) == maxExcerpts {
		for k := range maxExcerpts / 2 {
			t.excerpts[k] = t.excerpts[2*k]
		}
		t.excerpts, t.stride = t.excerpts[:maxExcerpts/2], 2*t.stride
	}
}

// excerptOf returns the spans, cut to fit, of a stretch in the middle of a lot.
func excerptOf(lot []Span) (excerpt []Span) {
	leading := slices.DeleteFunc(slices.Clone(lot), func(s Span) bool { return s.Thread != 0 })
	if len(leading) == 0 {
		return nil
	}
	leading = leading[max(0, len(leading)-excerptLength)/2:]
	leading = leading[:min(len(leading), excerptLength)]
	from := leading[0].Start
	for _, s := range leading {
		from = min(from, s.Start)
	}
	to := from + Extent(leading)
	for _, s := range lot {
		if s.Start < to && s.End > from && s.Thread < MaxLanes && len(excerpt) < maxExcerptSpans {
			s.Start, s.End = max(s.Start, from), min(s.End, to)
			excerpt = append(excerpt, s)
		}
	}
	return excerpt
}
