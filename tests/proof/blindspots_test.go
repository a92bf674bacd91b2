package proof

// Checks of a plan for what neither layer can see.

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/spec"
)

// checkAddresses holds a plan to what the address shaders are known to do: they read src, and write dst.
// It looks for the barriers too, since to the layers an address is only a number.
func checkAddresses(scene *spec.Scene, p *plan.Plan) error {
	type access struct {
		writes, ordered bool
		byAddress       bool
	}
	last := map[*plan.Resource]access{}
	for n := range rehearsed {
		for _, step := range p.Frame(n).Steps {
			for _, b := range step.Barriers {
				a := last[b.View.Resource]
				last[b.View.Resource] = access{a.writes, true, a.byAddress}
			}
			addressed, stage := addressesOf(scene, step.Pass)
			for member, name := range addressed {
				if use := step.Use(p.Resource(name).Whole()); use == nil || use.Scope.Stage&stage == 0 || member == "dst" && !use.Writes || member == "src" && !use.Reads {
					return fmt.Errorf("an address is not tracked: %s in %s", member, step.Pass)
				}
			}
			for _, use := range step.Uses {
				r := use.View.Resource
				before, used := last[r]
				byAddress := addressed["src"] == r.Name || addressed["dst"] == r.Name
				if used && (byAddress || before.byAddress) && (use.Writes || before.writes) && !before.ordered {
					return fmt.Errorf("no barrier for an address: %s in %s, frame %d", r.Name, step.Pass, n)
				}
				last[r] = access{writes: use.Writes, byAddress: byAddress}
			}
		}
	}
	return nil
}

// addressesOf returns the buffers that a pass gives to an address shader, by member.
func addressesOf(scene *spec.Scene, pass *plan.Pass) (buffers map[string]string, stage vk.PipelineStageFlags) {
	program, _ := pass.Work.Calls()
	if program == nil || pass.Added != "" {
		return nil, 0
	}
	for _, source := range scene.Passes { // by place, since input may have switched other passes on or off
		var shader *spec.Shader
		var uniforms []spec.Entry[spec.Data]
		if source.Compute != nil {
			shader, uniforms, stage = source.Compute.Shader, source.Compute.Uniforms, vk.PipelineStageComputeShader
		} else if source.Draw != nil {
			shader, uniforms, stage = source.Draw.Fragment, source.Draw.Uniforms, vk.PipelineStageFragmentShader
		} else if source.Trace != nil && len(source.Trace.Callable) > 0 {
			callable := &source.Trace.Callable[len(source.Trace.Callable)-1]
			shader = &callable.Shader
			uniforms = callable.Record
			stage = vk.PipelineStageRayTracingShaderKHR
		}
		if shader == nil || shader.Pos.Line != program.Shaders[len(program.Shaders)-1].Pos.Line {
			continue
		}
		if path.Base(shader.Path) == "table.comp" {
			uniforms = namesInTable(scene)
		} else if !strings.HasPrefix(path.Base(shader.Path), "address.") {
			continue
		}
		buffers = map[string]string{}
		for _, entry := range uniforms {
			buffers[entry.Name] = entry.Value.Text
		}
		return buffers, stage
	}
	return nil, 0
}

func namesInTable(scene *spec.Scene) (members []spec.Entry[spec.Data]) {
	for _, buffer := range scene.Buffers {
		if listed := buffer.Value.Elements.V.List; buffer.Name == "table" && len(listed) > 0 {
			members = slices.DeleteFunc(slices.Clone(listed[0].Map), func(m spec.Entry[spec.Data]) bool { return !m.Value.MayNameBuffer })
		}
	}
	return members
}

func TestDamageToAddressesIsFound(t *testing.T) {
	const scene = `
buffers: {in: {count: 4}, out: {count: 4}}
passes:
  - clear: {buffer: in}
  - compute: {name: follow, shader: shaders/address.comp, uniforms: {src: in, dst: out}, groups: 1}
expect: {buffer: out, values: 0}
`
	for want, damage := range map[string]func(*plan.Step){
		"<nil>":       func(*plan.Step) {},
		"no barrier":  func(s *plan.Step) { s.Barriers = nil },
		"not tracked": func(s *plan.Step) { s.Uses = s.Uses[:1] },
	} {
		g, err := loadText(scene)
		if err != nil {
			t.Fatal(err)
		}
		p, _ := g.Compile(graph.Target{})
		steps := p.Frames[0].Steps
		damage(&steps[slices.IndexFunc(steps, func(s plan.Step) bool { return s.Pass.Name == "follow" })])
		if err := checkAddresses(g.Scene(), p); !strings.Contains(fmt.Sprint(err), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
