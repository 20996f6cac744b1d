// Package format reads and writes models, solutions and bases. It opens,
// decompresses and decodes the input, tells the formats apart, and replaces
// output files atomically. Each format has a package of its own below it.
package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"

	"github.com/parplex/parplex/internal/format/basisfile"
	"github.com/parplex/parplex/internal/format/emit"
	"github.com/parplex/parplex/internal/format/lpfile"
	"github.com/parplex/parplex/internal/format/mps"
	"github.com/parplex/parplex/internal/format/nl"
	"github.com/parplex/parplex/internal/format/orlib"
	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/format/shape"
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
	SPP      Format = "spp"
	Rail     Format = "rail"
	NL       Format = "nl"   // read only
	SMPS     Format = "smps" // read only
)

// Error is the error for a fault in an input, with its place, cause and remedy.
type Error = scan.Error

// Options steer the reading of a model. The model does not depend on Threads.
type Options struct {
	Format Format
	// Threads is the most that parse at once, or 0 for all that the process may use.
	Threads int
	Sample  Sample
	// Exact keeps the model's Decimals.
	Exact bool
}

// ReadFile reads the model in a file, and returns it with any warnings. When the
// context ends, so does the reading, with the context's error.
func (o Options) ReadFile(ctx context.Context, path string) (*lp.Model, []string, error) {
	return o.ReadFiles(ctx, path)
}

// Read is ReadFile for a stream, which messages call by the given name.
func (o Options) Read(ctx context.Context, src io.Reader, name string) (*lp.Model, []string, error) {
	r := modelReader{Options: o, name: name}
	err := scanStream(ctx, src, name, r.read)
	return r.model, r.warnings, err
}

// ReadFile is Options.ReadFile on one thread.
func ReadFile(ctx context.Context, path string, f Format) (*lp.Model, []string, error) {
	return Options{Format: f, Threads: 1}.ReadFile(ctx, path)
}

// Read is Options.Read on one thread.
func Read(ctx context.Context, src io.Reader, name string, f Format) (*lp.Model, []string, error) {
	return Options{Format: f, Threads: 1}.Read(ctx, src, name)
}

type modelReader struct {
	Options
	name     string
	model    *lp.Model
	warnings []string
}

func (r *modelReader) read(s *scan.Scanner) error {
	if err := r.refuseStochastic(s); err != nil {
		return err
	}
	if r.Exact {
		s.KeepDecimals()
	}
	codePage := s.CodePage()
	m, err := r.parse(s, r.Format)
	if err == nil {
		err = s.DecodeNames(m, codePage)
	}
	if err == nil {
		shape.Settle(&m.Problem)
		m.Decimals = s.Decimals()
		r.model, r.warnings = m, s.Warnings()
	}
	return err
}

func (r *modelReader) parse(s *scan.Scanner, f Format) (*lp.Model, error) {
	threads := cmp.Or(r.Threads, runtime.GOMAXPROCS(0))
	switch f {
	case Auto:
		found, err := sniff(s, r.name)
		if err != nil {
			return nil, err
		}
		return r.parse(s, found)
	case MPS, FixedMPS:
		return mps.Read(s, f == FixedMPS, threads)
	case LP:
		return lpfile.Read(s)
	case NL:
		return nl.Read(s)
	case SPP, Rail:
		return orlib.Read(s, f.orlibKind(), threads)
	default:
		return nil, unknownFormat(f)
	}
}

func (f Format) orlibKind() orlib.Kind {
	if f == Rail {
		return orlib.Covering
	}
	return orlib.Partitioning
}

func unknownFormat(f Format) error {
	return fmt.Errorf("the format %q is unknown; choose one of %v", string(f), []Format{MPS, FixedMPS, LP, SPP, Rail, NL, SMPS})
}

// WriteFile writes a model atomically, compressed if the path's extension names
// a compression, and returns any warnings.
func WriteFile(path string, m *lp.Model, f Format) (warnings []string, err error) {
	return StreamFile(context.Background(), path, m, m.Columns(), f)
}

// Write writes a model to a stream, and returns any warnings. Auto means MPS.
func Write(w io.Writer, m *lp.Model, f Format) ([]string, error) {
	return Stream(context.Background(), w, m, m.Columns(), f)
}

// StreamFile is WriteFile for a model that knows only the number of its columns.
// They may be asked for several times. When the context ends, so does the writing.
func StreamFile(ctx context.Context, path string, m *lp.Model, columns emit.Columns, f Format) (warnings []string, err error) {
	if f == Auto {
		extension, _ := splitExtensions(path)
		if f = Format(strings.TrimPrefix(extension, ".")); !slices.Contains([]Format{MPS, LP, SPP, Rail}, f) {
			return nil, writeError(path, errors.New("its extension names no format; end it in .mps, .lp, .spp or .rail, or state the format"))
		}
	}
	err = WriteFileWith(path, func(w io.Writer) (err error) {
		warnings, err = Stream(ctx, w, m, columns, f)
		return err
	})
	return warnings, err
}

// Stream is to Write what StreamFile is to WriteFile.
func Stream(ctx context.Context, w io.Writer, m *lp.Model, columns emit.Columns, f Format) ([]string, error) {
	w = stoppable{ctx, w}
	switch f {
	case Auto, MPS, FixedMPS:
		return mps.Write(w, m, columns, f == FixedMPS)
	case LP:
		return lpfile.Write(w, m, columns)
	case NL, SMPS:
		return nil, fmt.Errorf("the format %s can be read but not written; choose mps or lp", f)
	case SPP, Rail:
		return orlib.Write(w, m, columns, f.orlibKind())
	default:
		return nil, unknownFormat(f)
	}
}

// WriteSolutionFile writes a solution atomically: as JSON or CSV if the path's
// extension says so, and otherwise in the text layout of HiGHS.
func WriteSolutionFile(path string, m *lp.Model, s *lp.Solution) error {
	extension, _ := splitExtensions(path)
	return WriteFileWith(path, func(w io.Writer) error { return solution.Write(w, extension, m, s) })
}

// ReadSolutionFile reads a solution of the model, in any of the three layouts.
func ReadSolutionFile(path string, m *lp.Model) (*lp.Solution, error) {
	return readFor(m, path, solution.Read)
}

// WriteBasisFile writes a basis atomically, in the MPS basis format.
func WriteBasisFile(path string, m *lp.Model, b *lp.Basis) error {
	return WriteFileWith(path, func(w io.Writer) error { return basisfile.Write(w, m, b) })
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
