// Package format reads and writes models, solutions and bases. It opens,
// decompresses and decodes the input, tells the formats apart, and replaces
// output files atomically. Each format has a package of its own below it.
package format

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/parplex/parplex/internal/format/basisfile"
	"github.com/parplex/parplex/internal/format/lpfile"
	"github.com/parplex/parplex/internal/format/mps"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/format/solution"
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

// ReadFile reads the model in a file, and returns it with any warnings. When the
// context ends, so does the reading, with the context's error.
func ReadFile(ctx context.Context, path string, f Format) (*lp.Model, []string, error) {
	r := modelReader{format: f}
	err := scanFile(ctx, path, r.read)
	return r.model, r.warnings, err
}

// Read is ReadFile for a stream, which messages call by the given name.
func Read(ctx context.Context, src io.Reader, name string, f Format) (*lp.Model, []string, error) {
	r := modelReader{format: f}
	err := scanStream(ctx, src, name, r.read)
	return r.model, r.warnings, err
}

type modelReader struct {
	format   Format
	model    *lp.Model
	warnings []string
}

func (r *modelReader) read(s *scan.Scanner) error {
	codePage := s.CodePage()
	m, err := parse(s, r.format)
	if err == nil {
		err = s.DecodeNames(m, codePage)
	}
	if err == nil {
		r.model, r.warnings = m, s.Warnings()
	}
	return err
}

func parse(s *scan.Scanner, f Format) (*lp.Model, error) {
	switch f {
	case Auto:
		found, err := sniff(s)
		if err != nil {
			return nil, err
		}
		return parse(s, found)
	case MPS, FixedMPS:
		return mps.Read(s, f == FixedMPS)
	case LP:
		return lpfile.Read(s)
	default:
		return nil, unknownFormat(f)
	}
}

func unknownFormat(f Format) error {
	return fmt.Errorf("the format %q is unknown; choose %s, %s or %s", string(f), MPS, FixedMPS, LP)
}

// WriteFile writes a model atomically, compressed if the path's extension names
// a compression, and returns any warnings.
func WriteFile(path string, m *lp.Model, f Format) (warnings []string, err error) {
	if f == Auto {
		switch extension, _ := splitExtensions(path); extension {
		case ".mps":
			f = MPS
		case ".lp":
			f = LP
		default:
			return nil, writeError(path, errors.New("its extension names no format; end it in .mps or .lp, or state the format"))
		}
	}
	err = writeFile(path, func(w io.Writer) (err error) {
		warnings, err = Write(w, m, f)
		return err
	})
	return warnings, err
}

// Write writes a model to a stream, and returns any warnings. Auto means MPS.
func Write(w io.Writer, m *lp.Model, f Format) ([]string, error) {
	switch f {
	case Auto, MPS, FixedMPS:
		return mps.Write(w, m, f == FixedMPS)
	case LP:
		return lpfile.Write(w, m)
	default:
		return nil, unknownFormat(f)
	}
}

// WriteSolutionFile writes a solution atomically: as JSON or CSV if the path's
// extension says so, and otherwise in the text layout of HiGHS.
func WriteSolutionFile(path string, m *lp.Model, s *lp.Solution) error {
	extension, _ := splitExtensions(path)
	return writeFile(path, func(w io.Writer) error { return solution.Write(w, extension, m, s) })
}

// ReadSolutionFile reads a solution of the model, in any of the three layouts.
func ReadSolutionFile(path string, m *lp.Model) (*lp.Solution, error) {
	return readFor(m, path, solution.Read)
}

// WriteBasisFile writes a basis atomically, in the MPS basis format.
func WriteBasisFile(path string, m *lp.Model, b *lp.Basis) error {
	return writeFile(path, func(w io.Writer) error { return basisfile.Write(w, m, b) })
}

// ReadBasisFile reads a basis of the model.
func ReadBasisFile(path string, m *lp.Model) (*lp.Basis, error) {
	return readFor(m, path, basisfile.Read)
}

// readFor reads a file that belongs to a model.
func readFor[T any](m *lp.Model, path string, read func(*scan.Scanner, *lp.Model) (*T, error)) (result *T, err error) {
	err = scanFile(context.Background(), path, func(s *scan.Scanner) (err error) {
		result, err = read(s, m)
		return err
	})
	return result, err
}
