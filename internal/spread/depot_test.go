package spread

import (
	"context"
	"io/fs"
	"slices"
	"sync"
)

// memoryDepot is a Depot for ranks that share a process. The zero value is empty.
type memoryDepot struct {
	lock   sync.Mutex
	pieces map[string][]byte
}

func (d *memoryDepot) Put(_ context.Context, name string, data []byte) error {
	d.lock.Lock()
	defer d.lock.Unlock()
	if d.pieces == nil {
		d.pieces = map[string][]byte{}
	}
	d.pieces[name] = slices.Clone(data)
	return nil
}

func (d *memoryDepot) Get(_ context.Context, name string) ([]byte, error) {
	d.lock.Lock()
	defer d.lock.Unlock()
	if data, found := d.pieces[name]; found {
		return data, nil
	}
	return nil, fs.ErrNotExist
}
