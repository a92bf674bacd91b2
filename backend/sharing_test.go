package backend

import (
	"fmt"
	"strings"
	"testing"
	"unsafe"

	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
)

// binds is how many descriptor sets a scene makes, and how many commands of each kind bind something.
type binds struct{ setsMade, pipelines, sets, offsets, vertices, indices int }

// countBinds also requires the scene's expectations to hold, on a device with that many dynamic uniform buffers.
func countBinds(t *testing.T, scene string, dynamicBuffers float64) (count binds) {
	t.Helper()
	g := load(t, scene)
	i := newHeadless(t, &strings.Builder{}, g)
	i.vulkan.Physical[0].Caps.Limits["maxDescriptorSetUniformBuffersDynamic"] = []float64{dynamicBuffers}
	i.vulkan.OnDevice = func(d *api.Device) {
		real := *d
		d.AllocateDescriptorSets = func(device vk.Device, info *vk.DescriptorSetAllocateInfo, set *vk.DescriptorSet) vk.Result {
			count.setsMade++
			return real.AllocateDescriptorSets(device, info, set)
		}
		d.CmdBindPipeline = func(buffer vk.CommandBuffer, point vk.PipelineBindPoint, pipeline vk.Pipeline) {
			count.pipelines++
			real.CmdBindPipeline(buffer, point, pipeline)
		}
		d.CmdBindDescriptorSets = func(buffer vk.CommandBuffer, point vk.PipelineBindPoint, layout vk.PipelineLayout, first, n uint32, sets *vk.DescriptorSet, dynamic uint32, offsets *uint32) {
			count.sets, count.offsets = count.sets+1, count.offsets+len(unsafe.Slice(offsets, dynamic))
			real.CmdBindDescriptorSets(buffer, point, layout, first, n, sets, dynamic, offsets)
		}
		d.CmdBindVertexBuffers = func(buffer vk.CommandBuffer, first, n uint32, buffers *vk.Buffer, offsets *uint64) {
			count.vertices++
			real.CmdBindVertexBuffers(buffer, first, n, buffers, offsets)
		}
		d.CmdBindIndexBuffer = func(buffer vk.CommandBuffer, indices vk.Buffer, offset uint64, kind vk.IndexType) {
			count.indices++
			real.CmdBindIndexBuffer(buffer, indices, offset, kind)
		}
	}
	if failed, err := meets(t, i, g); err != nil || len(failed) > 0 {
		t.Errorf("%v %v", err, failed)
	}
	return count
}

// tiles has an object for each pixel of a row. Set 0 has blocks on both sides of a texture, and set 1 buffers that all objects share.
func tiles(count int) string {
	var objects, expected strings.Builder
	for n := range count {
		fmt.Fprintf(&objects, "        - uniforms: {column: %d, red: %[1]d + 2 * frame}\n", n)
		fmt.Fprintf(&expected, "  - {image: row, pixel: [%d, 0], color: \"#%02x4020\", frame: 3}\n", n, n+6)
	}
	return fmt.Sprintf(`meshes: {box: {shape: cube}}
images:
  row: {size: [%d, 1]}
  green: {size: [1, 1]}
buffers:
  blues: {type: float, count: 128, series: {from: -40, step: 1}}
  halves: {type: float, count: 4, fill: 4}
passes:
  - clear: {image: green, color: "#004000"}
  - draw:
      color: {image: row, clear: [0, 0, 0]}
      mesh: box
      bind: {green: green, Blue: {buffer: blues, offset: 256, size: 16}, Half: [halves, halves]}
      vertex: |
        layout(location = 0) in vec3 position;
        layout(binding = 0) uniform Place { float column; };
        void main() { gl_Position = vec4((column + step(0, position.x)) / %[1]d * 2 - 1, sign(position.y), 0, 1); }
      fragment: |
        layout(binding = 1) uniform sampler2D green;
        layout(binding = 2) uniform Red { float red; };
        layout(set = 1, binding = 0) uniform Half { float value; } halves[2];
        layout(set = 1, binding = 1) uniform Blue { float blue; };
        layout(location = 0) out vec4 color;
        void main() { color = vec4(red / 255, texture(green, vec2(0)).g, (blue + halves[0].value + halves[1].value) / 255, 1); }
      objects:
%sexpect:
%s`, count, &objects, &expected)
}

func TestObjectsShareDescriptorSetsAndBinds(t *testing.T) {
	const objects = 32
	for dynamicBuffers, want := range map[float64]binds{
		8: {setsMade: 2, pipelines: 1, sets: objects + 1, offsets: 2*objects + 1, vertices: 1, indices: 1},
		1: {setsMade: objects + 1, pipelines: 1, sets: objects + 1, offsets: objects, vertices: 1, indices: 1},
	} {
		if got := countBinds(t, tiles(objects), dynamicBuffers); got != want {
			t.Errorf("with %v dynamic buffers: %+v, want %+v", dynamicBuffers, got, want)
		}
	}
}

func TestLoopBindsItsPipelineOnce(t *testing.T) {
	const adding = `layout(binding = 0) buffer Sum { uint sum; };\nvoid main() { sum += 1; }`
	got := countBinds(t, `buffers: {sum: {type: uint, count: 1}}
images: {spot: {size: [1, 1]}}
passes:
  - repeat: {count: 20, passes: [{compute: {groups: 1, bind: {Sum: sum}, shader: "`+adding+`"}}]}
  - draw: {color: spot, fragment: "layout(location = 0) out vec4 color;\nvoid main() { color = vec4(1); }"}
  - compute: {groups: 1, bind: {Sum: sum}, shader: "`+adding+`"}
expect: [{buffer: sum, values: [21]}, {image: spot, color: [1, 1, 1]}]`, 8)
	if want := (binds{setsMade: 1, pipelines: 3, sets: 2}); got != want {
		t.Errorf("%+v, want %+v", got, want)
	}
}
