// Package expectation lowers what the host reads of a frame: what the scene expects, and what the target keeps.
// Each read keeps its resource alive and has a say in its format, so an expectation is settled only once the formats are chosen.
package expectation

import (
	"cmp"
	"maps"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/graph/internal/uniform"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/element"
	"github.com/vkrun/vkrun/spec"
)

const defaultTolerance = 1.0 / 255

// Frame is what the expectations are about, and the target that checks them.
type Frame struct {
	Passes    []*plan.Pass
	Resources *resource.Table
	Params    *uniform.Params
	Keep      []string // resources to be read after the frame, beside the expected ones
	Setting   plan.Setting
}

// Set is a scene's expectations, before the formats are chosen.
type Set struct {
	ReadBacks    []plan.ReadBack  // after the frame; a read after a pass is that pass's
	OfOtherPlans []*plan.Resource // what the expectations read in frames that other plans run

	scene     *spec.Scene
	log       *diag.Log
	resources *resource.Table
	params    *uniform.Params
	windowed  bool
	passes    map[string]*plan.Pass   // the last that has each name, or is in a repeat or a use that has it
	written   map[*plan.Resource]bool // by some pass; known where an expectation is optional
	settlers  []func()                // each completes an expectation, once the formats are chosen
	settled   []plan.Expectation

	// Of the expectation being lowered.
	after     *plan.Pass
	elsewhere bool // it is for a frame that another plan runs
	optional  bool // nothing will check it, and the params are not those that it was written for
}

// Lower checks the scene's expectations, and adds their reads and those of the resources to be kept.
func Lower(scene *spec.Scene, frame Frame, log *diag.Log) *Set {
	x := &Set{
		scene:     scene,
		log:       log,
		resources: frame.Resources,
		params:    frame.Params,
		passes:    map[string]*plan.Pass{},
		windowed:  frame.Setting.Windowed,
	}
	if slices.ContainsFunc(scene.Expect, func(e spec.Expectation) bool { return e.After.Written() }) {
		x.namePasses(frame.Passes)
	}
	if scene.HasOverrides() {
		x.written = writtenBy(frame.Passes)
	}
	first, last := framesOfPlan(scene, frame.Setting.InputDone)
	for i := range scene.Expect {
		source := &scene.Expect[i]
		x.optional = scene.HasOverrides() && (x.windowed || source.Unchecked)
		x.elsewhere = source.Frame < first || source.Frame > last
		x.lower(source)
		if isChecked := !x.elsewhere && !x.windowed && !source.Unchecked; isChecked {
			for _, misfit := range scene.Misfits(i) {
				log.Errorf(misfit.Pos, misfit.Code, "%s", misfit.Message).Hint = misfit.Hint
			}
		}
	}
	x.after = nil
	x.elsewhere = false
	x.optional = false
	for _, name := range frame.Keep {
		at := x.log.Place()
		r := x.resources.LookUp(spec.Value[string]{V: name, Pos: at}, resource.ImageOrBuffer)
		if r != nil && r.IsMeshPart && r.Name != name { // the plan would have nothing of that name to read
			x.log.Errorf(at, diag.UnknownName, "%s stands for %s in this mesh", name, r.Name).Hintf("name %s", r.Name)
		} else if r != nil {
			x.readBack(plan.ReadBack{View: x.keptView(r, frame.Setting), Pos: at})
		}
	}
	return x
}

func (x *Set) lower(source *spec.Expectation) {
	rollBack := x.log.Checkpoint()
	errors := x.log.Errors()
	settlers := len(x.settlers)
	switch {
	case source.Broken || x.log.Full() || !x.findPass(source):
	case source.Buffer.Written():
		x.expectBuffer(source)
	default:
		x.expectPixels(source)
	}
	if x.elsewhere || x.optional && x.log.Errors() > errors { // it need not fit this plan's sizes and passes
		rollBack()
		x.settlers = x.settlers[:settlers]
	}
}

func writtenBy(passes []*plan.Pass) map[*plan.Resource]bool {
	written := map[*plan.Resource]bool{}
	for _, p := range passes {
		for _, use := range p.Uses {
			written[use.View.Resource] = written[use.View.Resource] || use.Writes
		}
	}
	return written
}

func (x *Set) namePasses(passes []*plan.Pass) {
	for _, p := range passes {
		for _, name := range append(p.Pos.EnclosingNames(), p.Name) {
			if name != "" && p.Added == "" {
				x.passes[name] = p
			}
		}
	}
}

// framesOfPlan returns the first and the last frame that a plan can run, before and after which the input gives the frame another shape.
func framesOfPlan(scene *spec.Scene, inputDone int) (first, last int) {
	if inputDone > 0 {
		first = scene.Input[inputDone-1].Frame
	}
	for i := inputDone; i < len(scene.Input); i++ {
		switch e := &scene.Input[i]; {
		case !scene.Reshapes(e):
		case e.Redraw:
			return first, e.Frame
		default:
			return first, e.Frame - 1
		}
	}
	return first, math.MaxInt
}

// keptView returns what the target reads of a resource. Whoever set the target reports a level or a layer that it lacks.
func (x *Set) keptView(r *plan.Resource, setting plan.Setting) plan.View {
	if r == x.resources.Swapchain && setting.KeptLayer > 0 {
		x.resources.WantsSwapchainLayers = true
	}
	view := r.Level(min(setting.KeptLevel, r.Image.Levels-1))
	return view.Flat(min(setting.KeptLayer, view.FlatCount()-1), 1)
}

