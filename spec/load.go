package spec

import (
	"cmp"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/files"
	"github.com/vkrun/vkrun/internal/limit"
	"github.com/vkrun/vkrun/spec/internal/tree"
)

// Load reads a scene file, or makes a scene of a fragment shader.
// The scene is nil if nothing could be read, and Broken if only some of it could.
func Load(path string) (*Scene, Diagnostics) {
	data, err := files.Read(path, limit.SceneBytes)
	if err != nil {
		var found Diagnostics
		files.Explain(&found, diag.Start(path), path, err)
		return nil, found
	}
	if slices.Contains([]string{".frag", ".glsl", ".fs", ".fsh", ".spv"}, strings.ToLower(filepath.Ext(path))) {
		return shaderScene(path), nil
	}
	return Parse(path, data)
}

// Parse is Load for bytes. The paths in the scene are relative to file.
func Parse(file string, data []byte) (*Scene, Diagnostics) {
	r := &reader{file: file}
	root := r.read(data)
	if root == nil {
		return nil, r.found.Sorted()
	}
	r.checkShape(root)
	if root.Kind != tree.Map || r.overLimit {
		return nil, r.found.Sorted()
	}
	scene := defaults(file)
	decodeScene(root, scene)
	scene.Broken = r.found.HasErrors()
	scene.fillNames()
	return scene, r.found.Sorted()
}

// SetParam overrides a param with a value written as it would be in the scene.
func (s *Scene) SetParam(name, value string) error {
	i := slices.IndexFunc(s.Params, func(p Entry[Data]) bool { return p.Name == name })
	if i < 0 {
		names := make([]string, len(s.Params))
		for k, param := range s.Params {
			names[k] = param.Name
		}
		return fmt.Errorf("%s has no param %q: %s", s.File, name, diag.Suggest(name, "params", names))
	}
	at := diag.Start(diag.Override + name)
	data := Data{Pos: at, Text: strings.TrimSpace(value)}
	if strings.HasPrefix(data.Text, "[") || strings.HasPrefix(data.Text, "{") {
		r := &reader{file: s.File}
		root := r.read([]byte(value))
		if root != nil {
			r.checkData(root)
		}
		if len(r.found) > 0 {
			return fmt.Errorf("the value of %s: %s", name, r.found[0].Message)
		}
		root.Walk(func(n *node) { n.Pos = at })
		data = decodeData(root)
	}
	s.Params[i].Value = data
	return nil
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
