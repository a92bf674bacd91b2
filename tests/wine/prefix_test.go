//go:build wine

package wine

// A Windows of the tests' own: a new Wine prefix on a private X server, with the archive unpacked in it.

import (
	"archive/zip"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/internal/testkit/xvfb"
)

const (
	checkout = "../.."
	archive  = "vkrun-v0.0.1-test-windows-amd64"
	patience = 2 * time.Minute // only so that a hang ends
)

var (
	screen   *xvfb.Server
	driveC   string
	unpacked string // the archive's folder
)

func TestMain(m *testing.M) {
	if err := withWindows(func() { m.Run() }); err != nil {
		fmt.Println(err)
		os.Exit(1)
	}
}

func withWindows(work func()) error {
	root, err := os.MkdirTemp("", "vkrun-wine-")
	if err != nil {
		return err
	}
	defer os.RemoveAll(root)
	screen, err = xvfb.Open()
	if err != nil {
		return err
	}
	defer screen.Close()
	drivers, err := stack.Stack{Driver: stack.Lavapipe, Layer: stack.SystemLayer}.Environment(root)
	if err != nil {
		return err
	}
	prefix := filepath.Join(root, "prefix")
	driveC = filepath.Join(prefix, "drive_c")
	for _, variable := range append(drivers, "DISPLAY="+screen.Display, "XDG_RUNTIME_DIR="+root,
		"WINEPREFIX="+prefix, "WINEDEBUG=-all", "VKRUN_CACHE=", "VERSION=v0.0.1-test",
		// Without these Wine offers to download Mono and Gecko, and adds to the user's menus.
		"WINEDLLOVERRIDES=mscoree,mshtml,winemenubuilder.exe=",
		// The layer is Linux's, below Wine. It prints to the same standard output.
		"VK_INSTANCE_LAYERS=VK_LAYER_KHRONOS_validation", "VK_LAYER_ENABLES=VK_VALIDATION_FEATURE_ENABLE_SYNCHRONIZATION_VALIDATION_EXT") {
		name, value, _ := strings.Cut(variable, "=")
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	defer func() { // these fail if no server is left
		_ = setUp(root, "wineserver", "--kill")
		_ = setUp(root, "wineserver", "--wait")
	}()
	const x11 = `HKCU\Software\Wine\X11 Driver`
	for _, command := range [][]string{
		{checkout + "/scripts/dist", root, "windows-amd64"},
		{"wine", "wineboot", "--init"},
		// There is no window manager, so Wine draws the title bars and moves the windows, in a loop of its own as Windows does.
		{"wine", "reg", "add", x11, "/v", "Managed", "/d", "N", "/f"},
		{"x86_64-w64-mingw32-gcc", "-shared", "-o", driveC + "/windows/system32/bcryptprimitives.dll",
			"testdata/bcryptprimitives.c", "-ladvapi32"},
		{"wineserver", "--wait"},
		// Wine's services start now and stay, so that they inherit no test's pipes.
		{"wineserver", "--persistent"},
		{"wine", "cmd", "/c", "exit"},
	} {
		if err := setUp(root, command...); err != nil {
			return err
		}
	}
	zipped, err := zip.OpenReader(filepath.Join(root, archive+".zip"))
	if err != nil {
		return err
	}
	defer zipped.Close()
	programs := filepath.Join(driveC, "Program Files")
	if err := os.CopyFS(programs, zipped); err != nil {
		return err
	}
	unpacked = filepath.Join(programs, archive)
	work()
	return nil
}

// setUp runs a command with its output in a file. Wine's services would hold a pipe open.
func setUp(folder string, command ...string) error {
	log, err := os.CreateTemp(folder, "log-")
	if err != nil {
		return err
	}
	defer log.Close()
	cmd := exec.Command(command[0], command[1:]...)
	cmd.Stdout = log
	cmd.Stderr = log
	if err := cmd.Run(); err != nil {
		said, _ := os.ReadFile(log.Name())
		return fmt.Errorf("%s: %w\n%s", strings.Join(command, " "), err, said)
	}
	return nil
}

// goForWindows runs the go command as scripts/dist does, so that it finds what that has compiled.
func goForWindows(args ...string) (string, error) {
	cmd := exec.Command("go", args...)
	cmd.Env = append(os.Environ(), "GOOS=windows", "GOARCH=amd64", "CGO_ENABLED=1", "CC=x86_64-w64-mingw32-gcc")
	said, err := cmd.CombinedOutput()
	return string(said), err
}

// launch is a running vkrun.exe.
type launch struct {
	t    *testing.T
	cmd  *exec.Cmd
	said strings.Builder
}

func start(t *testing.T, folder string, args ...string) *launch {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), 2*patience)
	l := &launch{t: t, cmd: exec.CommandContext(ctx, "wine", append([]string{filepath.Join(unpacked, "vkrun.exe")}, args...)...)}
	l.cmd.Dir = folder
	l.cmd.Stdout = &l.said
	l.cmd.Stderr = &l.said
	l.cmd.WaitDelay = 10 * time.Second
	if err := l.cmd.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		cancel()
		if l.cmd.ProcessState == nil {
			_ = l.cmd.Wait() // it has just been killed
			t.Logf("vkrun said:\n%s", &l.said)
		}
	})
	return l
}

// finish returns the output of a run, which must end with that code, with no word from the validation layer and no crash.
func (l *launch) finish(code int) string {
	l.t.Helper()
	err := l.cmd.Wait()
	said := l.said.String()
	complained := strings.Contains(said, "Validation Error") || strings.Contains(said, "wine: Unhandled")
	if complained || l.cmd.ProcessState.ExitCode() != code {
		l.t.Fatalf("%s ended with %v:\n%s", strings.Join(l.cmd.Args[1:], " "), err, said)
	}
	return said
}

// escape presses Esc over a place in the window, and waits for the run to end.
func (l *launch) escape(x, y int) {
	l.t.Helper()
	xdotool(l.t, "mousemove", x, y, "click", 1, "key", "Escape")
	l.finish(0)
}

func xdotool(t *testing.T, args ...any) {
	t.Helper()
	if _, err := screen.Do(strings.Fields(fmt.Sprintln(args...))...); err != nil {
		t.Fatal(err)
	}
}

func until(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(patience); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("waited in vain until %s", what)
		}
	}
}

func shows(t *testing.T, x, y int, want [3]uint8) {
	t.Helper()
	until(t, fmt.Sprintf("the screen has %v at %d, %d", want, x, y), func() bool { return screen.Pixel(x, y) == want })
}

func write(t *testing.T, folder, name, text string) {
	t.Helper()
	if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}
