package comm_test

import (
	"errors"
	"math"
	"slices"
	"testing"

	"github.com/parplex/parplex/internal/comm"
	"github.com/parplex/parplex/internal/comm/commtest"
)

func TestGoroutinesConform(t *testing.T) { commtest.Conform(t, comm.Run) }

func TestOnlyWholeMessagesAreRead(t *testing.T) {
	var w comm.Writer
	list := []float64{1.5, math.Inf(-1)}
	w.Int(-300)
	w.Int(4)
	w.Floats(list)
	for size := range len(w.Bytes) + 1 {
		r, got := comm.NewReader(w.Bytes[:size]), make([]float64, 2)
		first, second := r.Int(), r.Below(5)
		r.Floats(got)
		if whole := size == len(w.Bytes); whole != (r.Err() == nil) {
			t.Errorf("%d of %d bytes give the error %v", size, len(w.Bytes), r.Err())
		} else if whole && (first != -300 || second != 4 || !slices.Equal(got, list) || r.More()) {
			t.Errorf("got %d, %d and %v", first, second, got)
		}
	}
	if r := comm.NewReader(w.Bytes); r.Below(5) != 0 || r.Err() == nil {
		t.Error("an index out of range is accepted")
	}
}

func TestCatchTakesOnlyTheErrorsOfMust(t *testing.T) {
	caught := func(body func()) (err error) {
		defer comm.Catch(&err)
		body()
		return nil
	}
	for _, want := range []error{nil, comm.ErrMalformed} {
		if got := caught(func() { comm.Must(want) }); !errors.Is(got, want) {
			t.Errorf("%v is caught as %v", want, got)
		}
	}
	defer func() {
		if cause := recover(); cause != "a bug" {
			t.Errorf("another panic goes on as %v", cause)
		}
	}()
	_ = caught(func() { panic("a bug") })
}

func BenchmarkAllGather(b *testing.B) {
	err := comm.Run(b.Context(), 2, func(c comm.Comm) (err error) {
		data := make([]byte, 64)
		for k := 0; k < b.N && err == nil; k++ {
			_, err = c.AllGather(data)
		}
		return err
	})
	if err != nil {
		b.Fatal(err)
	}
}
