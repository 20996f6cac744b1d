package format

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/parplex/parplex/internal/format/scan"
)

// destination is where an output goes. A regular file is replaced in one step by
// a complete temporary one. Anything else can only be written in place.
type destination struct {
	path     string      // with symbolic links followed
	existing fs.FileInfo // nil for a new file
	inPlace  bool
	stream   *os.File // standard output or error, if the path leads there
}

// CheckWritable returns the error that writing to path would meet at its start,
// and leaves no trace. It does not open a pipe, whose reader would see an end.
func CheckWritable(path string) error {
	d, err := locate(path)
	if err == nil && !d.inPlace {
		var temporary *os.File
		if temporary, err = d.createTemporary(); err == nil {
			err = errors.Join(temporary.Close(), os.Remove(temporary.Name()))
		}
	}
	return writeError(path, err)
}

// WriteBytes replaces a regular file atomically. Whatever its name, it is not compressed.
func WriteBytes(path string, data []byte) error {
	d, err := locate(path)
	if err == nil {
		err = d.replace(func(w io.Writer) error {
			_, err := w.Write(data)
			return err
		})
	}
	return writeError(path, err)
}

// WriteFileWith lets write fill a file, compressed if its name asks for that. A
// regular file appears whole or not at all.
func WriteFileWith(path string, write func(io.Writer) error) error {
	if _, c := splitExtensions(path); c != nil {
		write = compressed(c, write)
	}
	d, err := locate(path)
	switch {
	case err != nil:
	case d.stream != nil:
		err = write(d.stream)
	case d.inPlace:
		err = d.writeInPlace(write)
	default:
		err = d.replace(write)
	}
	return writeError(path, err)
}

func writeError(path string, err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("cannot write %s: %w", scan.Printable(path), systemCause(err))
}

func compressed(c *compression, write func(io.Writer) error) func(io.Writer) error {
	return func(w io.Writer) error {
		buffered := bufio.NewWriterSize(w, pipeBlock)
		packer, err := c.writer(buffered)
		if err != nil {
			return err
		}
		if err := write(packer); err != nil {
			return err
		}
		if err := packer.Close(); err != nil {
			return err
		}
		return buffered.Flush()
	}
}

func locate(path string) (destination, error) {
	if path == "" {
		return destination{}, errors.New("the file's name is empty")
	}
	info, err := os.Stat(path)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		return followLinks(destination{path: path})
	case err != nil:
		return destination{}, err
	case info.IsDir():
		return destination{}, errors.New("it is a directory")
	}
	d := destination{path: path, existing: info, stream: standardStream(info)}
	if d.inPlace = d.stream != nil || !info.Mode().IsRegular(); d.inPlace {
		return d, nil
	}
	return followLinks(d)
}

// standardStream lets /dev/stdout share its position with what else is printed.
func standardStream(info fs.FileInfo) *os.File {
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if other, err := stream.Stat(); err == nil && os.SameFile(info, other) {
			return stream
		}
	}
	return nil
}

// followLinks finds the file to replace, which may not exist yet, so that a link
// to it stays a link. It stops at the name of an open descriptor.
func followLinks(d destination) (destination, error) {
	const maxLinks = 40 // as Linux allows
	for range maxLinks {
		dir, name := filepath.Split(d.path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if errors.Is(err, fs.ErrNotExist) {
			return d, fmt.Errorf("its directory is missing: %w", fs.ErrNotExist)
		} else if err != nil {
			return d, err
		}
		if dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") && filepath.Base(dir) == "fd" {
			d.inPlace = d.existing != nil
			return d, nil
		}
		d.path = filepath.Join(dir, name)
		target, isLink := linkTarget(d.path)
		if !isLink {
			return d, nil
		}
		if d.path = target; !filepath.IsAbs(target) {
			d.path = dir + string(filepath.Separator) + target
		}
	}
	return d, errors.New("there are too many symbolic links")
}

func linkTarget(path string) (string, bool) {
	target, err := os.Readlink(path)
	return target, err == nil
}

func (d destination) writeInPlace(write func(io.Writer) error) error {
	file, err := os.OpenFile(d.path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return err
	}
	return errors.Join(write(file), file.Close())
}

// createTemporary makes a file beside the destination, so that renaming it
// crosses no file system. A rename would defeat write protection, so that is
// checked here.
func (d destination) createTemporary() (*os.File, error) {
	mode := fs.FileMode(0o666)
	if d.existing != nil {
		mode = d.existing.Mode().Perm()
		if err := d.writeInPlace(func(io.Writer) error { return nil }); err != nil {
			return nil, err
		}
	}
	name := ".parplex-" + strconv.FormatUint(rand.Uint64(), 36) + ".tmp"
	return os.OpenFile(filepath.Join(filepath.Dir(d.path), name), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
}

func (d destination) replace(write func(io.Writer) error) error {
	temporary, err := d.createTemporary()
	if err != nil {
		return err
	}
	if d.existing != nil {
		_ = temporary.Chmod(d.existing.Mode().Perm()) // undoes the umask, where the file system has modes
	}
	if err = write(temporary); err == nil {
		err = temporary.Sync() // a full disk may show only now
	}
	if err = errors.Join(err, temporary.Close()); err == nil {
		err = os.Rename(temporary.Name(), d.path)
	}
	if err != nil {
		_ = os.Remove(temporary.Name()) // the first failure is the one to report
	}
	return err
}
