//go:build !linux

package cli

// Only Linux gives huge pages for the asking.
const ballastBytes = 0

func layHugePages() {}
