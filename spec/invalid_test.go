package spec_test

import (
	"fmt"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/testkit/golden"
	"github.com/vkrun/vkrun/internal/tool/report"
	"github.com/vkrun/vkrun/spec"
)

func TestInvalidScenes(t *testing.T) {
	golden.Each(t, "testdata/invalid/*.yaml", ".out", func(t *testing.T, path string) string {
		scene, found := spec.Load(path)
		if !found.HasErrors() || scene != nil && !scene.Broken {
			t.Error("it was accepted")
		}
		var text strings.Builder
		report.Printer{Writer: &text}.Findings(found)
		return text.String()
	})
}

func TestLimits(t *testing.T) {
	bomb := "x-0: &a0 [1, 1]\n"
	for i := 1; i < 40; i++ {
		bomb += fmt.Sprintf("x-%d: &a%d [*a%d, *a%[3]d]\n", i, i, i-1)
	}
	merges := "x-0: &a0 {k: 1}\n"
	for i := 1; i < 25; i++ {
		merges += fmt.Sprintf("x-%d: &a%d {<<: [*a%d, *a%[3]d]}\n", i, i, i-1)
	}
	for name, text := range map[string]string{
		"size":             strings.Repeat("# comment\n", limit.SceneBytes/10+1),
		"values":           "passes: [" + strings.Repeat("1,", limit.SceneValues) + "]",
		"depth":            "passes: " + strings.Repeat("[", 100) + strings.Repeat("]", 100),
		"parser depth":     "passes: " + strings.Repeat("[", 20000),
		"aliases":          bomb + "params: {p: *a39}\npasses: present",
		"merges":           merges + "params: *a24\npasses: present",
		"repeated text":    "x-t: &t " + strings.Repeat("a", 1<<20) + "\nparams: {p: [" + strings.Repeat("*t, ", 100) + "]}\npasses: present",
		"passes":           "passes:\n" + strings.Repeat("- present\n", limit.Passes+1),
		"image side":       fmt.Sprintf("passes: present\nimages: {a: {format: r8_unorm, size: [%d, 1]}}", limit.ImageSide+1),
		"buffer":           fmt.Sprintf("passes: present\nbuffers: {a: {size: %d}}", limit.BufferBytes+1),
		"expected frame":   fmt.Sprintf("passes: present\nexpect: {frame: %d}", limit.ExpectedFrame+1),
		"many wrong items": "passes: present\nbuffers: {a: {data: [" + strings.Repeat("x,", 200_000) + "]}}",
	} {
		t.Run(name, func(t *testing.T) {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, found := spec.Parse("scene.yaml", []byte(text))
			runtime.ReadMemStats(&after)
			if !slices.ContainsFunc(found, func(d diag.Diagnostic) bool { return d.Code == diag.Limit && strings.Contains(d.Message, "limit") }) {
				t.Errorf("got %.1v", found)
			}
			if used := after.TotalAlloc - before.TotalAlloc; used > 400<<20 {
				t.Errorf("allocated %d MiB", used>>20)
			}
		})
	}
}
