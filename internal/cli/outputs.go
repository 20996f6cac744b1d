package cli

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"github.com/parplex/parplex/internal/format"
)

// namedFile is a path, which may be empty, and the flag or argument that gave it.
type namedFile struct {
	role, path string
}

func (f namedFile) isGiven() bool { return f.path != "" }

// filesOfModel lists a model's files, those found by their stem included, under a role.
func filesOfModel(role string, paths ...string) (files []namedFile) {
	for _, path := range slices.Concat(paths, format.Companions(paths...)) {
		files = append(files, namedFile{role, path})
	}
	return files
}

// checkOutputs makes sure, before any long work, that each output can be
// written, and replaces neither a protected file nor another output.
func checkOutputs(outputs []namedFile, protected ...namedFile) error {
	for _, out := range outputs {
		if !out.isGiven() {
			continue
		}
		if err := checkApart(out, protected...); err != nil {
			return err
		}
		if err := format.CheckWritable(out.path); err != nil {
			return fmt.Errorf("%s: %w", out.role, err)
		}
		protected = append(protected, out)
	}
	return nil
}

func checkApart(out namedFile, others ...namedFile) error {
	for _, other := range others {
		if out.isGiven() && other.isGiven() && sameFile(out.path, other.path) {
			return usageErrorf("%s %s would overwrite the file of %s: choose another name", out.role, out.path, other.role)
		}
	}
	return nil
}

// sameFile reports whether two paths lead to one regular file, by whatever
// links, or will once it is created. Devices such as /dev/null may be shared.
func sameFile(a, b string) bool {
	fileA, errA := stat(a)
	fileB, errB := stat(b)
	if errA == nil && errB == nil {
		return fileA.Mode().IsRegular() && os.SameFile(fileA, fileB)
	}
	dirA, errA := os.Stat(filepath.Dir(a))
	dirB, errB := os.Stat(filepath.Dir(b))
	return errA == nil && errB == nil && os.SameFile(dirA, dirB) && filepath.Base(a) == filepath.Base(b)
}

func stat(path string) (fs.FileInfo, error) {
	if path == standardStream {
		return os.Stdin.Stat()
	}
	return os.Stat(path)
}
