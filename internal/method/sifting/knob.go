package sifting

import (
	"fmt"
	"os"
	"strconv"
	"time"
)

var start = time.Now()

func Knob(name string, v float64) float64 {
	if s := os.Getenv(name); s != "" {
		v, _ = strconv.ParseFloat(s, 64)
	}
	return v
}

func Debug(f string, a ...any) {
	if os.Getenv("V") != "" {
		fmt.Printf("%6.1fms "+f+"\n", append([]any{time.Since(start).Seconds() * 1e3}, a...)...)
	}
}
