package lower

// How a draw's outputs are combined with its colour attachments.

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/caps"
	"github.com/vkrun/vkrun/internal/gpu/pixel"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
	"github.com/vkrun/vkrun/spec"
)

// blendState returns a target's blend equation and write mask.
func blendState(target spec.ColorTarget) vk.PipelineColorBlendAttachmentState {
	state := vk.PipelineColorBlendAttachmentState{}
	for _, channel := range strings.TrimPrefix(strings.ToLower(target.WriteMask.Or("rgba")), "none") {
		state.ColorWriteMask |= 1 << strings.IndexRune("rgba", channel)
	}
	if b := target.Equation; b != nil {
		factor := vk.ValueOf[vk.BlendFactor]
		op := vk.ValueOf[vk.BlendOp]
		src := b.Src.Or("one")
		dst := b.Dst.Or("zero")
		state.BlendEnable = vk.True
		state.SrcColorBlendFactor = factor(src)
		state.DstColorBlendFactor = factor(dst)
		state.ColorBlendOp = op(b.Op.Or("add"))
		state.SrcAlphaBlendFactor = factor(b.SrcAlpha.Or(src))
		state.DstAlphaBlendFactor = factor(b.DstAlpha.Or(dst))
		state.AlphaBlendOp = op(b.AlphaOp.Or(b.Op.Or("add")))
		return state
	}
	if target.Blend.Or("none") == "none" {
		return state
	}
	state.BlendEnable = vk.True
	state.SrcColorBlendFactor = vk.BlendFactorOne
	state.DstColorBlendFactor = vk.BlendFactorOneMinusSrcAlpha
	switch target.Blend.V {
	case "alpha":
		state.SrcColorBlendFactor = vk.BlendFactorSrcAlpha
	case "add":
		state.DstColorBlendFactor = vk.BlendFactorOne
	}
	state.SrcAlphaBlendFactor = vk.BlendFactorOne
	state.DstAlphaBlendFactor = state.DstColorBlendFactor
	return state
}

// colorFactorIn reports whether the blend of red, green and blue uses one of those factors.
func colorFactorIn(state vk.PipelineColorBlendAttachmentState, factors ...vk.BlendFactor) bool {
	if state.BlendEnable != vk.True || state.ColorBlendOp >= vk.BlendOpMin { // min and max ignore their factors
		return false
	}
	return slices.Contains(factors, state.SrcColorBlendFactor) || slices.Contains(factors, state.DstColorBlendFactor)
}

func usesConstant(state vk.PipelineColorBlendAttachmentState) bool {
	factors := []vk.BlendFactor{state.SrcColorBlendFactor, state.DstColorBlendFactor, state.SrcAlphaBlendFactor, state.DstAlphaBlendFactor}
	return slices.ContainsFunc(factors, func(f vk.BlendFactor) bool {
		return f >= vk.BlendFactorConstantColor && f <= vk.BlendFactorOneMinusConstantAlpha
	})
}

// checkBlend checks a target's blend against the shader's output and the rest of the draw.
func (d *draw) checkBlend(location int, target spec.ColorTarget, output program.Output) {
	attachment := &d.work.Colors[location]
	state := attachment.Blend
	log := d.pass.log
	at := target.Blend.Pos
	name := "blend: " + target.Blend.V
	if target.Equation != nil {
		at = target.Equation.Pos
		name = "this blend"
	}
	lacksAlpha := output.Components != 0 && output.Components&vk.ColorComponentA == 0
	if lacksAlpha && colorFactorIn(state, vk.BlendFactorSrcAlpha, vk.BlendFactorOneMinusSrcAlpha, vk.BlendFactorSrcAlphaSaturate) {
		log.Errorf(at, diag.Interface, "%s needs an alpha, but the shader's output %s has %d components",
			name, output.Name, bits.OnesCount(uint(output.Components))).
			Hintf("make it a vec4")
	}
	if state.BlendEnable == vk.True {
		log.Exclusive(diag.KeyAt("logic_op", d.source.LogicOp.Pos), diag.KeyAt("blend", at))
	}
	if target.Equation == nil {
		return
	}
	if d.program != nil && attachment.ReadsSecondSource() {
		d.checkSecondSource(location, state, at)
	}
	if colorFactorIn(state, vk.BlendFactorConstantAlpha, vk.BlendFactorOneMinusConstantAlpha) {
		d.pass.draft.Need(at, "blending colour by the constant's alpha", caps.Need{Portable: "constantAlphaColorBlendFactors"})
	}
	switch constant := target.Equation.Constant; {
	case !usesConstant(state):
		log.Inapplicable("a blend that has no constant factor", resource.ColorKey("constant", constant))
	case constant != nil:
		d.pass.draft.AfterFormats(func() { d.setBlendConstants(constant, attachment.View.Resource) })
	case !slices.ContainsFunc(d.source.Color, func(t spec.ColorTarget) bool { return t.Equation != nil && t.Equation.Constant != nil }):
		log.Errorf(at, diag.MissingKey, "this blend has a constant factor, but no constant").Hintf("add constant: [r, g, b, a]")
	}
}

