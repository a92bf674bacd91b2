// Package stack runs a test on each pair of a driver and a validation layer that vkrun is tested on.
//
// Each pair gets a process of its own. The layers have the same library name, so one process cannot be
// sure to load each in turn, and a driver that crashes then fails only its own subtest.
//
// Use Each for a test that every stack can run, and OnNewest for one that needs Vulkan 1.4, rays or mesh shaders.
// A scene that needs those can lie among the others: see CheckSkipped.
package stack

import (
	"flag"
	"os"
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

	// Debian13 is the layer that scripts/debian13 keeps. It comes with that system's lavapipe and compilers.
	Debian13 Layer = "debian13"
)

// Stack is a driver under a layer.
type Stack struct {
	Driver Driver
	Layer  Layer
}

func (s Stack) String() string { return string(s.Driver) + "-" + string(s.Layer) }

// All lists the stacks. Each driver and each layer is in at least one, but Debian 13's are left out where the system's are as new.
func All() []Stack {
	all := []Stack{{Lavapipe, SystemLayer}, {Lavapipe, CurrentLayer}, {SwiftShader, CurrentLayer}}
	if !slices.Contains(all, Newest()) {
		all = append(all, Newest())
	}
	return all
}

// Newest is the stack that runs every scene: a lavapipe with Vulkan 1.4, under a layer that knows that version.
func Newest() Stack {
	switch {
	case !systemLavapipeIsNew():
		return Stack{Lavapipe, Debian13}
	case !systemLayerIsNew():
		return Stack{Lavapipe, CurrentLayer}
	}
	return Stack{Lavapipe, SystemLayer}
}

// HasNewLavapipe reports whether the driver is a lavapipe with Vulkan 1.4, which has rays, mesh shaders and unsized arrays too.
func (s Stack) HasNewLavapipe() bool {
	return s.Driver == Lavapipe && (s.Layer == Debian13 || systemLavapipeIsNew())
}

// HasOldLayer reports whether the layer is from before Vulkan 1.4.
func (s Stack) HasOldLayer() bool {
	return s.Layer == SystemLayer && !systemLayerIsNew()
}

// chosenVariable tells a child process which stack it has.
const chosenVariable = "VKRUN_TEST_STACK"

// IsChild reports whether Each started this process. It has its parent's environment, so TestMain need not set that up again.
func IsChild() bool { return os.Getenv(chosenVariable) != "" }

// Each runs the test as a subtest for each stack, in parallel. What the calling test does before Each is done in every process.
func Each(t *testing.T, test func(*testing.T, Stack)) {
	t.Helper()
	runOn(t, All(), test)
}

// OnNewest is Each for the Newest stack alone.
func OnNewest(t *testing.T, test func(*testing.T, Stack)) {
	t.Helper()
	runOn(t, []Stack{Newest()}, test)
}

func runOn(t *testing.T, stacks []Stack, test func(*testing.T, Stack)) {
	t.Helper()
	for _, s := range stacks {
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

// inherited reports whether a child process gets a flag that its parent was given.
func inherited(name string) bool {
	name, isStandard := strings.CutPrefix(name, "test.")
	return !isStandard || slices.Contains([]string{"timeout", "short", "skip", "gocoverdir"}, name)
}

func (s Stack) runChild(t *testing.T) {
	args := []string{"-test.v", "-test.run=" + patternFor(t.Name(), flag.Lookup("test.run").Value.String())}
	flag.Visit(func(f *flag.Flag) {
		if inherited(f.Name) {
			args = append(args, "-"+f.Name+"="+f.Value.String())
		}
	})
	program, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	child := s.Command(t, program, args...)
	child.Env = append(child.Env, chosenVariable+"="+s.String())
	out, err := child.CombinedOutput()
	report := progressLines().ReplaceAllString(string(out), "")
	if err != nil {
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
