package parplex

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/lp"
)

// ReadOptions steer the reading of a model. The zero value of each is its
// default, and a nil pointer stands for all defaults.
type ReadOptions struct {
	Format Format
	// Name is what the messages of [Read] call its input.
	Name string
	// Threads is the most threads that parse a large file, or 0 for all that the
	// process may use. The model does not depend on it.
	Threads int
	// Sample is the number of equally likely scenarios to draw from the distribution
	// of an SMPS model, or 0 for all its outcomes. The same Seed gives the same draws.
	Sample int
	Seed   uint64
	// Exact keeps what float64s lose of the numbers in an MPS or LP file, for
	// [Model.CheckExact]. Reading is then slower.
	Exact bool
}

// reader checks the options, which may be nil.
func (o *ReadOptions) reader() (format.Options, error) {
	o = cmp.Or(o, new(ReadOptions))
	if o.Sample < 0 {
		return format.Options{}, fmt.Errorf("%w: Sample is %d: give a number of scenarios, or 0 for all", ErrInvalidOption, o.Sample)
	}
	if o.Threads < 0 {
		return format.Options{}, fmt.Errorf("%w: Threads is %d: give a number of threads, or 0 for all", ErrInvalidOption, o.Threads)
	}
	sample := format.Sample{Size: o.Sample, Seed: o.Seed}
	return format.Options{Format: format.Format(o.Format), Threads: o.Threads, Sample: sample, Exact: o.Exact}, o.Format.check()
}

// ReadFile reads a model, which may be compressed by gzip, bzip2, xz or zstd.
// A fault in its text is a [*ParseError]. If the context ends first, the error
// wraps the context's. See also [Model.Warnings].
func ReadFile(ctx context.Context, path string, o *ReadOptions) (*Model, error) {
	return ReadFiles(ctx, []string{path}, o)
}

// ReadFiles is [ReadFile] for the core, time and stoch files of an SMPS model, in
// any order. Those that are left out must lie beside one that is named, under the
// same stem, and end in .cor, .tim or .sto. So ReadFile reads such a model too.
func ReadFiles(ctx context.Context, paths []string, o *ReadOptions) (*Model, error) {
	reader, err := o.reader()
	if err != nil {
		return nil, err
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%w: no file is named", ErrInvalidOption)
	}
	return modelFromReader(reader.ReadFiles(ctx, paths...))
}

// Read is [ReadFile] for a stream. If the context ends while a call of r is
// blocked, Read returns and leaves that call to finish on its own.
func Read(ctx context.Context, r io.Reader, o *ReadOptions) (*Model, error) {
	o = cmp.Or(o, new(ReadOptions))
	reader, err := o.reader()
	if err != nil {
		return nil, err
	}
	return modelFromReader(reader.Read(ctx, r, cmp.Or(o.Name, "input")))
}

func modelFromReader(data *lp.Model, warnings []string, err error) (*Model, error) {
	if errors.As(err, new(format.SurplusFile)) {
		return nil, fmt.Errorf("%w: %w", ErrInvalidOption, err)
	}
	if err != nil {
		return nil, publicError(err)
	}
	return &Model{data: *data, warnings: warnings}, nil
}

// WriteFile writes the model, compressed if the path ends in .gz, .bz2, .xz or
// .zst. The file appears whole or not at all. The warnings tell of what the
// format forced to change, such as names.
func (m *Model) WriteFile(path string, f Format) (warnings []string, err error) {
	if err := f.checkWritable(); err != nil {
		return nil, err
	}
	return format.WriteFile(path, m.snapshot(), format.Format(f))
}

// Write is [Model.WriteFile] for a stream, on which FormatAuto means [FormatMPS].
func (m *Model) Write(w io.Writer, f Format) (warnings []string, err error) {
	if err := f.checkWritable(); err != nil {
		return nil, err
	}
	return format.Write(w, m.snapshot(), format.Format(f))
}

// WriteFile writes the solution with its basis or its ray: as JSON or CSV if
// the path ends in .json or .csv, and otherwise in the text layout of HiGHS.
func (s *Solution) WriteFile(path string) error {
	if s == nil || s.model == nil {
		return fmt.Errorf("%s is not written: there is no solution", path)
	}
	return format.WriteSolutionFile(path, s.model, &s.data)
}

// ReadSolutionFile reads a solution to the model, as [Solution.WriteFile] writes
// it. It is only a claim until [Model.Check] accepts it.
func (m *Model) ReadSolutionFile(path string) (*Solution, error) {
	model := m.snapshot()
	data, err := format.ReadSolutionFile(path, model)
	if err != nil {
		return nil, publicError(err)
	}
	return &Solution{model: model, data: *data}, nil
}

// WriteFile writes the basis in the MPS basis format, as Clp and CPLEX use it.
// It is an error if the basis is nil.
func (b *Basis) WriteFile(path string) error {
	if b == nil || b.data == nil {
		return fmt.Errorf("%s is not written: there is no basis", path)
	}
	return format.WriteBasisFile(path, b.model, b.data)
}

// ReadBasisFile reads a basis for the model, in the MPS basis format.
func (m *Model) ReadBasisFile(path string) (*Basis, error) {
	model := m.snapshot()
	data, err := format.ReadBasisFile(path, model)
	if err != nil {
		return nil, publicError(err)
	}
	return &Basis{model: model, data: data}, nil
}
