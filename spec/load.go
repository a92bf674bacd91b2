package spec

import (
	"cmp"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/files"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/spec/internal/shape"
)

// Files is where a scene and all that it refers to are read from. A nil *Files is the disk.
// A scene keeps its Files, so package graph reads from them too. They never change, so goroutines may share them.
//
//	With(path string, data []byte) *Files // in which that file has other contents, such as an editor's unsaved text
//	Without(path string) *Files           // takes that back
//	Read(path string, maxBytes int64) ([]byte, error)
//
// These are for vkrun's own commands: Explain, Names, Open, Resolve, Stamp, Start.
type Files = files.Source

// Files returns where the scene was read from.
func (s *Scene) Files() *Files { return s.files }

// Load reads a scene file, or makes a scene of a fragment shader.
// The scene is nil if nothing could be read, and Broken if only some of it could.
func Load(path string) (*Scene, Diagnostics) { return LoadFrom(nil, path) }

// LoadFrom is Load from those files.
func LoadFrom(from *Files, path string) (*Scene, Diagnostics) {
	scene, found := load(from, path)
	if found.HasErrors() {
		if advice := modelAsScene(from, path); advice != nil {
			return nil, advice
		}
	}
	return scene, found
}

func load(from *Files, path string) (*Scene, Diagnostics) {
	data, err := from.Read(path, limit.SceneBytes)
	if err != nil {
		var found Diagnostics
		from.Explain(&found, diag.Start(path), path, err)
		return nil, found
	}
	if slices.Contains([]string{".frag", ".glsl", ".fs", ".fsh", ".hlsl", ".spv", ".spvasm"}, strings.ToLower(filepath.Ext(path))) {
		return shaderScene(from, path), nil
	}
	return parse(from, path, data)
}

// Parse is Load for bytes. The paths in the scene are relative to file.
func Parse(file string, data []byte) (*Scene, Diagnostics) { return parse(nil, file, data) }

func parse(from *Files, file string, data []byte) (*Scene, Diagnostics) {
	written := shape.Scene(file, data)
	if inputs := written.Root.Get("inputs"); inputs != nil {
		found := written.AsModule().Found
		found.Errorf(inputs.Key.Pos, diag.Module, "this file has inputs, so it is a module and not a scene").
			Hintf("run a scene that uses it, as in use: {file: %s, with: {...}}", filepath.Base(file))
		return nil, found.Sorted()
	}
	if written.Root == nil {
		return nil, written.Found.Sorted()
	}
	return expandScene(file, written, &moduleCache{files: from, byFile: map[string]*module{}}, nil)
}

func shaderScene(from *Files, path string) *Scene {
	at := diag.Start(path)
	scene := defaults(path)
	scene.files = from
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