// checkSecondSource refuses a src1 factor whose value the shader leaves undefined.
func (d *draw) checkSecondSource(location int, state vk.PipelineColorBlendAttachmentState, at diag.Pos) {
	d.work.Program.SettingPlaces[spirvenv.DualSource] = at
	if device := d.pass.draft.Device; device.IsLavapipe() && len(d.work.Colors) > 1 { // it states a limit of 2
		d.pass.log.Errorf(at, diag.Unsupported, "%s blends with a second source only in a draw with one colour target", device.Name).
			Hintf("draw to the other targets in another pass")
	}
	needed := d.program.Output(location).Components & state.ColorWriteMask
	if max(state.SrcAlphaBlendFactor, state.DstAlphaBlendFactor) < vk.BlendFactorSRC1Color {
		needed &^= vk.ColorComponentA
	}
	if !colorFactorIn(state, vk.BlendFactorSRC1Color, vk.BlendFactorOneMinusSRC1Color) {
		needed &= vk.ColorComponentA
	}
	if colorFactorIn(state, vk.BlendFactorSRC1Alpha, vk.BlendFactorOneMinusSRC1Alpha) {
		needed |= vk.ColorComponentA
	}
	if needed&^d.program.SecondSource(location).Components != 0 {
		d.pass.log.Errorf(at, diag.Interface, "this blend has a src1 factor, and the fragment shader does not write the channels that it reads").
			Hintf("write to layout(location = %d, index = 1) out vec4", location)
	}
}

func (d *draw) setBlendConstants(color *spec.Color, target *plan.Resource) {
	constants := [4]float32{3: 1}
	for i, channel := range color.Channels {
		if color.Hex && i < 3 && target.Image.Format.IsSRGB() {
			channel = pixel.ToLinear(channel)
		}
		constants[i] = float32(channel)
	}
	if len(color.Channels) == 1 {
		constants = [4]float32{constants[0], constants[0], constants[0], constants[0]}
	}
	if d.hasBlendConstants && d.work.State.BlendConstants != constants {
		d.pass.log.Errorf(color.Pos, diag.Conflict, "a draw has one blend constant for all its targets, and this differs from an earlier one").
			Hintf("write it on one target only")
	}
	d.work.State.BlendConstants = constants
	d.hasBlendConstants = true
}

// lowerLogicOp sets the logic operation, which Vulkan skips for float and sRGB targets.
func (d *draw) lowerLogicOp() {
	op := d.source.LogicOp
	if !op.Written() {
		return
	}
	d.work.State.HasLogicOp = true
	d.work.State.LogicOp = vk.ValueOf[vk.LogicOp](op.V)
	d.pass.draft.Need(op.Pos, "logic_op", caps.Need{Feature: "logicOp"})
	takesLogicOp := func(a plan.Attachment) bool {
		numeric := a.View.Format().Numeric()
		return numeric == vk.Unorm || numeric == vk.Snorm || resource.ScalarOf(a.View.Format()) != spirv.Float
	}
	d.pass.draft.AfterFormats(func() {
		if !slices.ContainsFunc(d.work.Colors, takesLogicOp) {
			d.pass.log.Errorf(op.Pos, diag.Format, "logic_op works on integer, unorm and snorm targets, and this draw has none").
				Hintf("give a colour target such a format, or remove logic_op")
		}
	})
}
