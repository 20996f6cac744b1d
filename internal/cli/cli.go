// Package cli is the parplex command: its flags, its output and its exit codes.
// It reads and solves through the public packages, as any other program does.
package cli

import (
	"errors"
	"fmt"
	"os"
	"runtime"
	"runtime/debug"

	"github.com/spf13/cobra"

	_ "github.com/parplex/parplex/internal/cli/stack" // for a quicker start
)

// Main runs the command that the process's arguments name, and returns its
// exit code.
func Main() int {
	prepareHeap()
	args := withDropInCommand(os.Args[1:])
	root := newRootCommand(args...)
	root.SetArgs(args)
	command, err := root.ExecuteContextC(signalContext())
	code := exitCode(err)
	if err != nil && !errors.Is(err, errStopped) {
		fmt.Fprintf(os.Stderr, "parplex: %v\n", err)
	}
	if code == exitUsage {
		fmt.Fprintf(os.Stderr, "Run '%s --help' for usage.\n", command.CommandPath())
	}
	return code
}

// newRootCommand returns as much of the tree of commands as the arguments can reach.
func newRootCommand(args ...string) *cobra.Command {
	root := &cobra.Command{
		Use:   "parplex",
		Short: "Solve linear programs by the simplex method",
		Long: `Parplex solves linear programs by the simplex method, and checks each verdict
against the model's own numbers before it reports it.

Exit codes: 0 success or a verdict, 1 bad input or a failure, 2 wrong usage,
3 stopped by a limit or a signal.`,
		Example: `  parplex solve model.mps --solution model.sol
  parplex check model.mps model.sol
  parplex info model.mps.gz
  parplex convert model.mps model.lp
  parplex generate crew crew.spp --columns 1000000`,
		Version:       version(),
		Args:          cobra.ArbitraryArgs,
		RunE:          refuseCommand,
		SilenceErrors: true,
		SilenceUsage:  true,
		// Flags meant for a mistyped command must not hide the mistyping.
		FParseErrWhitelist: cobra.FParseErrWhitelist{UnknownFlags: true},
	}
	addMemoryLimit(root)
	root.SetFlagErrorFunc(explainFlagError)
	// Building the other commands would be a fiftieth of a small solve's time.
	if len(args) > 0 && args[0] == "solve" {
		root.CompletionOptions.DisableDefaultCmd = true
		root.AddCommand(newSolveCommand())
		return root
	}
	root.AddCommand(newSolveCommand(), newCheckCommand(), newInfoCommand(), newConvertCommand(), newGenerateCommand(), newPlanCommand(), newWorkerCommand())
	root.AddCommand(newCBCCommand(), newHiGHSCommand(), newAMPLCommand())
	addCompletion(root)
	return root
}

// version returns the module's version, which the Go tool records in the binary.
func version() string {
	module := "(devel)"
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		module = info.Main.Version
	}
	return module + " " + runtime.Version() + " " + runtime.GOOS + "/" + runtime.GOARCH
}
