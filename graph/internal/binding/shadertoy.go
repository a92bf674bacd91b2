package binding

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/graph/internal/resource"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

const shadertoyChannels = 4

// shadertoyInput returns the value of one of the inputs that a mainImage shader is given.
// An OpenGL shader gets those that it declares, and for a sampler u_tex0 its size as u_tex0Resolution.
func (c *Call) shadertoyInput(name string) (spec.Data, bool) {
	value := spec.Data{Pos: c.at}
	if c.program.Dialect == shader.Vulkan {
		return value, false
	}
	switch name {
	case "iResolution":
		value.Text = "vec3(target_size, 1)"
	case "iTime":
		value.Text = "time"
	case "iTimeDelta":
		value.Text = "delta"
	case "iFrame":
		value.Text = "frame"
	case "iFrameRate":
		value.Text = "delta > 0 ? 1 / delta : 60"
	case "iSampleRate":
		value.Text = "44100"
	case "iMouse":
		value.Text = "mouse_drag * vec4(target_size / resolution, target_size / resolution)"
	case "iDate": // a fixed day, so that every run is the same
		value.Text = "vec4(2020, 0, 1, time)"
	case "iChannelTime":
		for range shadertoyChannels {
			value.List = append(value.List, spec.Data{Pos: c.at, Text: "time"})
		}
	case shader.ChannelSizes:
		for channel := range shadertoyChannels {
			size := c.imageSize(fmt.Sprint("iChannel", channel))
			value.List = append(value.List, spec.Data{
				Pos:  c.at,
				Text: fmt.Sprintf("vec3(%d, %d, %d)", size.Width, size.Height, size.Depth),
			})
		}
	default:
		sampler, isSize := strings.CutSuffix(name, "Resolution")
		size := c.imageSize(sampler)
		if _, isLoose := c.program.Loose[name]; !isLoose || !isSize || size.Width == 0 {
			return value, false
		}
		value.Text = fmt.Sprintf("vec2(%d, %d)", size.Width, size.Height)
	}
	return value, true
}

// isBlackIfUnbound reports whether a binding is a sampler2D, samplerCube or sampler3D of Shadertoy or OpenGL, neither of which needs one bound.
func (c *Call) isBlackIfUnbound(b *program.Binding) bool {
	v := b.Main()
	dim := v.Declared.Image.Dim
	isOpenGL := c.program.Dialect != shader.Vulkan && v.Module == c.program.Fragment
	isPlainSampler := v.Declared.Kind == spirv.CombinedSampler && v.Declared.Image == spirv.Image{Dim: dim, Bits: 32}
	return isOpenGL && isPlainSampler && slices.Contains([]string{"2D", "Cube", "3D"}, dim)
}

// emptyChannel binds a black pixel, which is what Shadertoy gives a channel that has no input.
func (c *Call) emptyChannel(b *program.Binding) spec.Entry[[]spec.Binding] {
	name := spec.Value[string]{V: "(empty channel)", Pos: c.at}
	image := spec.Image{Size: spec.Value[[2]int]{V: [2]int{1, 1}, Pos: c.at}, Persistent: spec.Value[bool]{V: true}}
	switch b.Main().Declared.Image.Dim {
	case "Cube":
		name.V = "(empty cube channel)"
		image.Type = spec.Value[string]{V: "cube", Pos: c.at}
		image.Sides = spec.Value[[]int]{V: []int{1, 1}, Pos: c.at}
	case "3D":
		name.V = "(empty volume channel)"
		image.Type = spec.Value[string]{V: "3d", Pos: c.at}
		image.Sides = spec.Value[[]int]{V: []int{1, 1, 1}, Pos: c.at}
	}
	if c.pass.Resources.Named(name.V) == nil {
		c.pass.Resources.DeclareImage(spec.Entry[spec.Image]{Name: name.V, Pos: c.at, Value: image}, nil)
	}
	c.pass.Log.Warnf(c.at, diag.Unbound, "nothing is bound to %s, so it is black", b.Name()).
		Hintf("in a scene, declare an image and draw with bind: {%s: NAME}; vkrun init shadertoy writes one", b.Name())
	return spec.Entry[[]spec.Binding]{
		Pos:   c.at,
		Value: slices.Repeat([]spec.Binding{{Pos: c.at, Name: name}}, max(int(b.Layout.Count), 1)),
	}
}

// readsSizeOf reports whether the shader has a uniform that vkrun fills with the size of what is bound to a sampler.
func (c *Call) readsSizeOf(b *program.Binding) bool {
	if b.Main().Declared.Kind != spirv.CombinedSampler {
		return false
	}
	isChannel := strings.HasPrefix(b.Name(), "iChannel")
	return c.program.Loose[b.Name()+"Resolution"].Used || isChannel && c.program.Loose[shader.ChannelSizes].Used
}

func (c *Call) measure(b *program.Binding, source spec.Binding) {
	image, _ := c.boundResource(b, c.forKeyboard(b, source), resource.Image)
	if view, ok := c.pass.Resources.Levels(image, source.Mip, source.Layer); ok {
		if c.measured == nil {
			c.measured = map[string]plan.View{}
		}
		c.measured[b.Name()] = view
	}
}

func (c *Call) imageSize(sampler string) vk.Extent3D {
	view := c.measured[sampler]
	for binding, descriptors := range c.images {
		if binding.Name == sampler {
			view = descriptors[0].View
		}
	}
	if view.Resource == nil {
		return vk.Extent3D{Depth: 1}
	}
	return vk.Extent3D{
		Width:  view.Extent().Width,
		Height: view.Extent().Height,
		Depth:  uint32(view.Resource.Image.LevelDepth(view.Level)),
	}
}

// MayBeNearest reports whether a draw binds a sampler that takes the nearest texel.
func MayBeNearest(draw *spec.Draw) bool {
	hasNearest := func(bind []spec.Entry[[]spec.Binding]) bool {
		return slices.ContainsFunc(bind, func(entry spec.Entry[[]spec.Binding]) bool { return slices.ContainsFunc(entry.Value, isNearest) })
	}
	return hasNearest(draw.Bind) || slices.ContainsFunc(draw.Objects, func(o spec.Object) bool { return hasNearest(o.Bind) })
}

func isNearest(source spec.Binding) bool {
	filters := writtenFilters(source)
	fallback := "linear"
	if cmp.Or(source.Name, source.Image).V == resource.KeyboardName {
		fallback = "nearest"
	}
	return filters[0].Or(fallback) == "nearest" || filters[1].Or(fallback) == "nearest"
}

// ChannelImages returns the image that is bound whole to each of Shadertoy's channels, or "".
func ChannelImages(bind []spec.Entry[[]spec.Binding]) (images [shadertoyChannels]string) {
	for _, entry := range bind {
		for channel := range images {
			if len(entry.Value) == 1 && !entry.Value[0].Layer.Written() && entry.Name == fmt.Sprint("iChannel", channel) {
				images[channel] = cmp.Or(entry.Value[0].Name, entry.Value[0].Image).V
			}
		}
	}
	return images
}
