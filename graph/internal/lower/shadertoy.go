package lower

import (
	"fmt"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/diag"
	"github.com/vkrun/vkrun/internal/vk"
	"github.com/vkrun/vkrun/spec"
)

const shadertoyChannels = 4

// shadertoyInput returns the value of one of the inputs that a mainImage shader is given.
func (c *call) shadertoyInput(name string) (spec.Data, bool) {
	value := spec.Data{Pos: c.at}
	if !c.program.Shadertoy {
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
	case "iChannelResolution":
		for channel := range uint32(shadertoyChannels) {
			size := c.channelSize(channel)
			value.List = append(value.List, spec.Data{Pos: c.at, Text: fmt.Sprintf("vec3(%d, %d, 1)", size.Width, size.Height)})
		}
	default:
		return value, false
	}
	return value, true
}

// emptyChannel binds a black pixel, which is what Shadertoy gives a channel that has no input.
func (c *call) emptyChannel(b *program.Binding) spec.Entry[[]spec.Binding] {
	name := spec.Value[string]{V: "(empty channel)", Pos: c.at}
	if c.pass.resources.Named(name.V) == nil {
		c.pass.resources.DeclareImage(spec.Entry[spec.Image]{Name: name.V, Pos: c.at,
			Value: spec.Image{Size: spec.Value[[2]int]{V: [2]int{1, 1}, Pos: c.at}, Persistent: spec.Value[bool]{V: true}}}, nil)
	}
	c.pass.log.Warnf(c.at, diag.Unbound, "nothing is bound to %s, so it is black", b.Name()).
		Hintf("in a scene, declare an image and draw with bind: {%s: NAME}; vkrun init shadertoy writes one", b.Name())
	return spec.Entry[[]spec.Binding]{Pos: c.at, Value: []spec.Binding{{Pos: c.at, Name: name}}}
}

func (c *call) channelSize(channel uint32) vk.Extent2D {
	for binding, descriptors := range c.images {
		if binding.Set == 0 && binding.Binding == channel {
			return descriptors[0].View.Extent()
		}
	}
	return vk.Extent2D{}
}
