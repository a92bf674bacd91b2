//go:build wine

package wine

import (
	"bytes"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"
)

// installCompiler puts testdata/glslc on the PATH for one test, and answers its requests. It counts those of a warm compiler.
func installCompiler(t *testing.T) (warm *atomic.Int32) {
	requests := filepath.Join(driveC, "requests")
	tools := t.TempDir()
	if said, err := goForWindows("build", "-trimpath", "-o", filepath.Join(tools, "glslc.exe"), "./testdata/glslc"); err != nil {
		t.Fatalf("%v:\n%s", err, said)
	}
	if err := os.MkdirAll(requests, 0o777); err != nil {
		t.Fatal(err)
	}
	t.Setenv("WINEPATH", "Z:"+tools)
	warm = new(atomic.Int32)
	var serving sync.WaitGroup
	t.Cleanup(serving.Wait)
	serving.Go(func() {
		for ; t.Context().Err() == nil; time.Sleep(5 * time.Millisecond) {
			paths, _ := filepath.Glob(filepath.Join(requests, "*.request"))
			for _, path := range paths {
				answer(t, path, warm)
			}
		}
	})
	return warm
}

func answer(t *testing.T, path string, warm *atomic.Int32) {
	var request struct {
		Folder string
		Args   []string
		Input  []byte
	}
	if data, _ := os.ReadFile(path); json.Unmarshal(data, &request) != nil { // it is not whole yet
		return
	}
	if slices.Contains(request.Args, "-") {
		warm.Add(1)
	}
	cmd := exec.Command("glslc", request.Args...)
	cmd.Dir = driveC + strings.ReplaceAll(strings.TrimPrefix(request.Folder, "C:"), `\`, "/")
	cmd.Stdin = bytes.NewReader(request.Input)
	output, _ := cmd.CombinedOutput() // the code says how it ended
	data, _ := json.Marshal(map[string]any{"Output": output, "Code": cmd.ProcessState.ExitCode()})
	for _, err := range []error{os.Remove(path), os.WriteFile(strings.TrimSuffix(path, "request")+"answer", data, 0o666)} {
		if err != nil {
			t.Error(err)
		}
	}
}

func TestExamplesAreCompiledAndPass(t *testing.T) {
	installCompiler(t)
	run := start(t, unpacked, "test", `examples\triangle.yaml`, `examples\deferred.yaml`, `examples\two-windows.yaml`, `examples\pbr.yaml`)
	said := run.finish(0)
	if !strings.Contains(said, "4 passed") {
		t.Error(said)
	}
}

func TestSavedShadersGoToAWarmCompiler(t *testing.T) {
	warm := installCompiler(t)
	folder := t.TempDir()
	save := func(color string) {
		write(t, folder, "paint.frag", "#version 450\r\nlayout(location = 0) out vec4 c;\r\nvoid main() { c = vec4("+color+", 1); }\r\n")
	}
	write(t, folder, "scene.yaml", "window: {size: [300, 300], position: [50, 50]}\r\n"+
		"passes: [{draw: {fragment: Paint.frag}}, present]\r\n")
	save("0, 0, oops")
	said := start(t, folder, "validate", "scene.yaml").finish(1)
	if !strings.Contains(said, "Paint.frag:3:") || strings.Contains(said, "\r") {
		t.Errorf("the error is %q", said)
	}
	save("0, 0, 1")
	run := start(t, folder, "scene.yaml", "--watch", "--fps", "30")
	shows(t, 60, 60, blue)
	before := warm.Load()
	save("0, 1, 0")
	shows(t, 60, 60, green)
	save("1, 0.8, 0.4")
	shows(t, 60, 60, orange)
	run.escape(60, 60)
	if warm.Load() == before {
		t.Error("no save went to a warm compiler")
	}
}
