package assets

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/backend"
	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/testkit/bytesof"
	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/internal/tool/report"
	"github.com/vkrun/vkrun/internal/tool/suite"
	"github.com/vkrun/vkrun/spec"
)

func TestMain(m *testing.M) { stack.Main(m) }

// write puts files in a new folder, and returns that.
func write(t *testing.T, groups ...map[string]string) string {
	folder := t.TempDir()
	for _, group := range groups {
		for name, text := range group {
			if err := files.WriteNew(filepath.Join(folder, name), []byte(text)); err != nil {
				t.Fatal(err)
			}
		}
	}
	return folder
}

func describe(found diag.List) string {
	var text strings.Builder
	report.Printer{Writer: &text}.Findings(found)
	return text.String()
}

// pass runs the scenes under validation. Their expectations were worked out from their files, not taken from a run.
func pass(t *testing.T, on stack.Stack, scenes, others map[string]string) {
	entries, _ := suite.Load([]string{write(t, scenes, others)})
	ran, skipped := 0, []string{}
	options := suite.Options{Backend: backend.Options{Validate: true, Log: os.Stderr}, Timeout: time.Minute}
	err := suite.Test(t.Context(), entries, options, func(result suite.Result) {
		ran++
		if result.Outcome == suite.Skipped {
			skipped = append(skipped, result.Reason)
		} else if result.Outcome != suite.Passed || len(result.Found) > 0 {
			t.Errorf("%s: %s\n%s", filepath.Base(result.Path), result.Reason, describe(result.Found))
		}
	})
	if err != nil || ran != len(scenes) {
		t.Errorf("ran %d of %d: %v", ran, len(scenes), err)
	}
	on.CheckSkipped(t, skipped, ran)
}

// compile compiles a scene that lies in a folder, for no device.
func compile(folder, text string) (*graph.Plan, diag.List) {
	scene, found := spec.Parse(filepath.Join(folder, "scene.yaml"), []byte(text))
	if found.HasErrors() {
		return nil, found
	}
	return graph.New(scene).Compile(graph.Target{})
}

func pack(parts ...any) string { return string(bytesof.Parts(parts...)) }

// row returns a PNG of one row, from colours such as "ff000080".
func row(colors ...string) string {
	picture := image.NewNRGBA(image.Rect(0, 0, len(strings.Join(colors, ""))/8, 1))
	if _, err := fmt.Sscanf(strings.Join(colors, ""), "%x", &picture.Pix); err != nil {
		panic(err)
	}
	var file bytes.Buffer
	_ = png.Encode(&file, picture)
	return file.String()
}
