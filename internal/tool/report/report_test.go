package report

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
)

func TestCaretStandsUnderItsCharacter(t *testing.T) {
	path := filepath.Join(t.TempDir(), "scene.yaml")
	if err := os.WriteFile(path, []byte("\t名e\u0301: \x1b[2Jx\n"+strings.Repeat("a", 1000)+"X"+strings.Repeat("b", 1000)), 0o666); err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	Printer{Writer: &text}.Findings(diag.List{{Pos: diag.Pos{File: path, Line: 1, Column: 5}, Message: "two\nlines"}, {Pos: diag.Pos{File: path, Line: 2, Column: 1001}}})
	lines := strings.Split(text.String(), "\n")
	if !strings.HasSuffix(lines[0], "two lines") || strings.Contains(lines[1], "\x1b") || lines[2] != "      |     ^" {
		t.Errorf("got\n%s", &text)
	}
	if len(lines[4]) > 200 || strings.Index(lines[4], "X") != strings.Index(lines[5], "^") {
		t.Errorf("got\n%s\n%s", lines[4], lines[5])
	}
}

func TestProgress(t *testing.T) {
	var text strings.Builder
	p := &Progress{Writer: &text, Total: 3}
	p.Advance()
	if p.Clear(); text.String() != "\r[==========                    ] 1/3 frames, 0s left\x1b[K\r\x1b[K" {
		t.Errorf("got %q", &text)
	}
}
