// Package plan predicts the time of an iteration of the tableau method, by the
// model of Yarmish and Van Slyke and by its extension to this implementation. It
// measures the constants of a machine, and has fixed ones for the solver's choices.
package plan

// Machine holds the constants of the models. Times are in seconds.
type Machine struct {
	// Multiply is the time of a multiplication and subtraction in the pivot's
	// matrix product.
	Multiply float64 `json:"multiply"`
	// Add is the time for each number of a pass over vectors in the cache.
	Add float64 `json:"add"`
	// Memory is the time for each entry of a pass over the whole tableau.
	Memory float64 `json:"memory"`
	// Miss is the time for each entry of a walk across its columns.
	Miss float64 `json:"miss"`
	// Latency is the time of a short exchange between two workers, and Bandwidth
	// the bytes per second of a long one.
	Latency   float64 `json:"latency"`
	Bandwidth float64 `json:"bandwidth"`
}

// numberSize is the size of a number in bytes.
const numberSize = 8

// transfer returns the time that one more number adds to a message.
func (c Machine) transfer() float64 { return numberSize / c.Bandwidth }

// typical is the machine for which the solver makes its choices, so that they are
// the same everywhere: a server core with AVX-512, and ranks that share memory.
var typical = Machine{Multiply: 0.022e-9, Add: 0.12e-9, Memory: 0.3e-9, Miss: 10e-9, Latency: 1e-6, Bandwidth: 2e9}
