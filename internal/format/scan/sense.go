package scan

// IsMaximize reports whether a word is a spelling of "maximise".
func IsMaximize(word []byte) bool { return isSense(word, "max") }

// IsMinimize reports whether a word is a spelling of "minimise".
func IsMinimize(word []byte) bool { return isSense(word, "min") }

func isSense(word []byte, stem string) bool {
	if len(word) < len(stem) || !Is(word[:len(stem)], stem) {
		return false
	}
	ending := word[len(stem):]
	return len(ending) == 0 || Is(ending, "imize") || Is(ending, "imise") || Is(ending, "imum")
}
