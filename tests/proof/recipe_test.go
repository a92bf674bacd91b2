package proof

// A program is one draw or dispatch, whose shaders are put together from ingredients.
//
// Each ingredient gives its shader some expressions whose values the generator knows. A shader folds those into a
// checksum and hands that to the next stage, and the last one stores it. The generator works out the same checksum.

import (
	"fmt"
	"slices"
	"strings"

	"gopkg.in/yaml.v3"
)

// An ingredient is something that a shader may do. It suits the stages listed, or all if none is.
type ingredient struct {
	name   string
	stages []string
	// exclusive names something of which a program can have only one, such as its push constants.
	exclusive string
	api       string // the least version that its GLSL compiles for
	add       func(p *assembly, s *shader, d dice)
}

func (i *ingredient) suits(stage string) bool {
	return len(i.stages) == 0 || slices.Contains(i.stages, stage)
}

func ingredients() ([]*ingredient, error) {
	snippets, err := loadSnippets()
	return append(typedIngredients(), snippets...), err
}

// recipe is the choices that make a program. Each part has a seed of its own, so that it stays the same when another is left out.
type recipe struct {
	api    string
	stages []string
	parts  []part
}

type part struct {
	ingredient *ingredient
	stage      int
	seed       uint64
}

var pipelines = [][]string{
	{"compute"}, {"compute"}, {"vertex", "fragment"}, {"vertex", "fragment"}, {"vertex", "fragment"},
	{"vertex", "geometry", "fragment"}, {"vertex", "tess_control", "tess_evaluation", "fragment"},
	{"vertex", "tess_control", "tess_evaluation", "geometry", "fragment"},
	{"task_shader", "mesh_shader", "fragment"},
}

// newRecipe has the first ingredient and a few others: with many, one would ask for the features that another forgets.
func newRecipe(d dice, first *ingredient, all []*ingredient) recipe {
	suitable := slices.DeleteFunc(slices.Clone(pipelines), func(stages []string) bool { return !slices.ContainsFunc(stages, first.suits) })
	r := recipe{api: pick(d, "", "", "1.1", "1.2", "1.3"), stages: pick(d, suitable...)}
	r.add(d, first)
	for range pick(d, 0, 0, 1, 1, 2, 3) {
		r.add(d, pick(d, all...))
	}
	return r
}

func (r *recipe) add(d dice, i *ingredient) {
	var stages []int
	for index, stage := range r.stages {
		if i.suits(stage) {
			stages = append(stages, index)
		}
	}
	if len(stages) > 0 && !slices.ContainsFunc(r.parts, func(p part) bool { return i.exclusive != "" && p.ingredient.exclusive == i.exclusive }) {
		r.api, r.parts = max(r.api, i.api), append(r.parts, part{i, pick(d, stages...), d.next()})
	}
}

// assembly is a program while its ingredients are added.
type assembly struct {
	scene, pass node
	before      list // passes
	shaders     []*shader
	prefix      string // for the names of the ingredient that is being added
	bindings    int
}

type shader struct {
	stage        string
	next         *shader
	extensions   []string
	declarations []string
	statements   []string // after which the readings hold
	outputs      []string // statements that a geometry shader repeats for each vertex
	readings     []reading
}

// reading is a GLSL expression of the type uint, and its value.
type reading struct {
	expression string
	value      uint32
}

func (s *shader) declare(format string, args ...any) {
	s.declarations = append(s.declarations, fmt.Sprintf(format, args...))
}

// binding returns the layout qualifiers of a descriptor that no other has.
func (p *assembly) binding(d dice) string {
	p.bindings += 1 + d.below(2)
	return fmt.Sprintf("set = %d, binding = %d", pick(d, 0, 0, 0, 1, 3), p.bindings)
}

// merge adds what one map has to another, and joins the maps that both have under a key.
func merge(to, from node) {
	for key, value := range from {
		if inner, ok := to[key].(node); ok {
			merge(inner, value.(node))
		} else {
			to[key] = value
		}
	}
}

func (r recipe) scene() string {
	p := &assembly{scene: node{"buffers": node{"out": node{"type": "uint", "count": 1}}}, pass: node{}}
	for i, stage := range r.stages {
		if p.shaders = append(p.shaders, &shader{stage: stage}); i > 0 {
			p.shaders[i-1].next = p.shaders[i]
		}
	}
	var names []string
	for i, part := range r.parts {
		p.prefix, names = fmt.Sprintf("p%d", i), append(names, part.ingredient.name)
		part.ingredient.add(p, p.shaders[part.stage], seededDice(part.seed))
	}
	checksum := uint32(1)
	for _, s := range p.shaders {
		p.pass[strings.Replace(s.stage, "compute", "shader", 1)] = s.source()
		for _, reading := range s.readings {
			checksum = checksum*31 + reading.value
		}
	}
	if p.scene["expect"] = (node{"buffer": "out", "values": list{checksum}}); r.api != "" {
		merge(p.scene, node{"device": node{"api_version": r.api}})
	}
	p.addPasses(r.stages)
	var tree yaml.Node
	err := tree.Encode(p.scene)
	shorten(&tree)
	text, failed := yaml.Marshal(&tree)
	if err != nil || failed != nil {
		panic(fmt.Sprint(err, failed))
	}
	return "# " + strings.Join(names, ", ") + "\n" + string(text)
}

