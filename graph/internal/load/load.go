// Package load reads what scenes refer to: it compiles their shaders, and decodes their textures, meshes and data.
// It is the only stage that touches files, and it runs once for a scene, however often that is compiled.
package load

import (
	"cmp"
	"context"
	"fmt"
	"path/filepath"
	"runtime"

	"golang.org/x/sync/errgroup"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/base/limit"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/toolchain"
	"github.com/vkrun/vkrun/spec"
)

// Inputs is everything that a scene takes from outside its own text. It does not change, so goroutines may share it.
type Inputs struct {
	Shaders map[*spec.Shader]shader.Result
	Data    map[diag.Pos]*Data // by the place of the resource's name; one that had an error has none
	Files   []string           // those that were read or looked for
	Found   diag.List
	Cache   *Cache // for a later load of the scene

	shaderFaults diag.List // apart from Found until all is loaded, since another goroutine adds to that
}

// Shader is a shader that a pass names, and the stage that it is for.
type Shader struct {
	Source        *spec.Shader
	Stage         spirv.Stage
	FullScreen    bool // it follows the built-in full-screen triangle
	MayBeNearest  bool // some sampler of the pass may take the nearest texel
	Defines       []shader.Define
	ChannelImages [4]string // the names of those that are bound to iChannel0 to iChannel3
}

// Loader has what every load needs.
type Loader struct {
	Tools     *toolchain.Toolchain
	ShadersOf func(*spec.Scene) []Shader
}

// All loads the scenes on every core, with one launch of the shader compiler for all of them.
// It takes what it can from an earlier load's cache, which may be nil. Whatever ctx cuts short has an error.
func (l Loader) All(ctx context.Context, scenes []*spec.Scene, earlier *Cache) []*Inputs {
	all := make([]*Inputs, len(scenes))
	readers := make([]*reader, len(scenes))
	cache := newCache(earlier)
	for i := range all {
		all[i] = newInputs(cache)
		readers[i] = &reader{ctx: ctx, scene: scenes[i], cache: cache, into: all[i]}
	}
	var loading errgroup.Group
	loading.SetLimit(runtime.GOMAXPROCS(0) + 1)
	loading.Go(func() error { l.compileShaders(ctx, scenes, all); return nil })
	for _, step := range []func(*reader){(*reader).readData, (*reader).finish} { // the second needs the shaders
		for _, r := range readers {
			loading.Go(func() error { step(r); return nil })
		}
		_ = loading.Wait()
	}
	cache.earlier = nil
	for i, inputs := range all {
		inputs.addShaderFindings(l.ShadersOf(scenes[i]))
	}
	return all
}

// Precompile compiles the scenes' shaders only so that they are cached.
func (l Loader) Precompile(ctx context.Context, scenes []*spec.Scene) {
	dropped := make([]*Inputs, len(scenes))
	for i := range dropped {
		dropped[i] = newInputs(newCache(nil))
	}
	l.compileShaders(ctx, scenes, dropped)
}

// Cancelled returns the error of a scene whose context has ended.
func Cancelled(scene *spec.Scene) diag.Diagnostic {
	why := toolchain.Cancelled()
	return diag.Diagnostic{Pos: diag.Start(scene.File), Severity: diag.Error, Code: why.Code, Message: why.Message, Hint: why.Hint}
}

func newInputs(cache *Cache) *Inputs {
	return &Inputs{Shaders: map[*spec.Shader]shader.Result{}, Data: map[diag.Pos]*Data{}, Cache: cache}
}

func (in *Inputs) addShaderFindings(shaders []Shader) {
	in.Found = append(in.Found, in.shaderFaults...)
	for _, s := range shaders { // in order, so that a loop's error is its first round's
		result := in.Shaders[s.Source]
		in.Files = append(in.Files, result.Files...)
		in.Found = append(in.Found, result.Diagnostics...)
	}
}

// Path returns where a path that the scene writes leads.
func Path(scene *spec.Scene, path string) string {
	return scene.Files().Resolve(filepath.Dir(scene.File), path)
}

func (l Loader) compileShaders(ctx context.Context, scenes []*spec.Scene, into []*Inputs) {
	var sources []shader.Source
	var deliver []func(shader.Result)
	for i, scene := range scenes {
		shaders := l.ShadersOf(scene)
		if !fewVariants(shaders, &into[i].shaderFaults) {
			continue
		}
		for _, s := range shaders {
			if !namesOneSource(scene, s.Source, &into[i].shaderFaults) {
				continue
			}
			sources = append(sources, sourceOf(scene, s, into[i].Cache))
			deliver = append(deliver, func(result shader.Result) { into[i].Shaders[s.Source] = result })
		}
	}
	for i, result := range shader.CompileAll(ctx, l.Tools, sources) {
		deliver[i](result)
	}
}

// fewVariants keeps a loop whose index is in defines from setting the compiler to work for an hour.
func fewVariants(shaders []Shader, found *diag.List) bool {
	type variant struct{ path, text, defines string }
	seen := map[variant]bool{}
	for _, s := range shaders {
		if len(s.Defines) == 0 {
			continue
		}
		seen[variant{s.Source.Path, s.Source.Text, fmt.Sprint(s.Defines)}] = true
		if len(seen) > limit.ShaderVariants {
			found.Errorf(s.Source.Pos, diag.Limit,
				"with this, the scene is over the limit of %d shaders that are compiled with defines of their own", limit.ShaderVariants).
				Hintf("give what differs by round as a uniform, which needs no compile")
			return false
		}
	}
	return true
}

func namesOneSource(scene *spec.Scene, s *spec.Shader, found *diag.List) bool {
	switch {
	case s.Path != "" && s.Text != "":
		found.Errorf(s.Pos, diag.Conflict, "this shader has both file and source").Hintf("remove one of them")
	case s.Path != "" || s.Text != "":
		return true
	case !scene.Broken:
		found.Errorf(s.Pos, diag.MissingKey, "this shader has neither file nor source").
			Hintf("add file: PATH, or source: and its text")
	}
	return false
}

func sourceOf(scene *spec.Scene, s Shader, cache *Cache) shader.Source {
	version, _ := vk.ParseVersion(scene.Device.APIVersion.V)
	source := shader.Source{
		Stage:        s.Stage,
		Text:         s.Source.Text,
		Files:        scene.Files(),
		Folder:       filepath.Dir(cmp.Or(s.Source.Pos.File, scene.File)),
		At:           s.Source.Pos,
		Origin:       s.Source.Origin,
		Language:     shader.Language(s.Source.Language),
		Entry:        s.Source.Entry,
		FullScreen:   s.FullScreen,
		MayBeNearest: s.MayBeNearest,
		Defines:      s.Defines,
		Channels:     channelsOf(scene, s, cache),
		Minor:        min(max(int(version>>12&0x3ff), 1), 3),
	}
	for _, shared := range scene.Includes {
		if shared.Pos.File == s.Source.Pos.File {
			include := shader.Include{Name: shared.Name, Text: shared.Value.Text, At: shared.Pos, Origin: shared.Value.Origin}
			source.Includes = append(source.Includes, include)
		}
	}
	if s.Source.Path != "" {
		source.Path = Path(scene, s.Source.Path)
	}
	return source
}
