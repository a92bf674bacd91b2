package files

import (
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
)

func TestAnOverlayIsFoundByEveryName(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	if err := os.Symlink(".", "link"); err != nil {
		t.Fatal(err)
	}
	source := new(Source).With("link/new/caf\u00e9.glsl", []byte("text"))
	for _, name := range []string{"new/caf\u00e9.glsl", `link\link\new\` + "cafe\u0301.glsl", filepath.Join(folder, "new/caf\u00e9.glsl")} {
		if data, err := source.Read(source.Resolve(".", name), 4); string(data) != "text" {
			t.Errorf("%s holds %q: %v", name, data, err)
		}
	}
	if _, err := source.Read("new/caf\u00e9.glsl", 3); !errors.Is(err, ErrLimit) {
		t.Errorf("an overlay past the limit gives %v", err)
	}
	if names := source.With("a", nil).Names("."); !slices.Equal(names, []string{"a", "link"}) {
		t.Errorf("the folder has %v", names)
	}
}

func TestAnOverlaysStampFollowsItsContents(t *testing.T) {
	first := new(Source).With("a", []byte("one"))
	edited := first.With("a", []byte("two"))
	undone := edited.With("a", []byte("one"))
	_, firstStamp := first.Stamp("a")
	_, editedStamp := edited.Stamp("a")
	_, undoneStamp := undone.Stamp("a")
	if firstStamp == editedStamp || firstStamp != undoneStamp {
		t.Errorf("the stamps of one, two and one are %q, %q and %q", firstStamp, editedStamp, undoneStamp)
	}
}