// shorten puts on one line whatever holds no shader, and reports whether the node does.
func shorten(n *yaml.Node) (hasShader bool) {
	hasShader = strings.Contains(n.Value, "\n")
	for _, child := range n.Content {
		hasShader = shorten(child) || hasShader
	}
	if !hasShader && n.Kind != yaml.ScalarNode {
		n.Style = yaml.FlowStyle
	}
	return hasShader
}

func (p *assembly) addPasses(stages []string) {
	if stages[0] == "compute" {
		merge(p.pass, node{"groups": 1, "bind": node{"Out": "out"}})
		p.scene["passes"] = append(p.before, node{"compute": p.pass})
		return
	}
	p.pass["color"] = "target"
	if stages[0] == "vertex" {
		p.pass["vertices"] = 3
	} else {
		p.pass["groups"] = 1
	}
	if slices.Contains(stages, "tess_control") {
		p.pass["patch_points"] = 3
	}
	merge(p.scene, node{"images": node{"target": node{"format": "r32_uint", "size": list{1, 1}}}})
	p.scene["passes"] = append(p.before, node{"draw": p.pass}, node{"copy": node{"from": "target", "to": "out"}})
}

const meshExtension = "#extension GL_EXT_mesh_shader : require\n"

// skeletons has, for each stage: its declarations, the checksum so far, a 0 that the compiler cannot know, and the end of main, with a %s for the outputs.
var skeletons = map[string]struct{ declarations, checksum, zero, end string }{
	"compute": {"layout(binding = 0) buffer Out { uint result; };", "1", "gl_WorkGroupID.x", "%sresult = sum;"},
	"vertex": {"layout(location = 0) flat out uint after;", "1", "gl_InstanceIndex",
		"%safter = sum; gl_Position = vec4(vec2(gl_VertexIndex & 1, gl_VertexIndex >> 1) * 4 - 1, 0.5, 1);"},
	"tess_control": {"layout(vertices = 3) out;\nlayout(location = 0) in uint before[];\nlayout(location = 0) out uint after[];", "before[0]", "gl_PrimitiveID",
		"%safter[gl_InvocationID] = sum; gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;\n" +
			"gl_TessLevelOuter = float[](1, 1, 1, 1); gl_TessLevelInner = float[](1, 1);"},
	"tess_evaluation": {"layout(triangles) in;\nlayout(location = 0) in uint before[];\nlayout(location = 0) flat out uint after;", "before[0]", "gl_PrimitiveID",
		"%safter = sum; gl_Position = mat3x4(gl_in[0].gl_Position, gl_in[1].gl_Position, gl_in[2].gl_Position) * gl_TessCoord;"},
	"geometry": {"layout(triangles) in;\nlayout(triangle_strip, max_vertices = 3) out;\nlayout(location = 0) in uint before[];\nlayout(location = 0) flat out uint after;",
		"before[0]", "gl_InvocationID", "for (int i = 0; i < 3; i++) {\n%safter = sum; gl_PrimitiveID = gl_PrimitiveIDIn; gl_Position = gl_in[i].gl_Position; EmitVertex();\n}"},
	"task_shader": {meshExtension + "taskPayloadSharedEXT uint payload;", "1", "gl_WorkGroupID.x", "%spayload = sum; EmitMeshTasksEXT(1, 1, 1);"},
	"mesh_shader": {
		meshExtension + "taskPayloadSharedEXT uint payload;\nlayout(triangles, max_vertices = 3, max_primitives = 1) out;\n" +
			"layout(location = 0) flat out uint after[];",
		"payload", "gl_WorkGroupID.x",
		"%sSetMeshOutputsEXT(3, 1); gl_PrimitiveTriangleIndicesEXT[0] = uvec3(0, 1, 2); gl_MeshPrimitivesEXT[0].gl_PrimitiveID = 0;\n" +
			"for (int i = 0; i < 3; i++) { after[i] = sum; gl_MeshVerticesEXT[i].gl_Position = vec4(vec2(i & 1, i >> 1) * 4 - 1, 0.5, 1); }",
	},
	"fragment": {"layout(location = 0) flat in uint before;\nlayout(location = 0) out uint result;", "before", "gl_FragCoord.z", "%sresult = sum;"},
}

func (s *shader) source() string {
	skeleton, lines := skeletons[s.stage], []string{"#version 460"}
	for _, name := range slices.Compact(slices.Sorted(slices.Values(s.extensions))) {
		lines = append(lines, "#extension "+name+" : require")
	}
	lines = slices.Concat(lines, []string{skeleton.declarations}, s.declarations,
		[]string{"void main() {", fmt.Sprintf("uint sum = %s, zero = uint(%s);", skeleton.checksum, skeleton.zero)}, s.statements)
	for _, reading := range s.readings {
		lines = append(lines, fmt.Sprintf("sum = sum * 31 + (%s); // %d", reading.expression, reading.value))
	}
	return strings.Join(append(lines, fmt.Sprintf(skeleton.end, strings.Join(append(s.outputs, ""), "\n")), "}\n"), "\n")
}
