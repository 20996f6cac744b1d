package bench

import (
	"bufio"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"
)

// decompressors are chosen by a file's last extension.
var decompressors = map[string]func(io.Reader) (io.Reader, error){
	".gz":  func(r io.Reader) (io.Reader, error) { return gzip.NewReader(r) },
	".bz2": func(r io.Reader) (io.Reader, error) { return bzip2.NewReader(r), nil },
	".xz":  func(r io.Reader) (io.Reader, error) { return xz.NewReader(r) },
	".zst": func(r io.Reader) (io.Reader, error) { return zstd.NewReader(r, zstd.WithDecoderConcurrency(1)) },
}

// plainName is a file's name without the extension of its compression.
func plainName(file string) string {
	if ext := filepath.Ext(file); decompressors[ext] != nil {
		return strings.TrimSuffix(file, ext)
	}
	return file
}

// Family is the extension that names the model's format, such as ".mps".
func (m Model) Family() string { return strings.ToLower(filepath.Ext(plainName(m.Files[0]))) }

// Stage writes the model's files to dir uncompressed, so that no program is
// charged for decompressing them, and returns their paths.
func (m Model) Stage(dir string) ([]string, error) {
	staged := make([]string, len(m.Files))
	for k, file := range m.Files {
		staged[k] = filepath.Join(dir, plainName(filepath.Base(file)))
		if err := expand(file, staged[k]); err != nil {
			return nil, fmt.Errorf("staging %s: %w", m.Name, err)
		}
	}
	return staged, nil
}

func expand(from, to string) error {
	data, err := os.Open(from)
	if err != nil {
		return err
	}
	defer func() { _ = data.Close() }()
	var plain io.Reader = data
	if decompress := decompressors[filepath.Ext(from)]; decompress != nil {
		if plain, err = decompress(bufio.NewReader(data)); err != nil {
			return err
		}
	}
	out, err := os.Create(to)
	if err != nil {
		return err
	}
	_, err = io.Copy(out, plain)
	return errors.Join(err, out.Close())
}
