package parplex

import (
	"errors"
	"fmt"
	"strconv"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/memory"
)

// The errors to test for with [errors.Is]. Those of the file system and of a
// context are wrapped too, such as [io/fs.ErrNotExist] and [context.Canceled].
var (
	// ErrDuplicateName is the cause of a [ModelError] for a name in use.
	ErrDuplicateName = errors.New("duplicate name")
	// ErrInvalidOption marks an unknown or impossible option or format.
	ErrInvalidOption = errors.New("invalid option")
	// ErrTooLarge marks a model or a method that would need more memory than there is.
	ErrTooLarge = errors.New("too large")
	// ErrNotProven marks a solution that [Model.Check] rejects.
	ErrNotProven = errors.New("not proven")
	// ErrWrongStatus marks a question that a result's status does not answer, such as
	// the [Result.Ranging] of one that is not optimal.
	ErrWrongStatus = errors.New("wrong status")
)

// ModelError is the error for data that cannot be part of a model.
type ModelError struct {
	// Row and Column are the indices that were being added or changed. One that plays
	// no part is -1, so both are if the fault lies with the model as a whole.
	Row, Column int
	// Name is that of the row or column being added, if it has one.
	Name string
	Err  error
}

func (e *ModelError) Error() string {
	place := "model"
	switch {
	case e.Row != -1 && e.Column != -1:
		place = fmt.Sprintf("row %d, column %d", e.Row, e.Column)
	case e.Row != -1:
		place = "row " + strconv.Itoa(e.Row)
	case e.Column != -1:
		place = "column " + strconv.Itoa(e.Column)
	}
	if e.Name != "" {
		return fmt.Sprintf("%s (%.80q): %v", place, e.Name, e.Err)
	}
	return fmt.Sprintf("%s: %v", place, e.Err)
}

// Unwrap returns the cause.
func (e *ModelError) Unwrap() error { return e.Err }

// ParseError is the error for a fault in a model, solution or basis file.
type ParseError struct {
	File string
	// Line counts from 1. It is 0 if the fault lies on no one line.
	Line int
	// Text is the offending line, shortened and safe to print. It may be empty.
	Text string
	// Cause says what is wrong, and Remedy, unless empty, what would put it right.
	Cause, Remedy string
}

func (e *ParseError) Error() string {
	return (&format.Error{File: e.File, Line: e.Line, Text: e.Text, Cause: e.Cause, Remedy: e.Remedy}).Error()
}

// publicError turns a fault in a file, or a want of memory, into an error that callers can inspect.
func publicError(err error) error {
	if e, ok := errors.AsType[*format.Error](err); ok {
		return &ParseError{File: e.File, Line: e.Line, Text: e.Text, Cause: e.Cause, Remedy: e.Remedy}
	}
	if errors.As(err, new(memory.Error)) {
		return fmt.Errorf("%w: %w", ErrTooLarge, err)
	}
	return err
}
