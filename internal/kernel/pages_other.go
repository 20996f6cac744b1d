//go:build !linux

package kernel

// PreferHugePages does nothing where the system takes no such advice.
func PreferHugePages[T any]([]T) {}
