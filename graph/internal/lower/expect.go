package lower

import (
	"cmp"
	"path/filepath"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/load"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/spirv"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

const defaultTolerance = 1.0 / 255

// expectations gathers what is read after the frame: what the scene expects, and what the target keeps.
type expectations struct {
	scene     *spec.Scene
	log       *diag.Log
	resources *resource.Table
	windowed  bool

	readBacks []plan.ReadBack
	settlers  []func() // each completes an expectation, once the formats are chosen
	settled   []plan.Expectation
}

func lowerExpectations(scene *spec.Scene, env *environment) *expectations {
	x := &expectations{scene: scene, log: env.log, resources: env.resources, windowed: env.target.Setting.Windowed}
	for i := range scene.Expect {
		switch source := &scene.Expect[i]; {
		case source.Broken || x.log.Full():
		case source.Buffer.Written():
			x.expectValues(source)
		default:
			x.expectPixels(source)
		}
	}
	for _, name := range env.target.Keep {
		at := x.log.Place()
		if r := x.resources.LookUp(spec.Value[string]{V: name, Pos: at}, resource.ImageOrBuffer); r != nil {
			x.readBack(plan.ReadBack{View: r.Level(0), Pos: at})
		}
	}
	return x
}

// expect adds an expectation's read. A window checks no expectations, so there one keeps nothing alive and adds no usage.
// It still has its say in the format, so that an image has the same one in a window as in a test.
func (x *expectations) expect(source *spec.Expectation, view plan.View, fits func(vk.Format) string, settle func()) {
	x.resources.Demand(view.Resource, resource.Demand{Pos: source.Pos, Role: "what this checks", Fits: fits})
	if x.windowed {
		return
	}
	x.readBack(plan.ReadBack{View: view, Pos: source.Pos, Frame: source.Frame})
	x.settlers = append(x.settlers, func() {
		if !x.resources.Details(view.Resource).Invalid {
			settle()
		}
	})
}

func (x *expectations) readBack(read plan.ReadBack) {
	r, usage := read.View.Resource, vk.ImageUsageTransferSrc
	if r.Image.Samples > 1 { // multisampled depth can be read only by a shader
		usage |= vk.ImageUsageSampled
	}
	r.ReadBack, x.readBacks = true, append(x.readBacks, read)
	r.BufferUsage |= vk.BufferUsageTransferSrc
	x.resources.Demand(r, resource.Demand{Pos: read.Pos, Role: "what this checks", Usage: usage})
}

// settle returns the expectations, once the formats are chosen.
func (x *expectations) settle() []plan.Expectation {
	for _, settle := range x.settlers {
		settle()
	}
	return x.settled
}

func (x *expectations) expectValues(source *spec.Expectation) {
	x.log.Inapplicable("a buffer", diag.KeyAt("image", source.Image.Pos), diag.KeyAt("mip", source.Mip.Pos), diag.KeyAt("layer", source.Layer.Pos), diag.KeyAt("pixel", source.Pixel.Pos), diag.KeyAt("rect", source.Rect.Pos),
		colorKey("color", source.Color), diag.KeyAt("depth", source.Depth.Pos), diag.KeyAt("stencil", source.Stencil.Pos), diag.KeyAt("golden", source.Golden.Pos))
	buffer := x.resources.LookUp(source.Buffer, resource.Buffer)
	if buffer == nil {
		return
	}
	if !source.Values.Written() {
		x.log.Errorf(source.Pos, diag.MissingKey, "this expectation does not say what %s should hold", buffer.Name).Hintf("add values: [...]")
	}
	if end, count := source.Offset.V+len(source.Values.V), int(buffer.Bytes/4); end > count {
		x.log.Errorf(source.Values.Pos, diag.OutOfBounds, "these values end at element %d, out of the bounds of %s, which has %d", end, buffer.Name, count).Hintf("offset counts elements from 0")
	}
	tolerance := 0.0
	if buffer.Element == "float" {
		tolerance = defaultTolerance
	}
	x.expect(source, buffer.Whole(), nil, func() {
		x.settled = append(x.settled, plan.Expectation{Pos: source.Pos, Frame: source.Frame, View: buffer.Whole(),
			Want: source.Values.V, Offset: source.Offset.V, Tolerance: source.Tolerance.Or(tolerance), DefaultTolerance: !source.Tolerance.Written(), MaxDiffering: source.MaxDiffering})
	})
}

func (x *expectations) expectPixels(source *spec.Expectation) {
	wants := []diag.Key{colorKey("color", source.Color), diag.KeyAt("depth", source.Depth.Pos), diag.KeyAt("stencil", source.Stencil.Pos), diag.KeyAt("golden", source.Golden.Pos)}
	if cmp.Or(wants[0].At, wants[1].At, wants[2].At, wants[3].At).Line == 0 && !source.Values.Written() {
		x.log.Errorf(source.Pos, diag.MissingKey, "this expectation does not say what to expect").Hintf("add color, depth, stencil or golden; or buffer and values")
	}
	x.log.Exclusive(wants...)
	x.log.Exclusive(diag.KeyAt("pixel", source.Pixel.Pos), diag.KeyAt("rect", source.Rect.Pos))
	x.log.Inapplicable("an image; add buffer: NAME", diag.KeyAt("values", source.Values.Pos), diag.KeyAt("offset", source.Offset.Pos))
	view, ok := x.resources.Level(x.resources.ImageOrSwapchain(source.Image), source.Mip, source.Layer)
	if !ok {
		return
	}
	if source.Golden.Written() && view.FlatCount() > 1 {
		x.log.Errorf(source.Golden.Pos, diag.MissingKey, "a golden image is one picture, and %s has %s", view, resource.FlatText(view)).Hintf("add layer: to pick one")
	}
	area := source.Rect
	if source.Pixel.Written() {
		area = spec.Value[[4]int]{V: [4]int{source.Pixel.V[0], source.Pixel.V[1], 1, 1}, Pos: source.Pixel.Pos}
	}
	if x.windowed { // a window may be smaller than the scene
		area = spec.Value[[4]int]{}
	}
	rect, _ := x.resources.Rect(view, area)
	if source.Stencil.Written() && view.Resource.Image.Samples > 1 {
		x.log.Errorf(source.Stencil.Pos, diag.Attachment, "the stencil of a multisampled image cannot be read").Hintf("expect what the stencil test did to a colour target")
	}
	var fits func(vk.Format) string
	if source.Depth.Written() {
		fits = resource.HasDepth
	} else if source.Stencil.Written() {
		fits = resource.HasStencil
	}
	x.expect(source, view, fits, func() { x.addPixelExpectation(source, view, rect) })
}

func (x *expectations) addPixelExpectation(source *spec.Expectation, view plan.View, rect vk.Rect2D) {
	e := plan.Expectation{Pos: source.Pos, Frame: source.Frame, View: view, Rect: rect, Stencil: source.Stencil.Written(), MaxDiffering: source.MaxDiffering}
	format, tolerance := view.Format(), defaultTolerance
	if e.Stencil || resource.ScalarOf(format) != spirv.Float {
		tolerance = 0
	}
	e.Tolerance = source.Tolerance.Or(tolerance)
	switch {
	case source.Color != nil:
		e.Want, e.Stored = channelsOf(x.log, source.Color, view.Resource), source.Color.Hex
	case source.Golden.Written():
		e.Golden = load.Path(x.scene, source.Golden.V)
		if !strings.EqualFold(filepath.Ext(e.Golden), ".png") { // --update writes to this path
			x.log.Errorf(source.Golden.Pos, diag.BadValue, "a golden image is a PNG, and %s is not named like one", source.Golden.V).Hintf("end the name with .png")
		}
	default:
		e.Want = []float64{source.Depth.Or(float64(source.Stencil.V))}
	}
	x.settled = append(x.settled, e)
}
