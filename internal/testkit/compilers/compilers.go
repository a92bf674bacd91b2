// Package compilers gives a test shader compilers of its own, and counts their launches.
package compilers

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// Bench is a working folder with an empty cache, and a PATH that has only what the test installs.
type Bench struct {
	T            testing.TB
	Tools, Cache string
}

// NewBench installs a script for each of those programs that runs the real one.
func NewBench(t testing.TB, programs ...string) Bench {
	t.Helper()
	b := Bench{T: t, Tools: t.TempDir(), Cache: t.TempDir()}
	for _, name := range programs {
		b.Install(name, fmt.Sprintf(`exec '%s' "$@"`, Find(t, name)))
	}
	t.Chdir(t.TempDir())
	t.Setenv("PATH", b.Tools)
	t.Setenv("VKRUN_CACHE", b.Cache)
	return b
}

// Find returns the path of a program that the test needs.
func Find(t testing.TB, name string) string {
	t.Helper()
	path, err := exec.LookPath(name)
	if err != nil {
		t.Fatal(err)
	}
	return path
}

// Install puts a shell script on the PATH.
func (b Bench) Install(name, script string) {
	b.Write(filepath.Join(b.Tools, name), fmt.Sprintf("#!/bin/sh\necho >> '%s/launches'\n%s\n", b.Tools, script))
}

// Launches returns how often the scripts have been run.
func (b Bench) Launches() int {
	log, _ := os.ReadFile(filepath.Join(b.Tools, "launches"))
	return len(log)
}

// ExpectLaunches fails the test unless the scripts have been run that often.
func (b Bench) ExpectLaunches(want int) {
	b.T.Helper()
	if got := b.Launches(); got != want {
		b.T.Errorf("the compiler was launched %d times, want %d", got, want)
	}
}

// ExpectNoScratch fails the test if a compiler's folder is left in the cache.
func (b Bench) ExpectNoScratch() {
	b.T.Helper()
	if left, _ := filepath.Glob(filepath.Join(b.Cache, "vkrun-scratch-*")); len(left) > 0 {
		b.T.Errorf("scratch folders are left: %v", left)
	}
}

// Write writes a file that can be run, with its folders, and returns its path.
func (b Bench) Write(path, text string) string {
	b.T.Helper()
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		b.T.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o700); err != nil {
		b.T.Fatal(err)
	}
	return path
}

// Eventually waits for something that another process does.
func Eventually(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(5 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
