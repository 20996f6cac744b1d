package format_test

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/parplex/parplex/internal/format"
)

func TestLinksAndModesSurvive(t *testing.T) {
	target := store(t, "target", "old")
	check(t, os.Chmod(target, 0o660))
	dir := filepath.Dir(target)
	for link, to := range map[string]string{"link": "target", "dangling": "new"} {
		link = filepath.Join(dir, link)
		check(t, os.Symlink(to, link))
		must(format.WriteFile(link, smallModel(t), format.MPS))(t)
		if must(os.Readlink(link))(t) != to || !strings.HasPrefix(load(t, filepath.Join(dir, to)), "NAME") {
			t.Errorf("%s was not written through", link)
		}
	}
	if mode := must(os.Stat(target))(t).Mode(); mode != 0o660 {
		t.Errorf("the mode became %v", mode)
	}
}

func TestNamedPipe(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	check(t, syscall.Mkfifo(path, 0o600))
	check(t, format.CheckWritable(path))
	m, done := smallModel(t), make(chan error)
	go func() {
		_, err := format.WriteFile(path, m, format.LP)
		done <- err
	}()
	if got := describe(mustReadFile(t, path)); got != describe(m) {
		t.Errorf("read %s", got)
	}
	check(t, <-done)

	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	if _, _, err := format.ReadFile(ctx, path, format.Auto); !errors.Is(err, context.Canceled) {
		t.Errorf("waiting for a writer: %v", err)
	}
}

func TestDescriptorsAreWrittenInPlace(t *testing.T) {
	for _, isStdout := range []bool{false, true} {
		file := must(os.Create(filepath.Join(t.TempDir(), "log")))(t)
		must(file.WriteString("before\n"))(t)
		stdout := os.Stdout
		if isStdout {
			os.Stdout = file
		}
		_, err := format.WriteFile(fmt.Sprint("/dev/fd/", file.Fd()), smallModel(t), format.LP)
		os.Stdout = stdout
		check(t, errors.Join(err, file.Close()))
		if text := load(t, file.Name()); !strings.HasPrefix(text, "before\nMinimize") {
			t.Errorf("the file holds %q", text)
		}
	}
}

func TestFullDisk(t *testing.T) {
	if info, err := os.Stat("/dev/full"); err != nil || info.Mode().IsRegular() {
		t.Skip("there is no device /dev/full")
	}
	for _, name := range []string{"a.mps", "a.lp.gz"} {
		link := filepath.Join(t.TempDir(), name)
		check(t, os.Symlink("/dev/full", link))
		if _, err := format.WriteFile(link, smallModel(t), format.Auto); !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("%s: %v", name, err)
		}
	}
}
