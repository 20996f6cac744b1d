package plan

import "math"

// The paper's iteration on p workers, with s the latency and g the time to send
// a number, has five steps:
//
//	choose a column   (n/p)·add
//	find the winner   p·(s + g)
//	choose a row      m·multiply
//	send the column   s + m·g
//	pivot             (n/p)·m·multiply

// PaperTime returns the paper's time for an iteration. One worker sends nothing.
func (c Machine) PaperTime(t Tableau, workers float64) float64 {
	m, g := float64(t.Rows), c.transfer()
	time := c.paperShared(t)/workers + m*c.Multiply
	if workers > 1 {
		time += workers*(c.Latency+g) + c.Latency + m*g
	}
	return time
}

// paperShared returns the time that is divided among the workers.
func (c Machine) paperShared(t Tableau) float64 {
	return float64(t.Cols) * (c.Add + float64(t.Rows)*c.Multiply)
}

// PaperBest returns the number of workers at which the paper's time is least,
// where its derivative is zero, and the speed-up there.
func (c Machine) PaperBest(t Tableau) (workers int, speedUp float64) {
	best := max(1, math.Round(math.Sqrt(c.paperShared(t)/(c.Latency+c.transfer()))))
	if speedUp = c.PaperTime(t, 1) / c.PaperTime(t, best); !(speedUp > 1) {
		return 1, 1
	}
	return int(min(best, math.MaxInt32)), speedUp
}
