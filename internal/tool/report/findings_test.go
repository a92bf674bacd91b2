package report

import (
	"bytes"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
)

func TestPathsAreFromTheTopOfTheRepository(t *testing.T) {
	home := t.TempDir()
	for _, folder := range []string{"repo/.git", "repo/gfx", "repo/module/gfx", "bare/gfx", "plain/gfx"} {
		if err := os.MkdirAll(filepath.Join(home, folder), 0o777); err != nil {
			t.Fatal(err)
		}
	}
	if err := os.WriteFile(filepath.Join(home, "repo/module/.git"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ working, workspace, path, want string }{
		{"repo/gfx", "", "a.yaml", "gfx/a.yaml"},
		{"repo/gfx", "", "../a.frag", "a.frag"},
		{"repo/gfx", ".", "a.yaml", "gfx/a.yaml"}, // checked out in a folder of the workspace
		{"repo/module/gfx", "", "a.yaml", "module/gfx/a.yaml"},
		{"bare/gfx", "bare", "a.yaml", "gfx/a.yaml"},
		{"plain", "bare", "./gfx/a.yaml", "gfx/a.yaml"},
		{"plain", "", filepath.Join(home, "plain/gfx/a.yaml"), "gfx/a.yaml"},
		{"repo/gfx", "", "--set a", "--set a"},
	} {
		t.Chdir(filepath.Join(home, c.working))
		t.Setenv("GITHUB_WORKSPACE", "")
		if c.workspace != "" {
			t.Setenv("GITHUB_WORKSPACE", filepath.Join(home, c.workspace))
		}
		if got := InRepository(c.path); got != c.want {
			t.Errorf("%+v: got %s", c, got)
		}
	}
}

func TestToolsGetRangesRelatedPlacesAndFixes(t *testing.T) {
	t.Chdir(t.TempDir())
	var found diag.List
	found.Errorf(diag.Pos{File: "a.yaml", Line: 3, Column: 5}.Word(4), diag.UnknownName, "no glwo").
		Relate(diag.WholeLine("a.yaml", 1), "here").
		Respell("glwo", "glow")
	sarif := func(w io.Writer, found diag.List) error { return SARIF(w, found, "1") }
	const jsonRange = `"file":"a.yaml","line":3,"column":5,"end_line":3,"end_column":9`
	const region = `{"endColumn":9,"endLine":3,"startColumn":5,"startLine":3}`
	for _, c := range []struct {
		write func(io.Writer, diag.List) error
		want  string
	}{
		{JSON, `"hint":"","end_line":3,"end_column":9`},
		{JSON, `"related":[{"file":"a.yaml","line":1,"column":1,"end_line":2,"end_column":1,"message":"here"}]`},
		{JSON, `"edits":[{` + jsonRange + `,"text":"glow"}]`},
		{GitHub, "line=3,col=5,endLine=3,endColumn=8,"},
		{sarif, `"region":` + region},
		{sarif, `"relatedLocations":[{"id":1,"message":{"text":"here"}`},
		{sarif, `"replacements":[{"deletedRegion":` + region + `,"insertedContent":{"text":"glow"}}]`},
	} {
		var written, compact bytes.Buffer
		if err := c.write(&written, found); err != nil {
			t.Fatal(err)
		}
		if json.Compact(&compact, written.Bytes()) == nil {
			written = compact
		}
		if !strings.Contains(written.String(), c.want) {
			t.Errorf("%s\nlacks %s", &written, c.want)
		}
	}
}
