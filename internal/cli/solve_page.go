package cli

import (
	"context"
	"io"
	"path/filepath"
	"time"

	"github.com/spf13/pflag"

	"github.com/parplex/parplex"
	"github.com/parplex/parplex/internal/format"
	"github.com/parplex/parplex/internal/report"
)

// solvePage is the flag --report. Without a path it does nothing.
type solvePage struct {
	path      string
	recording *report.Recording
}

func (p *solvePage) addFlags(flags *pflag.FlagSet) {
	addFile(flags, &p.path, "report", "write a picture of the solve to `FILE`, as one HTML page")
}

func (p *solvePage) file() namedFile { return namedFile{"--report", p.path} }

// record returns the context for a solve with these options, whose Progress it
// joins. The caller must call stop when the solve has returned.
func (p *solvePage) record(ctx context.Context, o *parplex.Options) (_ context.Context, stop func()) {
	if p.path == "" {
		return ctx, func() {}
	}
	ctx, p.recording = report.Start(ctx)
	display := o.Progress
	o.Progress = func(now parplex.Progress) {
		if p.recording.Progress(now); display != nil {
			display(now)
		}
	}
	return ctx, p.recording.Stop
}

func (p *solvePage) write(name string, model *parplex.Model, result *parplex.Result, r *solveReport) error {
	if p.recording == nil {
		return nil
	}
	return format.WriteFileWith(p.path, func(w io.Writer) error {
		return p.recording.Write(w, report.Solve{
			Name: filepath.Base(name), Model: model, Result: result, Warnings: r.Warnings,
			ReadTime: time.Duration(r.Seconds.Read * float64(time.Second)), Version: version(),
		})
	})
}
