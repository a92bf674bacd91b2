package main

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
)

var readOnce = sync.OnceValues(readRegistry)

func mustRead(t *testing.T) *registry {
	r, err := readOnce()
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestGeneratedFilesAreUpToDate(t *testing.T) {
	r := mustRead(t)
	files, err := generate(r, wanted)
	if err != nil {
		t.Fatal(err)
	}
	for name, want := range files {
		got, err := os.ReadFile(filepath.Join("..", name))
		if err != nil {
			t.Fatal(err)
		}
		if !bytes.Equal(got, want) {
			t.Errorf("%s is out of date: run go generate ./internal/gpu/vk", name)
		}
	}
}

func TestWhatCannotBeBoundIsRefused(t *testing.T) {
	for list, want := range map[string]string{
		"# note\nvkNope":                    "wanted.txt:2: the registry has no command or type vkNope",
		"vkCmdSetLineWidth":                 "takes a float",
		"vkGetPhysicalDeviceProperties2KHR": "ask for vkGetPhysicalDeviceProperties2",
		"vkCmdTraceRaysNV":                  "adjacent integers",
	} {
		if _, err := choose(mustRead(t), list); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", list, err, want)
		}
	}
}

func TestFirstChoice(t *testing.T) {
	for expression, want := range map[string][]string{
		"": nil, "a+b": {"a", "b"}, "a,b": {"a"}, "(a,b)+c": {"a", "c"}, "((a,b)+c),(d+e)": {"a", "c"},
	} {
		if got := firstChoice(expression); !slices.Equal(got, want) {
			t.Errorf("%q gives %q", expression, got)
		}
	}
}
