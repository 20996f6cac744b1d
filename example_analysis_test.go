package parplex_test

import (
	"context"
	"fmt"
	"log"
	"math"
	"os"

	"github.com/parplex/parplex"
)

// How far do a bakery's plan and prices hold?
func ExampleResult_Ranging() {
	ctx := context.Background()
	m, err := parplex.ReadFile(ctx, "examples/bakery.lp", nil)
	if err != nil {
		log.Fatal(err)
	}
	r, err := m.Solve(ctx, nil)
	if err != nil {
		log.Fatal(err)
	}
	ranging, err := r.Ranging(ctx)
	if err != nil {
		log.Fatal(err)
	}
	cakes, _ := m.ColumnIndex("cakes")
	butter, _ := m.RowIndex("butter_kg")
	profit, stock := ranging.Cost(cakes), ranging.RightHandSide(butter)
	fmt.Printf("the plan stands while cakes earn %.0f to %.0f\n", profit.Low, profit.High)
	fmt.Printf("butter is worth %.2f a kilo, from %.1f to %.1f kilos\n", r.Dual(butter), stock.Low, stock.High)
	// Output:
	// the plan stands while cakes earn 43 to 78
	// butter is worth 16.50 a kilo, from 16.9 to 58.8 kilos
}

// The subset is a model of its own, with only what takes part in the contradiction.
func ExampleResult_IIS() {
	var b parplex.Builder
	day, night, stock := b.Var("day", 0, 8), b.Var("night", 0, math.Inf(1)), b.Var("stock", 0, 100)
	b.AtLeast("orders", day.Plus(night), 12)
	b.AtMost("quiet", night, 3)
	b.AtMost("shelves", stock.Plus(day), 50)
	m, err := b.Model()
	if err != nil {
		log.Fatal(err)
	}
	r, err := m.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	iis, err := r.IIS(context.Background())
	if err != nil {
		log.Fatal(err)
	}
	if _, err := iis.Model.Write(os.Stdout, parplex.FormatLP); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Minimize
	//  obj: + 0 day + 0 night
	// Subject To
	//  orders: + day + night >= 12
	//  quiet: + night <= 3
	// Bounds
	//  -inf <= day <= 8
	//  night free
	// End
}

// A solver finds what has changed in its model, and needs only the pivots for that.
func ExampleSolver() {
	ctx := context.Background()
	m, err := parplex.ReadFile(ctx, "examples/bakery.lp", nil)
	if err != nil {
		log.Fatal(err)
	}
	solver := parplex.NewSolver(m)
	butter, _ := m.RowIndex("butter_kg")
	for _, kilos := range []float64{40, 50, 60, 70} {
		if err := m.SetRowBounds(butter, math.Inf(-1), kilos); err != nil {
			log.Fatal(err)
		}
		r, err := solver.Solve(ctx, nil)
		if err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%.0f kilos earn %.2f\n", kilos, r.Objective())
	}
	// Output:
	// 40 kilos earn 1961.29
	// 50 kilos earn 2126.29
	// 60 kilos earn 2271.76
	// 70 kilos earn 2271.76
}
