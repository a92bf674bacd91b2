package backend

import (
	"encoding/binary"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/content/expression"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/gpu/vk/api"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/testkit/stack"
)

// wallScene writes how far away a wall is, plus a number in its shader. The wall is at 1 + depth.
func wallScene(depth string, added int) string {
	return fmt.Sprintf(`
params: {depth: 0}
input: [{frame: 10, set: {depth: 7}}]
meshes: {wall: {attributes: {position: [[-1, -1, 1], [3, -1, 1], [-1, 3, 1]]}}}
acceleration_structures:
  world: {instances: {repeat: {count: 50, instances: {mesh: wall, transform: "translate(vec3(0, 0, i + %s))"}}}}
buffers: {found: {count: 1}}
passes:
  - compute:
      groups: 1
      bind: {world: world, Found: found}
      shader: |
        #extension GL_EXT_ray_query : require
        layout(binding = 0) uniform accelerationStructureEXT world;
        layout(binding = 1) writeonly buffer Found { float found; };
        void main() {
            rayQueryEXT query;
            rayQueryInitializeEXT(query, world, 0, 255, vec3(0), 0, vec3(0, 0, 1), 1000);
            while (rayQueryProceedEXT(query)) {}
            found = rayQueryGetIntersectionTEXT(query, true) + %d;
        }
  - clear: {color: [0, 0, 0]}
  - present
`, depth, added)
}

func keepingFound() graph.Target {
	return graph.Target{Keep: []string{"found"}, Setting: plan.Setting{Reloads: true}}
}

// wallRig runs such a scene, and counts what is recorded.
type wallRig struct {
	t                  *testing.T
	renderer           *Renderer
	builds, recordings int
}

func newWallRig(t *testing.T, scene string) *wallRig {
	w := &wallRig{t: t}
	g := load(t, scene)
	instance := newHeadless(t, &strings.Builder{}, g)
	instance.vulkan.OnDevice = w.instrument
	var err error
	w.renderer, err = instance.Headless(t.Context(), g, RenderOptions{Target: keepingFound()})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := w.renderer.Close(); err != nil {
			t.Error(err)
		}
	})
	return w
}

func (w *wallRig) instrument(d *api.Device) {
	build := d.Optional().CmdBuildAccelerationStructuresKHR
	d.Optional().CmdBuildAccelerationStructuresKHR = func(buffer vk.CommandBuffer, count uint32,
		infos *vk.AccelerationStructureBuildGeometryInfoKHR, ranges **vk.AccelerationStructureBuildRangeInfoKHR,
	) {
		w.builds++
		build(buffer, count, infos, ranges)
	}
	begin := d.BeginCommandBuffer
	d.BeginCommandBuffer = func(buffer vk.CommandBuffer, info *vk.CommandBufferBeginInfo) vk.Result {
		w.recordings++
		return begin(buffer, info)
	}
}

func (w *wallRig) step() {
	if err := w.renderer.Step(); err != nil {
		w.t.Fatal(err)
	}
}

// expect runs a frame, and checks its result and how many builds have been recorded so far.
func (w *wallRig) expect(when string, distance float32, builds int) {
	w.t.Helper()
	w.step()
	data, err := w.renderer.Buffer("found")
	if err != nil {
		w.t.Fatal(err)
	}
	if got := math.Float32frombits(binary.LittleEndian.Uint32(data)); math.Abs(float64(got-distance)) > 1e-3 || w.builds != builds {
		w.t.Errorf("%s: the distance is %v after %d builds, want %v after %d", when, got, w.builds, distance, builds)
	}
}

func (w *wallRig) recompile(scene string, target graph.Target) {
	if err := w.renderer.Recompile(load(w.t, scene), target); err != nil {
		w.t.Fatal(err)
	}
}

func TestAStillWorldIsBuiltOnce(t *testing.T) {
	stack.OnNewest(t, func(t *testing.T, _ stack.Stack) {
		w := newWallRig(t, wallScene("depth", 0))
		w.expect("at first", 1, 2)
		w.expect("in the next frame", 1, 2)
		w.recompile(wallScene("depth", 10), keepingFound())
		w.expect("with another shader", 11, 2)
		resized := keepingFound()
		resized.Width = 33
		w.recompile(wallScene("depth", 10), resized)
		w.expect("at another size", 11, 2)
		w.recompile(wallScene("depth + 2", 10), resized)
		w.expect("with another transform, which leaves the bottom level alone", 13, 3)
		w.recompile(strings.ReplaceAll(wallScene("depth + 2", 10), ", 1]", ", 4]"), resized)
		w.expect("with other vertices", 16, 5)
	})
}

func TestMovingInstancesCostNoRecordingAndNoAllocation(t *testing.T) {
	stack.OnNewest(t, func(t *testing.T, _ stack.Stack) {
		w := newWallRig(t, wallScene("depth + frame", 0))
		w.expect("at first", 1, 3) // the first frame and the others each have a command buffer
		w.expect("in the next frame", 2, 3)
		recordings := w.recordings
		inputs := &expression.Inputs{}
		readyFrame := func() {
			if _, err := w.renderer.prepared.Next(0, inputs); err != nil {
				t.Fatal(err)
			}
		}
		if allocations := testing.AllocsPerRun(100, readyFrame); allocations > 0 {
			t.Errorf("readying a frame takes %v allocations", allocations)
		}
		for range 9 { // the last of which sets the param
			w.step()
		}
		if w.recordings != recordings {
			t.Errorf("%d command buffers were recorded again", w.recordings-recordings)
		}
		w.expect("after the param is set", 1+7+11, 3)
	})
}

func TestBuildsDoNotKeepFramesFromBeingSkipped(t *testing.T) {
	stack.OnNewest(t, func(t *testing.T, _ stack.Stack) {
		scene := strings.NewReplacer(
			"input: [{frame: 10, set: {depth: 7}}]", "",
			"buffers: {found: {count: 1}}", "images: {found: {format: r32f, size: [1, 1]}}",
			"Found: found", "found: found",
			"groups: 1", "over: found",
			") writeonly buffer Found { float found; };", ", r32f) writeonly uniform image2D found;",
			"found = rayQueryGetIntersectionTEXT(query, true) + 0", "imageStore(found, ivec2(0), vec4(rayQueryGetIntersectionTEXT(query, true)))",
		).Replace(wallScene("frame", 0))
		w := newWallRig(t, scene)
		if next := w.renderer.Skip(5); next != 5 {
			t.Errorf("the next frame is %d, want 5", next)
		}
		w.step()
		picture, err := w.renderer.Pixels(w.renderer.Plan().Resource("found").Whole(), false)
		if err != nil {
			t.Fatal(err)
		}
		if got := math.Float32frombits(binary.LittleEndian.Uint32(picture.Data)); math.Abs(float64(got-6)) > 1e-3 {
			t.Errorf("the distance is %v, want 6", got)
		}
	})
}
