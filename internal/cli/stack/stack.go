// Package stack grows the main goroutine's stack once, as the process starts. It imports
// nothing, so that this comes before the other packages are initialised.
//
// Otherwise the stack doubles several times within deep calls. The runtime then looks up
// every frame in tables that it must first page in, which is 3% of a small solve's time.
package stack

// room is more than initialisation and a solve need.
const room = 40 << 10

func init() { reserve(0) }

// reserve has a frame of that size, which it touches only if it is given a place in it.
//
//go:noinline
func reserve(place int) byte {
	if place == 0 {
		return 0
	}
	var frame [room]byte
	frame[place] = 1
	return frame[place/2]
}
