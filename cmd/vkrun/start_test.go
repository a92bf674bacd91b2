package main

import (
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
)

// A table that is built at initialisation, for fonts or for a file format, slows every command. Its bytes give it away.
func TestPackagesDoLittleAtInitialisation(t *testing.T) {
	const mostOurs, mostTheirs = 2 << 10, 64 << 10
	command := exec.Command("vkrun", "version")
	command.Env = append(os.Environ(), "GODEBUG=inittrace=1")
	trace, err := command.CombinedOutput()
	if err != nil || !strings.Contains(string(trace), "init gopkg.in/yaml") {
		t.Fatalf("%v: %s", err, trace)
	}
	for line := range strings.Lines(string(trace)) {
		var name string
		var began, took float64
		var bytes int
		if _, err := fmt.Sscanf(line, "init %s @%f ms, %f ms clock, %d bytes", &name, &began, &took, &bytes); err != nil {
			if strings.HasPrefix(line, "init ") {
				t.Errorf("%q: %v", line, err)
			}
			continue
		}
		isOurs, compilesMetaSchemas := strings.HasPrefix(name, "github.com/vkrun/"), strings.HasSuffix(name, "jsonschema/v5")
		if isOurs && bytes > mostOurs || bytes > mostTheirs && !compilesMetaSchemas {
			t.Errorf("%s allocates %d bytes", name, bytes)
		}
	}
}

func TestACommandIsMadeWithoutTheOthers(t *testing.T) {
	for _, command := range newRoot(nil).Commands() {
		name := command.Name()
		if made := newRoot([]string{name}).Commands(); name != "completion" && (len(made) != 1 || made[0].Name() != name) {
			t.Errorf("%s comes with %d commands", name, len(made))
		}
	}
}