// findPass looks up the pass that after: names, and reports whether the expectation can be lowered.
func (x *Set) findPass(source *spec.Expectation) bool {
	x.after = nil
	if !source.After.Written() {
		return true
	}
	switch p := x.passes[source.After.V]; {
	case p == nil && !x.scene.Broken:
		found := x.log.Errorf(source.After.Pos, diag.UnknownName, "there is no pass named %q", source.After.V)
		found.Hintf("give a pass name: %s", source.After.V)
		if len(x.passes) > 0 {
			found.Suggest(source.After.V, "named passes", slices.Sorted(maps.Keys(x.passes)))
		}
		if len(x.scene.SwitchedOff) > 0 {
			found.Hint += "; one that a condition or an empty loop leaves out does not count"
		}
	case p == nil:
	case p.Once && source.Frame > 0 && !x.restartsAt(source.Frame):
		x.log.Errorf(source.After.Pos, diag.Conflict, "%s runs once, so it is not in frame %d", p, source.Frame).
			Hintf("check frame 0, or name another pass")
	default:
		x.after = p
	}
	return x.after != nil
}

func (x *Set) restartsAt(frame int) bool {
	return slices.ContainsFunc(x.scene.Input, func(e spec.InputEntry) bool { return e.Restart && e.Frame == frame })
}

func (x *Set) newExpectation(source *spec.Expectation, view plan.View, tolerance float64) plan.Expectation {
	e := plan.Expectation{
		Pos:          source.Pos,
		Frame:        source.Frame,
		After:        x.after,
		View:         view,
		Tolerance:    source.Tolerance.V,
		Relative:     source.Relative.V,
		MaxDiffering: source.MaxDiffering,
	}
	e.DefaultTolerance = !source.Tolerance.Written() && !source.Tolerances.Written() && !source.Relative.Written()
	if e.DefaultTolerance {
		e.Tolerance = tolerance
	}
	return e
}

// bounds returns what min and max say, or nil.
func (x *Set) bounds(source *spec.Expectation) *plan.Bounds {
	if !source.Min.Written() && !source.Max.Written() {
		return nil
	}
	b := &plan.Bounds{
		Min: element.Number(source.Min.Or(spec.Number{Float: math.Inf(-1)})),
		Max: element.Number(source.Max.Or(spec.Number{Float: math.Inf(1)})),
	}
	if b.Min.Float > b.Max.Float {
		x.log.Errorf(source.Max.Pos, diag.Conflict, "max is %s, which is less than min, %s", b.Max, b.Min).Hintf("exchange them")
	}
	return b
}

// goldenPath holds a golden file to its ending, since --update writes to that path.
func (x *Set) goldenPath(name spec.Value[string], kind, format, ending string) string {
	if !strings.EqualFold(filepath.Ext(name.V), ending) {
		x.log.Errorf(name.Pos, diag.BadValue, "a golden %s is %s, and %s is not named like one", kind, format, name.V).
			Hintf("end the name with %s", ending)
	}
	return load.Path(x.scene, name.V)
}

// equalsOf returns the long form of equals. Its Image is not written if the key is absent.
func equalsOf(source *spec.Expectation) spec.Subresources {
	return *cmp.Or(source.EqualsImage, &spec.Subresources{Image: source.Equals})
}

// compareWith adds the read of what equals: names.
func (x *Set) compareWith(source *spec.Expectation, e *plan.Expectation) {
	if at := equalsOf(source).Image.Pos; e.Equals == e.View {
		x.log.Errorf(at, diag.Conflict, "%s always equals itself, so nothing would be checked", e.View).
			Hintf("name another %s", e.View.Resource.Kind)
	} else if !x.windowed {
		x.readBack(plan.ReadBack{View: e.Equals, Pos: at, Frame: source.Frame})
	}
}

// expect adds an expectation's read. A window checks no expectations, so there one keeps nothing alive and adds no usage.
// It still has its say in the format, so that an image has the same one in a window as in a test.
func (x *Set) expect(source *spec.Expectation, view plan.View, fits func(vk.Format) string, settle func()) {
	x.resources.Demand(view.Resource, resource.Demand{Pos: source.Pos, Role: "what this checks", Fits: fits})
	if x.windowed {
		return
	}
	x.readBack(plan.ReadBack{View: view, Pos: source.Pos, Frame: source.Frame})
	if x.elsewhere {
		return
	}
	x.settlers = append(x.settlers, func() {
		if !x.resources.Details(view.Resource).Invalid {
			settle()
		}
	})
}

func (x *Set) readBack(read plan.ReadBack) {
	r := read.View.Resource
	hasContents := x.written[r] || r.OutlivesFrame()
	x.elsewhere = x.elsewhere || x.optional && !hasContents
	if x.elsewhere {
		x.OfOtherPlans = append(x.OfOtherPlans, r)
		return
	}
	r.ReadBack = true
	if x.after != nil {
		x.after.ReadBacks = append(x.after.ReadBacks, read)
	} else {
		x.ReadBacks = append(x.ReadBacks, read)
	}
	switch r.Kind {
	case plan.StructureKind: // its name is refused here
	case plan.BufferKind:
		r.BufferUsage |= vk.BufferUsageTransferSrc
	case plan.ImageKind:
		usage := vk.ImageUsageTransferSrc
		if r.Image.Samples > 1 { // multisampled depth can be read only by a shader
			usage |= vk.ImageUsageSampled
		}
		x.resources.Demand(r, resource.Demand{Pos: read.Pos, Role: "what this checks", Usage: usage})
	}
}

// Settle returns the expectations, once the formats are chosen.
func (x *Set) Settle() []plan.Expectation {
	for _, settle := range x.settlers {
		settle()
	}
	return x.settled
}
