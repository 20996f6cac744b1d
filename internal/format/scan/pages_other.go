//go:build !linux

package scan

func preferHugePages[T any]([]T) {}
