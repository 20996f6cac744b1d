package format

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/parplex/parplex/internal/format/scan"
	"github.com/parplex/parplex/internal/format/smps"
	"github.com/parplex/parplex/internal/lp"
)

// Sample asks for so many scenarios of an SMPS model, drawn at random.
type Sample = smps.Sample

// roleExtensions are those under which the files of an SMPS model are looked for, in this order.
var roleExtensions = [...][]string{
	smps.Core:  {".cor", ".core", ".mps"},
	smps.Time:  {".tim", ".time"},
	smps.Stoch: {".sto", ".stoch", ".stoc"},
}

// ReadFiles is ReadFile for a model in one file, or for an SMPS model in up to three
// in any order. Those that are not named are looked for beside those that are.
func (o Options) ReadFiles(ctx context.Context, paths ...string) (*lp.Model, []string, error) {
	r := fileSet{modelReader: modelReader{Options: o, name: paths[0]}, named: paths}
	err := r.open(ctx, paths)
	return r.model, r.warnings, err
}

// SurplusFile is the error for a path that cannot be one more file of the model.
type SurplusFile string

func (f SurplusFile) Error() string {
	return `unexpected argument "` + scan.Printable(string(f)) + `": a model is one file, ` +
		"or in SMPS a core file, one that begins with TIME and one that begins with STOCH"
}

// fileSet opens each file once, since it may be a pipe.
type fileSet struct {
	modelReader
	named []string
	// siblings has for each named file the others of its stem. It is nil until needed.
	siblings [][]string
	files    smps.Files
}

// open opens the first of the paths, and goes on with the rest while it is open.
func (r *fileSet) open(ctx context.Context, paths []string) error {
	if len(paths) == 0 {
		return r.complete(ctx)
	}
	return scanFile(ctx, paths[0], func(s *scan.Scanner) error {
		role := smps.RoleOf(s.Head())
		if r.files == (smps.Files{}) && r.standsAlone(s, role) {
			return r.read(s)
		}
		if _, err := sniff(s, paths[0]); err != nil && role == smps.Core {
			return err // which names what the file is instead
		}
		if err := s.HeadErr(); err != nil {
			return err // which may have hidden the file's role
		}
		if r.files[role] != nil && !slices.Contains(r.named, paths[0]) {
			return s.FailAt(0, nil, "by its name this file belongs to the SMPS model, but it does not begin as one of that name does",
				"begin a time file with TIME, and a stoch file with STOCH")
		}
		if r.files[role] != nil {
			return SurplusFile(paths[0])
		}
		r.files[role] = s
		if info, err := os.Stat(paths[0]); err == nil && info.Mode().IsRegular() && role == smps.Stoch && r.Threads != 1 {
			defer s.ReadAhead()()
		}
		return r.open(ctx, paths[1:])
	})
}

// standsAlone reports whether the first file is a whole model.
func (r *fileSet) standsAlone(s *scan.Scanner, role smps.Role) bool {
	if len(r.named) > 1 || r.Format == SMPS {
		return false
	}
	if r.Format != Auto || role != smps.Core {
		return r.Format != Auto
	}
	if extension, _ := splitExtensions(r.name); extension != ".cor" && extension != ".core" {
		return r.Sample.Size == 0 || r.beside(smps.Stoch) == ""
	}
	if r.beside(smps.Time) != "" || r.beside(smps.Stoch) != "" {
		return false
	}
	s.WarnAt(0, "no time and stoch files lie beside this core file, so it is read as a plain model")
	return true
}

// complete opens a file that is still missing, or reads the model if none is.
func (r *fileSet) complete(ctx context.Context) (err error) {
	if r.Format != Auto && r.Format != SMPS {
		return SurplusFile(r.named[1])
	}
	missing := smps.Role(slices.Index(r.files[:], nil))
	if missing < 0 {
		r.model, r.warnings, err = smps.Read(ctx, r.files, r.Sample)
		return err
	}
	path := r.beside(missing)
	if path == "" {
		return &Error{
			File:  r.name,
			Cause: "the " + missing.String() + " file of this SMPS model is missing: there is no " + scan.Printable(stemOf(r.name)) + roleExtensions[missing][0],
			Remedy: "name the core, time and stoch files together, in any order, " +
				"or give a core file alone with --format mps",
		}
	}
	return r.open(ctx, []string{path})
}

// beside returns a file for the role with the stem of one that was named, or "". Its
// extensions may be in any case. It prefers a plain file to a compressed one.
func (r *fileSet) beside(role smps.Role) string {
	for _, named := range r.named[len(r.siblings):] {
		r.siblings = append(r.siblings, withStemOf(named))
	}
	for _, siblings := range r.siblings {
		for _, wanted := range roleExtensions[role] {
			for _, path := range siblings {
				if extension, _ := splitExtensions(path); extension == wanted && !slices.Contains(r.named, path) {
					return path
				}
			}
		}
	}
	return ""
}

// withStemOf returns the files that have the stem of a path, in order. What cannot
// be listed is not found.
func withStemOf(path string) (found []string) {
	listing, err := os.Open(filepath.Dir(path) + string(filepath.Separator)) // the separator refuses a pipe
	if err != nil {
		return nil
	}
	defer closeInput(listing)
	dir, stem := filepath.Split(stemOf(path))
	names, _ := listing.Readdirnames(0)
	for _, name := range names {
		if strings.HasPrefix(name, stem) && stemOf(name) == stem {
			found = append(found, dir+name)
		}
	}
	slices.Sort(found)
	return found
}

// Companions lists the files that ReadFiles may find beside the paths, as far as
// their names tell, without opening any.
func Companions(paths ...string) (found []string) {
	r := fileSet{named: paths}
	for role, extensions := range roleExtensions {
		isNamed := slices.ContainsFunc(paths, func(path string) bool {
			extension, _ := splitExtensions(path)
			return slices.Contains(extensions, extension)
		})
		if path := r.beside(smps.Role(role)); !isNamed && path != "" && (role != int(smps.Core) || r.namesLaterFile()) {
			found = append(found, path)
		}
	}
	return found
}

// namesLaterFile reports whether a named file has the extension of a time or a stoch file.
func (r *fileSet) namesLaterFile() bool {
	return slices.ContainsFunc(r.named, func(path string) bool {
		extension, _ := splitExtensions(path)
		return slices.Contains(roleExtensions[smps.Time], extension) || slices.Contains(roleExtensions[smps.Stoch], extension)
	})
}

// stemOf returns a path without its extension and that of its compression.
func stemOf(path string) string {
	if _, compressed := splitExtensions(path); compressed != nil {
		path = strings.TrimSuffix(path, filepath.Ext(path))
	}
	return strings.TrimSuffix(path, filepath.Ext(path))
}

// refuseStochastic returns an error if a model that has only this input needs more.
func (r *modelReader) refuseStochastic(s *scan.Scanner) error {
	if role := smps.RoleOf(s.Head()); r.Format == SMPS || role != smps.Core && r.Format != LP {
		return s.FailAt(0, nil, "this is only the "+role.String()+" file of an SMPS model",
			"name its core, time and stoch files, with no --format or with --format smps")
	}
	if r.Sample.Size > 0 {
		return s.FailAt(0, nil, "this is no SMPS model, so it has no scenarios to draw", "leave out --sample, or name the time and stoch files too")
	}
	return nil
}
