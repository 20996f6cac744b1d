package spread

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"sync"
)

// spool is the coordinator's copy of the pieces, in a file that has no name and
// goes with the process. It lets a model be written out when the workers are gone,
// and sent again if the depot loses it. Any number of goroutines may use it.
type spool struct {
	lock    sync.Mutex
	file    *os.File
	size    int64
	entries []spoolEntry
	// failure says why the later pieces are held in memory.
	failure error
}

type spoolEntry struct {
	piece
	offset int64
	size   int
	held   []byte
}

func (s *spool) add(data []byte) piece {
	s.lock.Lock()
	defer s.lock.Unlock()
	if s.file == nil && s.failure == nil {
		s.file, s.failure = createNameless()
	}
	if s.failure == nil {
		_, s.failure = s.file.WriteAt(data, s.size)
	}
	entry := spoolEntry{piece: piece{len(s.entries), checksum(data)}, offset: s.size, size: len(data)}
	if s.size += int64(len(data)); s.failure != nil {
		entry.held = slices.Clone(data)
	}
	s.entries = append(s.entries, entry)
	return entry.piece
}

func createNameless() (*os.File, error) {
	const windowsDeleteOnClose = 0x04000000
	path := filepath.Join(os.TempDir(), "parplex-"+strconv.FormatUint(rand.Uint64(), 36)) //nolint:gosec // O_EXCL makes the name safe
	flags := os.O_RDWR | os.O_CREATE | os.O_EXCL
	if runtime.GOOS == "windows" {
		return os.OpenFile(path, flags|windowsDeleteOnClose, 0o600)
	}
	file, err := os.OpenFile(path, flags, 0o600)
	if err != nil {
		return nil, err
	}
	return file, os.Remove(path)
}

func (s *spool) read(number int) ([]byte, error) {
	s.lock.Lock()
	entry, file := s.entries[number], s.file
	s.lock.Unlock()
	if entry.held != nil {
		return entry.held, nil
	}
	data := make([]byte, entry.size)
	_, err := file.ReadAt(data, entry.offset)
	if err == nil && checksum(data) != entry.checksum {
		err = errors.New("its content has changed")
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the model's temporary file: %w", err)
	}
	return data, nil
}

func (s *spool) err() error {
	s.lock.Lock()
	defer s.lock.Unlock()
	return s.failure
}

func (s *spool) fetch(p piece) ([]byte, error) { return s.read(p.number) }

func (s *spool) close() {
	if s.file != nil {
		_ = s.file.Close() // nothing in it is wanted
	}
}
