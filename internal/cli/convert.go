package cli

import (
	"context"
	"os"
	"slices"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/parplex/parplex"
)

// convertCommand holds the flags of convert.
type convertCommand struct {
	input modelInput
	to    parplex.Format
}

func newConvertCommand() *cobra.Command {
	v := new(convertCommand)
	c := &cobra.Command{
		Use:   "convert IN... OUT",
		Short: "Write a model in another format",
		Long: `Write the model IN to OUT, in the format that OUT's extension names: .mps, .lp,
.spp or .rail, compressed if .gz, .bz2, .xz or .zst follows. Integer marks are
kept. "-" reads standard input, or writes standard output, by default as MPS.
An SMPS model, of one to three files, is written as its extensive form.`,
		Example: `  parplex convert model.mps model.lp
  parplex convert model.lp model.mps.zst
  parplex convert model.lp model.mps --to fixed-mps
  parplex convert storm.cor storm.tim storm.sto storm.mps --sample 64
  parplex convert model.mps.gz - --to lp | less`,
		Args: takesModel("IN", "OUT"),
		RunE: func(c *cobra.Command, args []string) error {
			return v.run(c.Context(), args[:len(args)-1], args[len(args)-1])
		},
	}
	v.input.addFlags(c.Flags())
	addOutputFormat(c.Flags(), &v.to)
	return c
}

func addOutputFormat(flags *pflag.FlagSet, to *parplex.Format) {
	writable := slices.DeleteFunc(parplex.Formats(), func(f parplex.Format) bool { return !f.Writable() })
	addChoice(flags, to, "to", writable, "write the model as `F`, whatever OUT is called")
}

func (v *convertCommand) run(ctx context.Context, in []string, out string) error {
	if err := v.input.setPath(in...); err != nil {
		return err
	}
	if out != standardStream {
		if err := checkOutputs([]namedFile{{"OUT", out}}, filesOfModel("IN", in...)...); err != nil {
			return err
		}
	}
	model, err := v.input.read(ctx)
	if err != nil {
		return err
	}
	printWarnings(model.Warnings())
	warnings, err := v.write(model, out)
	printWarnings(warnings)
	return err
}

func (v *convertCommand) write(model *parplex.Model, out string) (warnings []string, err error) {
	if out == standardStream {
		return model.Write(os.Stdout, v.to)
	}
	return model.WriteFile(out, v.to)
}
