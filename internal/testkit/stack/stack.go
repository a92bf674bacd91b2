// Package stack runs a test on each pair of a driver and a validation layer that vkrun is tested on.
//
// Each pair gets a process of its own. The two layers have the same library name, so one process cannot be
// sure to load each in turn, and a driver that crashes then fails only its own subtest.
package stack

import (
	"flag"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// Driver is a software implementation of Vulkan.
type Driver string

// Layer is a build of the Khronos validation layer.
type Layer string

// The drivers and the layers.
const (
	Lavapipe    Driver = "lavapipe"
	SwiftShader Driver = "swiftshader"

	SystemLayer  Layer = "system"  // the distribution's, which may be years old
	CurrentLayer Layer = "current" // the one that Chromium ships
)

// Stack is a driver under a layer.
type Stack struct {
	Driver Driver
	Layer  Layer
}

func (s Stack) String() string { return string(s.Driver) + "-" + string(s.Layer) }

// All lists the stacks. Each driver and each layer is in at least one.
func All() []Stack {
	return []Stack{{Lavapipe, SystemLayer}, {Lavapipe, CurrentLayer}, {SwiftShader, CurrentLayer}}
}

// chosenVariable tells a child process which stack it has.
const chosenVariable = "VKRUN_TEST_STACK"

// IsChild reports whether Each started this process. It has its parent's environment, so TestMain need not set that up again.
func IsChild() bool { return os.Getenv(chosenVariable) != "" }

// Each runs the test as a subtest for each stack, in parallel. What the calling test does before Each is done in every process.
func Each(t *testing.T, test func(*testing.T, Stack)) {
	t.Helper()
	for _, s := range All() {
		switch os.Getenv(chosenVariable) {
		case "":
			t.Run(s.String(), func(t *testing.T) {
				t.Parallel()
				s.runChild(t)
			})
		case s.String():
			t.Run(s.String(), func(t *testing.T) { test(t, s) })
		}
	}
}

func (s Stack) runChild(t *testing.T) {
	env, err := s.Environment(t.TempDir())
	if err != nil {
		t.Fatal(err)
	}
	args := []string{"-test.v", "-test.run=" + patternFor(t.Name(), flag.Lookup("test.run").Value.String())}
	flag.Visit(func(f *flag.Flag) {
		if !strings.HasPrefix(f.Name, "test.") || f.Name == "test.timeout" || f.Name == "test.short" || f.Name == "test.skip" || f.Name == "test.gocoverdir" {
			args = append(args, "-"+f.Name+"="+f.Value.String())
		}
	})
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	child := exec.CommandContext(t.Context(), program, args...)
	child.Env = append(append(os.Environ(), env...), chosenVariable+"="+s.String())
	out, err := child.CombinedOutput()
	if report := progressLines().ReplaceAllString(string(out), ""); err != nil {
		t.Errorf("%v\n%s", err, report)
	} else if !strings.Contains(string(out), "--- PASS: "+t.Name()+" ") {
		t.Errorf("the test did not run:\n%s", out)
	} else if report != "" {
		t.Log("\n" + report)
	}
}

func progressLines() *regexp.Regexp { return regexp.MustCompile(`(?m)^ *(=== |--- PASS|PASS$).*\n`) }

// patternFor matches the test of that name, and those of its subtests that the user's pattern asks for.
func patternFor(name, asked string) string {
	levels := strings.Split(name, "/")
	for i, level := range levels {
		levels[i] = "^" + regexp.QuoteMeta(level) + "$"
	}
	if deeper := strings.Split(asked, "/"); len(deeper) > len(levels) {
		levels = append(levels, deeper[len(levels):]...)
	}
	return strings.Join(levels, "/")
}

// CheckSkipped fails the test if too many of its scenes were skipped for something that the driver lacks.
// The scenes are written for lavapipe, and SwiftShader has no geometry or tessellation shaders, among other things.
// Only SwiftShader has unsized arrays of descriptors.
func (s Stack) CheckSkipped(t *testing.T, reasons []string, scenes int) {
	t.Helper()
	allowed := 0
	if s.Driver == SwiftShader {
		allowed = scenes / 3
	} else {
		reasons = slices.DeleteFunc(slices.Clone(reasons), func(reason string) bool { return strings.Contains(reason, "runtimeDescriptorArray") })
	}
	if list := strings.Join(reasons, "\n"); len(reasons) > allowed {
		t.Errorf("%d of %d scenes were skipped, and at most %d may be:\n%s", len(reasons), scenes, allowed, list)
	} else if len(reasons) > 0 {
		t.Logf("%d of %d scenes were skipped:\n%s", len(reasons), scenes, list)
	}
}
