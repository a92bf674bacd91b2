package main

import (
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
)

// shaderTools serves every scene of the process, since it has the one compiler that waits.
var shaderTools toolchain.Toolchain

func loader() graph.Loader { return graph.Loader{Tools: &shaderTools} }

// anticipateShaders starts the compiler before the scenes are read, if they are likely to need it.
func anticipateShaders(paths []string) {
	shaderTools.Anticipate(func() bool { return slices.ContainsFunc(paths, mayHaveShaders) })
}

// mayHaveShaders is a guess, and a wrong one costs only a few milliseconds.
func mayHaveShaders(path string) bool {
	if info, err := os.Stat(path); err != nil || info.IsDir() {
		return err == nil
	}
	if extension := filepath.Ext(path); extension == ".frag" || extension == ".glsl" {
		return true
	}
	text, _ := files.Read(path, limit.SceneBytes)
	return strings.Contains(string(text), "fragment") || strings.Contains(string(text), "compute")
}
