package sparse

// Resize returns a slice of length n and unspecified content, in the storage of
// s if that is large enough. New storage has slack, so that a size which creeps
// upwards is not allocated again and again.
func Resize[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n, n+n/4)
	}
	return s[:n]
}

// Filled is Resize with every element set to value.
func Filled[T any](s []T, n int, value T) []T {
	s = Resize(s, n)
	for i := range s {
		s[i] = value
	}
	return s
}

// Zeroed is Filled for zeros, which is several times as fast. New storage has no slack.
func Zeroed[T any](s []T, n int) []T {
	if n > cap(s) {
		return make([]T, n)
	}
	clear(s[:n])
	return s[:n]
}
