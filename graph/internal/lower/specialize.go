package lower

// What a pass fixes in its shaders: specialization constants, the sizes of unsized arrays, and the subgroup size.

import (
	"cmp"
	"fmt"
	"strconv"

	"github.com/vkrun/vkrun/graph/internal/program"
	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/plan"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/internal/shader/spirvenv"
	"github.com/vkrun/vkrun/spec"
)

// specialization is a module and the values of its constants, as text.
type specialization struct {
	module *spirv.Module
	values string
}

// specialize gives the shaders the values of constants, and reports whether that went without error.
func (env *environment) specialize(shaders []program.Shader, constants []spec.Entry[spec.Data]) bool {
	before := env.log.Errors()
	matched := make([]bool, len(constants))
	var names []string
	for i := 0; i < len(shaders) && len(constants) > 0; i++ {
		values := map[uint32]uint64{}
		for _, c := range shaders[i].Module.Constants {
			id := strconv.Itoa(int(c.ID))
			names = append(names, cmp.Or(c.Name, id))
			for k, entry := range constants {
				if entry.Name == id || entry.Name == c.Name {
					values[c.ID] = env.params.Constant(entry.Name, c.Type, entry.Value)
					matched[k] = true
				}
			}
		}
		if len(values) > 0 && env.log.Errors() == before {
			shaders[i].Module = env.specialized(shaders[i].Module, values, constants[0].Pos)
		}
	}
	for k, entry := range constants {
		if !matched[k] {
			env.log.Errorf(entry.Pos, diag.UnknownName, "no shader of this pass has a specialization constant %q", entry.Name).
				Suggest(entry.Name, "constants", names)
		}
	}
	return env.log.Errors() == before
}

// specialized makes each specialization once, so that passes with the same values share a pipeline.
func (env *environment) specialized(module *spirv.Module, values map[uint32]uint64, at diag.Pos) *spirv.Module {
	key := specialization{module, fmt.Sprint(values)}
	if known := env.specializations[key]; known != nil {
		return known
	}
	if !env.params.Spend(at, len(module.Words)/16) { // each is a copy of the code
		return module
	}
	result, err := module.Specialize(values)
	if err != nil {
		env.log.Errorf(at, diag.BadValue, "with these constants, the %s shader is not valid: %v", module.Stage, err).
			Hintf("give each array room for the elements that the code names, and each array and workgroup a size of at least 1")
		return module
	}
	env.specializations[key] = result
	return result
}

// sizePoints makes a vertex shader write the size of the points of polygon: point. Some drivers read it, written or not.
func (d *draw) sizePoints() {
	layout := d.work.Program
	env := d.pass.env
	vertex := layout.Shaders[0].Module
	feedsRasterizer := cmp.Or(d.source.Geometry, d.source.TessEvaluation, d.source.MeshShader) == nil
	if d.work.State.Polygon != vk.PolygonModePoint || vertex.WritesPointSize || !feedsRasterizer {
		return
	}
	key := specialization{vertex, "point size"}
	if env.specializations[key] == nil {
		sized, err := vertex.WithPointSize()
		if err != nil {
			env.log.Errorf(layout.Shaders[0].Pos, diag.SPIRV, "the vertex shader cannot be given a point size: %v", err).
				Hintf("add gl_PointSize = 1.0; to it")
			return
		}
		env.specializations[key] = sized
	}
	layout.Shaders[0].Module = env.specializations[key]
}

func requireSubgroupSize(p *pass, layout *plan.Program, size spec.Value[int]) {
	layout.SubgroupSize = size.V
	layout.SettingPlaces[spirvenv.SubgroupSize] = size.Pos
	for _, module := range layout.Modules() {
		if size.V > 0 && spirvenv.SeesSubgroups(module) {
			layout.SubgroupStages |= module.Stage.Flag()
		}
	}
	if size.Written() && layout.SubgroupStages == 0 {
		p.log.Inapplicable("a draw whose shaders use no subgroup operation", diag.KeyAt("subgroup_size", size.Pos))
	}
}
