package parplex_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/parplex/parplex"
)

// A workshop makes chairs and tables from a stock of wood and of hours.
func Example() {
	var m parplex.Model
	m.SetSense(parplex.Maximize)
	chairs, err1 := m.AddColumn("chairs", 45, 0, math.Inf(1), nil, nil)
	tables, err2 := m.AddColumn("tables", 80, 0, math.Inf(1), nil, nil)
	wood, err3 := m.AddRow("wood", math.Inf(-1), 400, []int{chairs, tables}, []float64{5, 20})
	hours, err4 := m.AddRow("hours", math.Inf(-1), 450, []int{chairs, tables}, []float64{10, 15})
	if err := errors.Join(err1, err2, err3, err4); err != nil {
		log.Fatal(err)
	}

	r, err := m.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: profit %.0f\n", r.Status(), r.Objective())
	fmt.Printf("make %.0f chairs and %.0f tables\n", r.Value(chairs), r.Value(tables))
	fmt.Printf("a plank is worth %.0f, an hour %.0f\n", r.Dual(wood), r.Dual(hours))
	// Output:
	// optimal: profit 2200
	// make 24 chairs and 14 tables
	// a plank is worth 1, an hour 4
}

// Minimise 2x + 3y + 4z, subject to x + y ≥ 4 and y + z ≥ 6.
func ExampleNewSparseModel() {
	m, err := parplex.NewSparseModel(parplex.SparseData{
		Rows: 2, Columns: 3,
		Start:    []int{0, 1, 3, 4},
		Index:    []int{0, 0, 1, 1},
		Value:    []float64{1, 1, 1, 1},
		Cost:     []float64{2, 3, 4},
		RowLower: []float64{4, 6},
	})
	if err != nil {
		log.Fatal(err)
	}
	r, err := m.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	for j, x := range r.NonzeroValues() {
		fmt.Printf("%s = %.6g\n", m.ColumnName(j), x)
	}
	// Output: C1 = 6
}

func ExampleReadFile() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	m, err := parplex.ReadFile(ctx, "examples/transport.mps", nil)
	if err != nil {
		fmt.Println(err)
		return
	}
	r, err := m.Solve(ctx, &parplex.Options{Method: parplex.MethodPrimal, Pricing: parplex.PricingDevex})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%s is %s at %.0f, by the %s simplex\n", m.Name(), r.Status(), r.Objective(), r.Stats().Method)
	// Output: TRANSPORT is optimal at 3350, by the primal simplex
}

// After an edit, the last basis is a good place to start.
func ExampleModel_Solve_warmStart() {
	ctx := context.Background()
	m, err := parplex.ReadFile(ctx, "examples/bakery.lp", nil)
	if err != nil {
		log.Fatal(err)
	}
	before, err := m.Solve(ctx, nil)
	if err != nil {
		log.Fatal(err)
	}

	butter, _ := m.RowIndex("butter_kg")
	lower, upper := m.RowBounds(butter)
	if err := m.SetRowBounds(butter, lower, upper+1); err != nil {
		log.Fatal(err)
	}
	after, err := m.Solve(ctx, &parplex.Options{Start: before.Basis()})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("the dual foretold %.2f\n", before.Dual(butter))
	fmt.Printf("the profit rose by %.2f, in %d pivots\n", after.Objective()-before.Objective(), after.Stats().Iterations)
	// Output:
	// the dual foretold 16.50
	// the profit rose by 16.50, in 0 pivots
}

// The dual ray names the rows that contradict each other.
func ExampleSolution_DualRay() {
	const text = `Minimize
 cost: x + y + z
Subject To
 demand:   x + y >= 10
 spare:    z <= 3
 capacity: x + y <= 8
End`
	ctx := context.Background()
	m, err := parplex.Read(ctx, strings.NewReader(text), nil)
	if err != nil {
		log.Fatal(err)
	}
	r, err := m.Solve(ctx, nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(r.Status())
	for i := range m.Rows() {
		if r.DualRay(i) != 0 {
			fmt.Println(m.RowName(i))
		}
	}
	// Output:
	// infeasible
	// demand
	// capacity
}

// A solution can be checked against a model that has changed since.
func ExampleModel_Check() {
	ctx := context.Background()
	m, err := parplex.ReadFile(ctx, "examples/bakery.lp", nil)
	if err != nil {
		log.Fatal(err)
	}
	r, err := m.Solve(ctx, nil)
	if err != nil {
		log.Fatal(err)
	}
	_, err = m.Check(&r.Solution)
	fmt.Println("holds:", err == nil)

	m.SetSense(parplex.Minimize)
	_, err = m.Check(&r.Solution)
	fmt.Println("rejected:", errors.Is(err, parplex.ErrNotProven))
	// Output:
	// holds: true
	// rejected: true
}

func ExampleModel_Write() {
	var m parplex.Model
	need, err1 := m.AddRow("need", 2, math.Inf(1), nil, nil)
	_, err2 := m.AddColumn("x", 3, 0, 5, []int{need}, []float64{4})
	_, err3 := m.Write(os.Stdout, parplex.FormatLP)
	if err := errors.Join(err1, err2, err3); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Minimize
	//  obj: + 3 x
	// Subject To
	//  need: + 4 x >= 2
	// Bounds
	//  0 <= x <= 5
	// End
}

func ExampleParseError() {
	const text = "NAME\nROWS\n N cost\nCOLUMNS\n x wood 5\nENDATA\n"
	_, err := parplex.Read(context.Background(), strings.NewReader(text), &parplex.ReadOptions{Name: "shop.mps"})
	if fault, ok := errors.AsType[*parplex.ParseError](err); ok {
		fmt.Println(fault.File, fault.Line)
	}
	// Output: shop.mps 5
}

func ExampleNewWideModel() {
	// Cover each of 6 flights once, by runs of consecutive flights. A run costs 10,
	// and the square of its length.
	const flights = 6
	once := slices.Repeat([]float64{1}, flights)
	runs := func(yield func(parplex.Column) bool) {
		for first := range flights {
			var rows []int
			for last := first; last < flights; last++ {
				rows = append(rows, last)
				if !yield(parplex.Column{Cost: float64(10 + len(rows)*len(rows)), Rows: rows}) {
					return
				}
			}
		}
	}
	model, err := parplex.NewWideModel(parplex.WideData{Rows: flights, RowLower: once, RowUpper: once, Columns: runs})
	if err != nil {
		log.Fatal(err)
	}
	result, err := model.Solve(context.Background(), nil)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.4g\n", result.Status(), result.Objective())
	for column, value := range result.NonzeroValues() {
		fmt.Printf("run %d: %.4g\n", column, value)
	}
	// Output:
	// optimal 38
	// run 2: 1
	// run 17: 1
}

func ExampleNewDenseModel() {
	// With gonum, give a *mat.Dense as Matrix, in place of the first four fields.
	model, err := parplex.NewDenseModel(parplex.DenseData{
		Rows: 2, Columns: 3, ByRows: true,
		Value:    []float64{2, 1, 3, 1, 3, 2},
		Cost:     []float64{4, 5, 9},
		RowLower: []float64{7, 6},
	})
	if err != nil {
		log.Fatal(err)
	}
	result, err := model.Solve(context.Background(), &parplex.Options{Method: parplex.MethodTableau})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s %.4g\n", result.Status(), result.Objective())
	// Output: optimal 17
}
