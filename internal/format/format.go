// Package format reads and writes models, solutions and bases. It opens,
// decompresses and decodes the input, tells the formats apart, and replaces
// output files atomically. Each format has a package of its own below it.
package format

import (
	"context"
	"io"
	"os"

	"github.com/parplex/parplex/internal/format/mps"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/lp"
)

// Format names a format of models.
type Format string

// Auto goes by the content when reading and by the file's name when writing.
const (
	Auto     Format = ""
	MPS      Format = "mps"
	FixedMPS Format = "fixed-mps"
	LP       Format = "lp"
)

// Error is the error for a fault in an input, with its place, cause and remedy.
type Error = scan.Error

// ReadFile reads the model in a file, and returns it with any warnings.
func ReadFile(ctx context.Context, path string, f Format) (*lp.Model, []string, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	return Read(ctx, file, path, f)
}

// Read is ReadFile for a stream, which messages call by the given name.
func Read(ctx context.Context, r io.Reader, name string, f Format) (*lp.Model, []string, error) {
	s := scan.New(ctx, r, name, 0)
	m, err := mps.Read(s, f == FixedMPS)
	return m, s.Warnings(), err
}
