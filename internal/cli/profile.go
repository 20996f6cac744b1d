package cli

import (
	"errors"
	"os"
	"runtime/pprof"

	"github.com/spf13/pflag"
)

// addProfile adds a flag that is for developers, and so is hidden.
func addProfile(flags *pflag.FlagSet, path *string) {
	addFile(flags, path, "cpuprofile", "write a CPU profile to `FILE`")
	flags.Lookup("cpuprofile").Hidden = true
}

// profiled runs work, and writes its CPU profile to path unless that is empty.
func profiled(path string, work func() error) (err error) {
	if path == "" {
		return work()
	}
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	if err = pprof.StartCPUProfile(file); err == nil {
		err = work()
		pprof.StopCPUProfile()
	}
	return errors.Join(err, file.Close())
}
