package files

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestWritesAreWholeOrNothing(t *testing.T) {
	folder := t.TempDir()
	path, link := filepath.Join(folder, "out"), filepath.Join(folder, "link")
	must(t, os.WriteFile(path, []byte("old"), 0o600))
	must(t, os.Symlink(path, link))
	holds := func(want string) {
		t.Helper()
		entries, _ := os.ReadDir(folder)
		if got, _ := os.ReadFile(path); string(got) != want || len(entries) != 2 {
			t.Errorf("the file has %q, want %q, among %v", got, want, entries)
		}
	}
	draft, err := Create(path)
	must(t, err)
	_, _ = draft.File.WriteString("half")
	draft.Discard()
	holds("old")
	if err := WriteNew(link, []byte("new")); !errors.Is(err, fs.ErrExist) {
		t.Errorf("got %v", err)
	}
	holds("old")
	must(t, Write(link, []byte("new")))
	holds("new")
	if info, _ := os.Stat(path); info.Mode().Perm() != 0o600 {
		t.Errorf("the mode is now %v", info.Mode())
	}
}

func TestReadRefusesWhatCouldHangOrFillMemory(t *testing.T) {
	if _, err := Read(os.DevNull, 10); err == nil {
		t.Error("a device was read")
	}
	if _, err := Read("files_test.go", 10); !errors.Is(err, ErrLimit) {
		t.Errorf("got %v", err)
	}
}

func TestResolveFindsPathsFromOtherSystems(t *testing.T) {
	folder := t.TempDir()
	stored := filepath.Join(folder, "my shaders", "cafe\u0301.frag")
	must(t, Write(stored, nil))
	if _, err := os.Stat(new(Source).Resolve(folder, "my shaders\\caf\u00e9.frag")); err != nil {
		t.Error(err)
	}
}
