package spec

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
)

// Load reads a scene file, or makes a scene of a fragment shader.
// The scene is nil if nothing could be read, and Broken if only some of it could.
func Load(path string) (*Scene, Diagnostics) {
	scene, found := load(path)
	if found.HasErrors() {
		if advice := modelAsScene(path); advice != nil {
			return nil, advice
		}
	}
	return scene, found
}

func load(path string) (*Scene, Diagnostics) {
	data, err := files.Read(path, limit.SceneBytes)
	if err != nil {
		var found Diagnostics
		files.Explain(&found, diag.Start(path), path, err)
		return nil, found
	}
	if slices.Contains([]string{".frag", ".glsl", ".fs", ".fsh", ".hlsl", ".spv", ".spvasm"}, strings.ToLower(filepath.Ext(path))) {
		return shaderScene(path), nil
	}
	return Parse(path, data)
}

// Parse is Load for bytes. The paths in the scene are relative to file.
func Parse(file string, data []byte) (*Scene, Diagnostics) {
	written := (&reader{file: file}).check(data)
	if inputs := written.root.Get("inputs"); inputs != nil {
		found := checkModule(written).found
		found.Errorf(inputs.Key.Pos, diag.Module, "this file has inputs, so it is a module and not a scene").
			Hintf("run a scene that uses it, as in use: {file: %s, with: {...}}", filepath.Base(file))
		return nil, found.Sorted()
	}
	if written.root == nil {
		return nil, written.found.Sorted()
	}
	return expandScene(file, written, &moduleCache{byFile: map[string]*module{}})
}

func shaderScene(path string) *Scene {
	at := diag.Start(path)
	scene := defaults(path)
	scene.Passes = []Pass{
		{Pos: at, Kind: "draw", Draw: &Draw{Object: Object{Pos: at}, Fragment: &Shader{Pos: at, Path: filepath.Base(path)}}},
		{Pos: at, Kind: "present"},
	}
	scene.fillNames()
	return scene
}

func (s *Scene) fillNames() {
	s.Name = cmp.Or(s.Name, strings.TrimSuffix(filepath.Base(s.File), filepath.Ext(s.File)))
	s.Window.Title = cmp.Or(s.Window.Title, s.Name)
	s.Instance.Application.Name = cmp.Or(s.Instance.Application.Name, s.Name)
}
