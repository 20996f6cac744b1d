package kernel

import (
	"os"
	"slices"
)

// level is an instruction set. Each includes those before it.
type level uint8

const (
	portable level = iota
	avx2
	avx512
)

var levelNames = []string{portable: "portable", avx2: "avx2", avx512: "avx512"}

// active is the level at which the kernels run.
var active = lowered(supportedLevel(), os.Getenv("PARPLEX_KERNELS"))

// Level names the kernels in use: "portable", "avx2" or "avx512". They are the
// best that the processor and the build allow, unless the environment variable
// PARPLEX_KERNELS names a lower level.
func Level() string { return levelNames[active] }

// lowered returns the named level if it is below the supported one.
func lowered(supported level, name string) level {
	if i := slices.Index(levelNames[:supported], name); i >= 0 {
		return level(i)
	}
	return supported
}

// shortLoop is the length below which a twin that does little for each element
// is done sooner than the assembly's call and last partial vector.
const shortLoop = 8

// levelFor returns the level at which such a kernel runs on n elements.
func levelFor(n int) level {
	if n < shortLoop {
		return portable
	}
	return active
}
