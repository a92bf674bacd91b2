//go:build !windows

package api

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
)

func buildForeign(t *testing.T) string {
	library := filepath.Join(t.TempDir(), "foreign.so")
	if out, err := exec.Command("cc", "-shared", "-fPIC", "-pthread", "-o", library, "testdata/foreign.c").CombinedOutput(); err != nil {
		t.Fatalf("cc: %v\n%s", err, out)
	}
	return library
}

func mustFind(t *testing.T, library, name string) uintptr {
	fn, err := symbol(library, name)
	if err != nil {
		t.Fatal(err)
	}
	return fn
}

// onHeap keeps what C reads off the stack.
var onHeap *vk.DebugUtilsMessengerCreateInfoEXT

func TestListenerHearsForeignThreadsUntilClosed(t *testing.T) {
	report := mustFind(t, buildForeign(t), "report_from_threads")
	var heard atomic.Int32
	l := Listen(func(severity vk.DebugUtilsMessageSeverityFlagsEXT, kind vk.DebugUtilsMessageTypeFlagsEXT, id, text string) {
		runtime.GC()
		isSlowness := severity == vk.DebugUtilsMessageSeverityWarningEXT && kind == vk.DebugUtilsMessageTypePerformanceEXT
		if isSlowness && id == "" && text == "from a thread" {
			heard.Add(1)
		}
	})
	onHeap = l.CreateInfo(vk.DebugUtilsMessageSeverityWarningEXT)
	call(report, uintptr(unsafe.Pointer(onHeap)))
	l.Close()
	call(report, uintptr(unsafe.Pointer(onHeap)))
	if heard.Load() != 4 {
		t.Errorf("heard %d messages from 4 threads", heard.Load())
	}
}

func TestExit(t *testing.T) {
	if library := os.Getenv("EXIT_LIBRARY"); library != "" {
		call(mustFind(t, library, os.Getenv("EXIT_HOOK")))
		if os.Getenv("EXIT_LOAD") != "" {
			if _, err := Load(); err != nil {
				t.Fatal(err)
			}
		}
		Exit(7)
	}
	library := buildForeign(t)
	for _, c := range []struct{ hook, load, want string }{
		{"flush_at_exit", "yes", "flushed"}, {"flush_at_exit", "", ""}, {"hang_at_exit", "yes", ""},
	} {
		child := exec.Command(os.Args[0], "-test.run=^TestExit$", "-test.timeout=1m")
		child.Env = append(os.Environ(), "EXIT_LIBRARY="+library, "EXIT_HOOK="+c.hook, "EXIT_LOAD="+c.load)
		if out, _ := child.Output(); string(out) != c.want || child.ProcessState.ExitCode() != 7 {
			t.Errorf("%+v: printed %q and ended with %v", c, out, child.ProcessState)
		}
	}
}

func TestMissingLoaderIsNamed(t *testing.T) {
	missing := filepath.Join(t.TempDir(), "libvulkan.so.1")
	if _, err := openLoader([]string{missing}); !errors.Is(err, ErrNoLoader) || !strings.Contains(err.Error(), missing) {
		t.Errorf("got %v", err)
	}
}

func TestExitRunsDestructorsWithoutCgo(t *testing.T) {
	if library := os.Getenv("EXIT_LIBRARY"); library != "" {
		if _, err := Load(); err != nil {
			t.Fatal(err)
		}
		call(mustFind(t, library, "flush_in_destructor"))
		Exit(7)
	}
	program := filepath.Join(t.TempDir(), "without-cgo")
	build := exec.Command("go", "test", "-c", "-o", program, ".")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if out, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	child := exec.Command(program, "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), "EXIT_LIBRARY="+buildForeign(t))
	if out, _ := child.Output(); string(out) != "flushed" || child.ProcessState.ExitCode() != 7 {
		t.Errorf("printed %q and ended with %v", out, child.ProcessState)
	}
}

func TestMetalSurfaceIsAskedForAsTheHeaderSays(t *testing.T) {
	commands := map[string]uintptr{"vkCreateMetalSurfaceEXT": mustFind(t, buildForeign(t), "create_metal_surface")}
	find := func(name string) uintptr { return commands[name] }
	if surface, err := createMetalSurface(find, 0x100, 0x23); surface != 0x123 || err != nil {
		t.Errorf("got the surface %#x, and %v", surface, err)
	}
	if _, err := createMetalSurface(find, 0x100, 0); err == nil || !strings.Contains(err.Error(), "NATIVE_WINDOW_IN_USE") {
		t.Errorf("without a layer: %v", err)
	}
	clear(commands)
	if _, err := createMetalSurface(find, 0x100, 0x23); err == nil || !strings.Contains(err.Error(), "VK_EXT_metal_surface") {
		t.Errorf("without the extension: %v", err)
	}
}
