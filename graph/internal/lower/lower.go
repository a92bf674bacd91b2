// Package lower turns a scene into resources, and into passes that are work with uses.
//
// Lowering a pass looks up its names, checks its keys against each other and against its shaders, and says
// what it does to each image and buffer: at which stage, with which access, in which layout. Those uses are
// all that the later stages see, so a new kind of pass needs nothing from them.
//
// It takes two rounds, because an image's format depends on all its uses. The first lowers every pass, and
// gathers its demands on formats. Then the formats are chosen, and each pass settles what depends on them.
//
// Lowering goes on after an error, to report as many as it can. A pass with an error keeps no uses, and the
// resources that it names are marked, so that no later stage reports an echo of it.
package lower

import (
	"slices"

	"github.com/vkrun/vkrun/graph/internal/expectation"
	"github.com/vkrun/vkrun/graph/internal/identity"
	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/graph/internal/uniform"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/content/input"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

// Target is what a scene is lowered for.
type Target struct {
	Extent  vk.Extent2D // the window's
	Keep    []string    // resources to be read after the frame, beside the expected ones
	Setting plan.Setting
}

// Lowered is a scene as the later stages see it.
type Lowered struct {
	Resources   []*plan.Resource
	Passes      []*plan.Pass
	ReadBacks   []plan.ReadBack
	Expect      []plan.Expectation
	Models      []plan.Model
	Needs       []plan.Need      // those that the scene states itself
	SwitchedOff []*plan.Resource // those of the passes that a condition left out
	// OrderUnknown has the resources about whose order of uses nothing should be reported, because of an earlier error.
	OrderUnknown map[*plan.Resource]bool
	// ExactFormat is set when the swapchain's bytes are copied or viewed, so that another format would show other colours.
	ExactFormat bool
	Keys        input.Keys // those that expressions read

	unusedMeshes []plan.Culled
}

// environment is what every pass of a scene is lowered against.
type environment struct {
	log       *diag.Log
	resources *resource.Table
	params    *uniform.Params
	linker    *program.Linker
	shaders   map[*spec.Shader]shader.Result
	marked    map[markedModule]*spirv.Module
	target    Target
	isManual  bool
	// writesBarriers is set when the scene has barriers of its own, or should have.
	writesBarriers  bool
	hasCountedDraw  bool // so far
	depthCopies     depthCopies
	specializations map[specialization]*spirv.Module
	reaches         map[*spirv.Module][]spirv.Reach
	instances       map[*plan.Resource]*plan.Block // of each top level
}

// Scene lowers a scene. After errors the result is fit only for finding more.
//
// Most scenes treat the swapchain as one layer, however many it has, and the backend has the others follow the first.
// One that turns out to name another layer is lowered again, with all of them. So is one that turns out to have depthCopies.
func Scene(scene *spec.Scene, inputs *load.Inputs, target Target, log *diag.Log) *Lowered {
	rollBack := log.Checkpoint()
	copies := depthCopies{}
	lowered, wantsLayers := lowerScene(scene, inputs, target, 1, copies, log)
	layers := 1
	if wantsLayers && scene.Swapchain.ArrayLayers > 1 {
		layers = scene.Swapchain.ArrayLayers
		rollBack()
		clear(copies)
		lowered, _ = lowerScene(scene, inputs, target, layers, copies, log)
	}
	if len(copies) > 0 {
		rollBack()
		lowered, _ = lowerScene(scene, inputs, target, layers, copies, log)
	}
	return lowered
}

// newEnvironment declares the scene's params and resources.
func newEnvironment(
	scene *spec.Scene, inputs *load.Inputs, target Target, swapchainLayers int, measure expression.Measurer, log *diag.Log,
) *environment {
	env := &environment{
		log:             log,
		linker:          program.NewLinker(log),
		shaders:         inputs.Shaders,
		marked:          map[markedModule]*spirv.Module{},
		specializations: map[specialization]*spirv.Module{},
		reaches:         map[*spirv.Module][]spirv.Reach{},
		target:          target,
		params:          uniform.NewParams(scene, target.Extent, measure, log),
	}
	env.isManual = scene.Sync == "manual"
	env.writesBarriers = env.isManual || slices.ContainsFunc(scene.Passes, func(p spec.Pass) bool { return p.Barrier != nil })
	env.resources = resource.Declare(scene, inputs.Data, findBlocks(scene, env), target.Extent, swapchainLayers, target.Setting, log)
	return env
}

func lowerScene(
	scene *spec.Scene, inputs *load.Inputs, target Target, swapchainLayers int, copies depthCopies, log *diag.Log,
) (_ *Lowered, wantsSwapchainLayers bool) {
	lowered := &Lowered{Needs: requirements(scene, log)}
	env := newMeasuredEnvironment(scene, inputs, target, swapchainLayers, log)
	env.depthCopies = copies

	env.instances = lowerInstances(scene, env)
	passes := lowerPasses(scene.Passes, env)
	followAddresses(scene, passes, env)
	for _, p := range passes {
		if p.draw != nil && !p.draft.Incomplete {
			p.draw.orderCalls()
		}
	}
	passes = append(historyCopies(passes, env.isManual, env), passes...)
	expected := expectation.Lower(scene, expectation.Frame{
		Passes:    outputsOf(passes),
		Resources: env.resources,
		Params:    env.params,
		Keep:      target.Keep,
		Setting:   target.Setting,
	}, log)

	passes = moveMeshes(scene, passes, env) // after the expectations, which may be alone in naming a buffer of a mesh
	passes = withConversions(scene, passes, env)
	passes = withBuilds(passes, env.isManual, env)
	lowered.Passes = outputsOf(passes)

	env.resources.ChooseFormats()
	for _, swap := range scene.Swaps {
		env.resources.CheckSwap(swap)
	}
	for _, p := range passes {
		if !p.failed {
			p.draft.Settle()
		}
		lowered.ExactFormat = lowered.ExactFormat || p.draft.ExactFormat
	}
	lowered.ReadBacks = expected.ReadBacks
	lowered.Expect = expected.Settle()
	lowered.SwitchedOff = expected.OfOtherPlans
	lowered.Keys = env.params.Keys()
	checkKeyboardIsOnlyRead(passes, log)
	checkMaterialStructs(passes, env)
	checkPresent(passes, env)
	checkDroppedOutputs(passes, env)
	checkDepthTests(passes, env)
	checkConstants(scene, passes, env)
	identify(passes, env.resources)

	lowered.Models = env.resources.Models(scene)
	lowered.Resources = env.resources.All
	lowered.OrderUnknown = env.resources.OrderUnknown
	switchedOff := map[string]bool{}
	for _, name := range scene.SwitchedOff {
		if r := env.resources.Named(name); r != nil && !switchedOff[name] {
			lowered.SwitchedOff = append(lowered.SwitchedOff, r)
		}
		switchedOff[name] = true
	}
	for _, entry := range scene.Meshes {
		if mesh := env.resources.Mesh(entry.Name); mesh != nil && !mesh.Used && !switchedOff[entry.Name] {
			lowered.unusedMeshes = append(lowered.unusedMeshes, plan.Culled{Pos: entry.Pos, Kind: "mesh", Name: entry.Name})
		}
	}
	return lowered, env.resources.WantsSwapchainLayers
}

func outputsOf(passes []*pass) (outputs []*plan.Pass) {
	for _, p := range passes {
		outputs = append(outputs, p.out)
	}
	return outputs
}

// ReportUnusedMeshes warns of the meshes that no pass draws, and returns them. In a scene with errors, that may be an echo.
func (l *Lowered) ReportUnusedMeshes(log *diag.Log) []plan.Culled {
	for _, mesh := range l.unusedMeshes {
		log.Warnf(mesh.Pos, diag.Unused, "no pass uses the mesh %s", mesh.Name).Hintf("remove it, or draw it")
	}
	return l.unusedMeshes
}

func lowerPasses(sources []spec.Pass, env *environment) (passes []*pass) {
	for number := range sources {
		if env.log.Full() {
			break
		}
		source := &sources[number]
		p := newPass(env, &plan.Pass{Pos: source.Pos, Number: number, Kind: source.Kind, Name: source.Name, Once: source.Once.V})
		p.kind = kindOf(source)
		p.draft.Incomplete = source.Broken
		p.out.ShaderFile = shaderFile(p.kind, source.Pos)
		before := env.log.Errors()
		rollBack := env.log.Checkpoint()
		ok := p.kind.lower(p) && env.log.Errors() == before
		if p.draft.Incomplete { // reading it has found an error, which these may echo
			rollBack()
		}
		parts := append([]*pass{p}, p.sequels...)
		for _, part := range parts {
			part.draft.Finish()
		}
		passes = append(passes, parts...)
		if ok && len(source.Doubts) == 0 {
			continue
		}
		for _, part := range parts {
			part.failed = true
			part.out.Work = plan.NoCommands{}
			part.out.Uses = nil
		}
		for _, name := range slices.Concat(source.Doubts, p.kind.mentions()) {
			env.resources.MayBeTouched(name)
		}
	}
	return passes
}

func identify(passes []*pass, resources *resource.Table) {
	var once []identity.OncePass
	for _, p := range passes {
		if p.out.Once {
			once = append(once, identity.OncePass{Pass: p.out, StandIns: p.draft.StandIns})
		}
	}
	identity.Assign(resources.All, once, func(r *plan.Resource) string { return resources.Details(r).Digest })
}
