// Package graph checks a scene and compiles it to a plan: it culls, and derives usage, barriers,
// load and store operations and memory aliasing. It never loads Vulkan.
package graph

import (
	"path/filepath"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/files"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

// Plan is a compiled frame. Its fields are of internal types, and are not part of the stable API.
type Plan = plan.Plan

// Graph is a scene with its shaders compiled and its files read. It does not change, so goroutines may share it.
type Graph struct {
	scene    *spec.Scene
	shaders  map[*spec.Shader]shader.Result
	contents map[diag.Pos]*contents // by the place of the resource's name
	files    []string
	found    diag.List
}

// Target is what a plan is compiled for. The zero Target is a headless run at the scene's size on an unknown device.
type Target struct {
	Width, Height int      // 0 means the scene's window size
	Keep          []string // images and buffers to be read after the frame, beside the expected ones
	NoAliasing    bool
	NoCulling     bool

	plan.Setting
}

// New reads what the scene refers to. Compile reports what went wrong.
func New(scene *spec.Scene) *Graph { return NewAll([]*spec.Scene{scene})[0] }

// NewAll is New for many scenes, with one launch of the shader compiler for all of them.
func NewAll(scenes []*spec.Scene) []*Graph {
	graphs := make([]*Graph, len(scenes))
	var loading errgroup.Group
	loading.SetLimit(runtime.GOMAXPROCS(0) + 1)
	for i, scene := range scenes {
		graphs[i] = &Graph{scene: scene, shaders: map[*spec.Shader]shader.Result{}, contents: map[diag.Pos]*contents{}}
	}
	loading.Go(func() error { compileShaders(graphs); return nil })
	shared := &fileCache{}
	for _, g := range graphs {
		loading.Go(func() error { g.loadContents(shared); return nil })
	}
	_ = loading.Wait()
	for _, g := range graphs {
		for _, result := range g.shaders {
			g.files = append(g.files, result.Files...)
			g.found = append(g.found, result.Diagnostics...)
		}
	}
	return graphs
}

// Scene returns the scene that the graph was made from.
func (g *Graph) Scene() *spec.Scene { return g.scene }

// Files returns every file that the frame depends on, the scene included, whether it exists or not.
func (g *Graph) Files() []string {
	return slices.Compact(slices.Sorted(slices.Values(append([]string{g.scene.File}, g.files...))))
}

func (g *Graph) resolve(path string) string { return files.Resolve(filepath.Dir(g.scene.File), path) }

func compileShaders(graphs []*Graph) {
	var sources []shader.Source
	var deliver []func(shader.Result)
	for _, g := range graphs {
		version, _ := vk.ParseVersion(g.scene.Device.APIVersion.V)
		add := func(s *spec.Shader, stage spirv.Stage) {
			if s == nil {
				return
			}
			source := shader.Source{Stage: stage, Text: s.Text, Folder: filepath.Dir(g.scene.File), At: s.Pos, Origin: s.Origin,
				Minor: min(max(int(version>>12&0x3ff), 1), 3)}
			if s.Path != "" {
				source.Path = g.resolve(s.Path)
			}
			sources = append(sources, source)
			deliver = append(deliver, func(result shader.Result) { g.shaders[s] = result })
		}
		for _, pass := range g.scene.Passes {
			if pass.Draw != nil {
				add(pass.Draw.Vertex, spirv.Vertex)
				add(pass.Draw.Fragment, spirv.Fragment)
			}
			if pass.Compute != nil {
				add(pass.Compute.Shader, spirv.Compute)
			}
		}
	}
	if len(sources) == 0 {
		return
	}
	for i, result := range shader.CompileAll(sources) {
		deliver[i](result)
	}
}
