package xvfb

import (
	"os"
	"strings"
	"testing"
)

func TestServerServesUntilClosed(t *testing.T) {
	s, err := Open()
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	if size, err := s.Do("getdisplaygeometry"); err != nil || size != "1280 800" {
		t.Errorf("the screen is %q, %v", size, err)
	}
	info, err := s.screen.file.Stat()
	if err != nil {
		t.Fatal(err)
	}
	if end := s.screen.start + 1280*800*4; end != info.Size() {
		t.Errorf("the pixels end at %d in a file of %d bytes", end, info.Size())
	}
	s.Close()
	if _, err := os.Stat(s.folder); !os.IsNotExist(err) {
		t.Errorf("its folder is left: %v", err)
	}
}

func TestMissingServerSaysWhatToInstall(t *testing.T) {
	t.Setenv("PATH", t.TempDir())
	if _, err := Open(); err == nil || !strings.Contains(err.Error(), "apt-get install xvfb") {
		t.Errorf("got %v", err)
	}
}
