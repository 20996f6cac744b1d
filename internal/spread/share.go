package spread

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/parplex/parplex/internal/lp"
	"github.com/parplex/parplex/internal/memory"
	"github.com/parplex/parplex/internal/pipeline"
)

// share is a rank's part of the problem, and where that lies in the whole.
type share struct {
	pipeline.Share
	problem *lp.Problem
	// Of a two-stage problem: the size of the first stage, and the rows and columns
	// of earlier ranks' scenarios, which lie between it and this rank's.
	firstRows, firstCols     int
	skippedRows, skippedCols int
}

// load fetches a rank's share, which muster then joins to its group.
func load(ctx context.Context, o *order, rank, ranks int, fetch fetcher) (s *share, err error) {
	if err := checkRoom(o, ranks, memory.LimitOf(ctx)); err != nil {
		return nil, &Refusal{err}
	}
	checked := func(p piece) ([]byte, error) {
		if ctx.Err() != nil {
			return nil, ctx.Err()
		}
		data, err := fetch(p)
		if err != nil {
			return nil, fmt.Errorf("cannot fetch %s: %w", aPiece, err)
		}
		if checksum(data) != p.checksum {
			return nil, refuse("%s is damaged, or belongs to another job", aPiece)
		}
		return data, nil
	}
	s = &share{Share: pipeline.Share{Cols: o.cols, Nonzeros: o.nonzeros, Iterations: o.iterations}}
	if o.shape != lp.TwoStage {
		s.problem, s.Index, err = loadColumns(o, rank, ranks, checked)
	} else if s.problem, err = loadScenarios(o, rank, ranks, checked); err == nil {
		s.firstRows, s.firstCols = s.problem.Stages.First.Rows(), s.problem.Stages.First.Cols()
	}
	if err != nil {
		return nil, err
	}
	if _, crossed := pipeline.Crossed(s.problem); crossed {
		return nil, refuse("%s is malformed: its bounds cross", aPiece)
	}
	s.problem.Offset, s.problem.Maximize = o.offset, o.maximize
	return s, nil
}

// The least bytes that a share takes: for a row or a column of any shape, and for an
// entry of the wide shape and of the others.
const lineBytes, wideEntryBytes, entryBytes = 16, 2, 8

// checkRoom refuses an even share that is sure not to fit. That also keeps an order
// from making a worker allocate more than it has.
func checkRoom(o *order, ranks int, limit memory.Limit) error {
	rows, cols, entries := float64(o.rows), float64(o.cols)/float64(ranks), entryBytes*float64(o.nonzeros)/float64(ranks)
	switch o.shape {
	case lp.Wide:
		entries *= float64(wideEntryBytes) / entryBytes
	case lp.Dense:
		entries = max(entries, entryBytes*rows*cols)
	case lp.TwoStage:
		rows, entries = rows/float64(ranks), 0 // scenarios share their templates
	default:
	}
	if err := limit.Check("a worker's share of the model", lineBytes*(rows+cols)+entries, "use more workers"); err != nil {
		return err
	}
	return pipeline.RoomForShare(o.method, int(rows), int(math.Ceil(cols)), limit)
}

// repeated returns how many of the share's first rows and columns rank 0 speaks for.
func (s *share) repeated() (rows, cols int) {
	switch {
	case s.Comm.Rank() == 0:
		return 0, 0
	case s.problem.Shape() == lp.TwoStage:
		return s.firstRows, s.firstCols
	default:
		return s.problem.Rows(), 0
	}
}

// ownPart returns the share's part of a basis of the whole, which may be nil.
func (s *share) ownPart(whole *lp.Basis) *lp.Basis {
	p := s.problem
	switch {
	case whole == nil:
		return nil
	case p.Shape() == lp.TwoStage:
		return &lp.Basis{
			Row: slices.Concat(whole.Row[:s.firstRows], whole.Row[s.firstRows+s.skippedRows:s.skippedRows+p.Rows()]),
			Col: slices.Concat(whole.Col[:s.firstCols], whole.Col[s.firstCols+s.skippedCols:s.skippedCols+p.Cols()]),
		}
	case whole.Support == nil:
		return &lp.Basis{Row: whole.Row, Col: lp.Gather(s.Index, func(j int) lp.BasisStatus { return whole.Col[j] })}
	}
	own := &lp.Basis{Row: whole.Row, Support: &lp.Support{Cols: p.Cols()}}
	for k, j := range whole.Support.Index {
		if index, found := s.Own(j); found {
			own.Support.Index, own.Col = append(own.Support.Index, index), append(own.Col, whole.Col[k])
		}
	}
	return own
}
