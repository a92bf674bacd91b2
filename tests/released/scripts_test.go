package released

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// Each script runs in its own copy of its release's folder, with no display.
func TestScripts(t *testing.T) {
	eachRelease(t, func(t *testing.T, folder string) {
		testscript.Run(t, testscript.Params{
			Dir: filepath.Join(folder, "scripts"),
			Setup: func(env *testscript.Env) error {
				env.Setenv("VKRUN_CACHE", filepath.Join(scratch, "cache"))
				env.Setenv("HOME", env.WorkDir)
				env.Setenv("VKRUN", filepath.Join(scratch, "vkrun"))
				return os.CopyFS(env.WorkDir, os.DirFS(folder))
			},
			Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits, "interrupt": interrupt},
		})
	})
}

// exits CODE ARGS... runs vkrun and checks its exit code.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	wantExit(ts, args[0], ts.Exec(ts.Getenv("VKRUN"), args[1:]...))
}

func wantExit(ts *testscript.TestScript, want string, err error) {
	got := "0"
	if err != nil {
		got = strings.TrimPrefix(err.Error(), "exit status ")
	}
	if got != want {
		ts.Fatalf("the exit code is %s, want %s", got, want)
	}
}

// interrupt CODE FILE ARGS... runs vkrun, presses Ctrl-C once it has written FILE, and checks its exit code.
func interrupt(ts *testscript.TestScript, _ bool, args []string) {
	command := exec.Command(ts.Getenv("VKRUN"), args[2:]...)
	command.Dir = ts.MkAbs(".")
	ts.Check(command.Start())
	for deadline := time.Now().Add(time.Minute); time.Now().Before(deadline); time.Sleep(5 * time.Millisecond) {
		if _, err := os.Stat(ts.MkAbs(args[1])); err == nil {
			break
		}
	}
	ts.Check(command.Process.Signal(os.Interrupt))
	wantExit(ts, args[0], command.Wait())
}
