// Package parplex solves linear programs by the simplex method, in pure Go:
//
//	minimise (or maximise)  cost·x + offset
//	subject to              row lower    ≤ A x ≤ row upper
//	                        column lower ≤  x  ≤ column upper
//
// Write a [Model] in variables and expressions with a [Builder], or by index with
// [Model.AddColumn] and [Model.AddRow]. Make one at once with [NewSparseModel],
// [NewWideModel], [NewDenseModel] or [NewTwoStageModel], or read one with [ReadFile].
//
// [Model.Solve] returns a [Result], whose [Status] says how the solve ended. A verdict
// (optimal, infeasible or unbounded) has been checked against the model's own numbers,
// and comes with its proof. [Result.Ranging], [Result.IIS] and [Solution.NonzeroRay]
// explain it. A [Solver] re-solves a model quickly after each edit.
//
// Rows and columns are numbered from 0, in the order of their addition. A
// method that changes a model returns an error for a bad index; one that only
// reports on a row or column panics, as indexing a slice does.
//
// Nothing that is exported will be removed or changed. Structs may gain fields, so
// write their literals with field names, and enumerations may gain constants.
//
// The package never prints, and never ends the process.
package parplex
