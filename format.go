package parplex

import (
	"fmt"
	"slices"
)

// Format names a file format for models, as the command line spells it.
type Format string

// The formats. FormatAuto goes by the content when reading, and by the file's
// extension when writing.
const (
	FormatAuto     Format = ""
	FormatMPS      Format = "mps"
	FormatFixedMPS Format = "fixed-mps"
	FormatLP       Format = "lp"
	// FormatSPP and FormatRail are OR-Library's set partitioning and railway covering files.
	// They look alike, so FormatAuto tells them apart by the file's name.
	FormatSPP  Format = "spp"
	FormatRail Format = "rail"
	// FormatNL is AMPL's format, as text or binary. It is read if linear, and never written.
	FormatNL Format = "nl"
	// FormatSMPS is that of stochastic programs, in three files: see [ReadFiles]. It
	// is never written; in another format such a model becomes its extensive form.
	FormatSMPS Format = "smps"
)

// Formats lists the formats that can be asked for by name.
func Formats() []Format {
	return []Format{FormatMPS, FormatFixedMPS, FormatLP, FormatSPP, FormatRail, FormatNL, FormatSMPS}
}

func (f Format) check() error {
	if f != FormatAuto && !slices.Contains(Formats(), f) {
		return fmt.Errorf("%w: unknown format %q: use one of %v", ErrInvalidOption, f, Formats())
	}
	return nil
}

// Writable reports whether a model can be written in the format.
func (f Format) Writable() bool { return f.check() == nil && f != FormatNL && f != FormatSMPS }

func (f Format) checkWritable() error {
	if f.check() == nil && !f.Writable() {
		return fmt.Errorf("%w: the format %s can be read, but not written", ErrInvalidOption, f)
	}
	return f.check()
}
