package gltf

import (
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/glb"
	"github.com/vkrun/vkrun/internal/testkit/skinning"
)

var first = Selection{Animation: Numbered(0)}

func near(got, want []float32) bool {
	return slices.EqualFunc(got, want, func(a, b float32) bool { return math.Abs(float64(a-b)) < 1e-4 })
}

// puppet has all that can move, and a part that does not. Its nodes stand as in its first key, or as in its second.
func puppet(key int) []byte {
	var model glb.Writer
	var channels []glb.Channel
	animate := func(index int, node glb.Object, path string, values ...float32) {
		node[path] = values[key*len(values)/2:][:len(values)/2]
		channels = append(channels, glb.Channel{Node: index, Path: path, Times: []float32{0, 2}, Values: values})
	}
	bent := func(by float64) glb.Shape {
		return func(u, v float64) (position, normal [3]float64) {
			return [3]float64{u, 1 - v, by * u * u}, mesh.Vector{-2 * by * u, 0, 1}.UnitOr(mesh.Vector{})
		}
	}
	sheet := glb.Grid{Across: 2, Down: 2, At: bent(0), Targets: []glb.Shape{bent(1), bent(-3)}}
	model.AddNode(sheet, glb.Object{"alphaMode": "BLEND"}, glb.Object{"name": "backdrop", "weights": []float32{0.5, 0}})
	sword := model.AddNode(sheet, glb.Object{}, glb.Object{"name": "sword", "weights": []float32{0, 0.5},
		"matrix": []float32{0, 2, 0, 0, 1, 0, 0, 0, 0, 0, 1, 0, 3, 0, 0, 1}})
	joints := []int{model.AddJoint(glb.Object{"translation": []float32{0, 0, 4}})}
	child := sword
	for i := range 5 {
		bone := glb.Object{"children": []int{child}}
		child = model.AddJoint(bone)
		joints = append(joints, child)
		animate(child, bone, "rotation", 0, 0, 0, 1, 0.1*float32(i), 0.2, 0, 1)
		animate(child, bone, "translation", 0, 1, 0, 0.5, 1, 0)
		animate(child, bone, "scale", 1, 1, 1, 1, 1.2, 0.9)
	}
	model.AddJoint(glb.Object{"children": []int{child}, "rotation": []float32{1, 0, 0, 1}, "translation": []float32{7, 0, 0}})
	face := glb.Object{"name": "face", "scale": []float32{1, 2, 3}}
	animate(model.AddNode(sheet, glb.Object{}, face), face, "weights", 0.25, 0, 1, 0.5)

	sheet.Skin = func(u, v float64) (influences []glb.Influence) {
		for joint := range int(6 * u) {
			influences = append(influences, glb.Influence{Joint: joint, Weight: 0.1 + v*float64(joint)})
		}
		return influences
	}
	inverses := slices.Repeat([][16]float32{{0: 1, 5: 1, 10: 1, 13: -2, 15: 1}}, len(joints))
	body := glb.Object{"name": "body", "skin": model.AddSkin(joints, inverses), "translation": []float32{0, 9, 0}}
	animate(model.AddNode(sheet, glb.Object{}, body), body, "weights", 0, 0, 0.5, 1)
	model.AddAnimation("wave", channels...)
	return model.Bytes()
}

// The rig and the mesh at rest get there by different code.
func TestARigAtAKeyIsTheModelAtRestInThatPose(t *testing.T) {
	for _, fit := range []bool{false, true} {
		rest, moving, err := build(puppet(0), Selection{Animation: Named("wave")}, fit)
		if err != nil || moving.Duration != 2 || len(rest.Doubts) > 0 {
			t.Fatalf("got %+v, %v", moving, err)
		}
		plain, _, _ := build(puppet(0), Selection{}, fit)
		if !slices.Equal(plain.Attributes[mesh.Positions].Data, rest.Attributes[mesh.Positions].Data) || plain.Bounds != rest.Bounds {
			t.Error("asking for the animation changes the mesh at rest")
		}
		for key := range 2 {
			want, _ := read(puppet(key))
			transform := rest.FitTransform()
			for vertex := range uint32(want.Vertices) {
				want.Attributes[mesh.Positions].Set(vertex, transform.Point(want.Attributes[mesh.Positions].At(vertex)))
			}
			positions, normals, _ := skinning.At(moving, 2*float64(key))
			if !near(positions.Data, want.Attributes[mesh.Positions].Data) || !near(normals.Data, want.Attributes[mesh.Normals].Data) {
				t.Errorf("fit %v, key %d: got %v and %v, want %v", fit, key, positions, normals, want.Attributes)
			}
			if key == 0 && !near(positions.Data, rest.Attributes[mesh.Positions].Data) {
				t.Errorf("fit %v: the first key is %v, and the mesh at rest %v", fit, positions, rest.Attributes)
			}
		}
	}
}

// The accessors of an animated model, from 4: the times 0 and 1, (0, 0, 0) and (1, 0, 0), the weights 0 and 1,
// a normalized rotation by 90 degrees about z for both keys, a sparse (0, 0, 1) for the second vertex, and the test's own.
func animated(path, output, primitive, more string, accessors ...string) []byte {
	own := strings.Join(append([]string{""}, accessors...), ", ")
	return changed(only(primitive) + more + `, "animations": [{"name": "move", "samplers": [{"input": 4, "output": ` + output + `}],
		"channels": [{"sampler": 0, "target": {"node": 0, "path": "` + path + `"}}]}],
		"accessors": [{"bufferView": 0, "byteOffset": 8, "componentType": 5126, "count": 2, "type": "SCALAR"},
		{"bufferView": 0, "componentType": 5126, "count": 2, "type": "VEC3"},
		{"bufferView": 0, "byteOffset": 96, "componentType": 5121, "normalized": true, "count": 2, "type": "SCALAR"},
		{"bufferView": 0, "byteOffset": 140, "componentType": 5121, "normalized": true, "count": 2, "type": "VEC4"},
		{"componentType": 5126, "count": 4, "type": "VEC3", "sparse":
			{"count": 1, "indices": {"byteOffset": 114, "componentType": 5123}, "values": {"byteOffset": 48}}}` + own + `]`)
}

const (
	flat         = `"attributes": {"POSITION": 0}`
	withTangents = `"attributes": {"POSITION": 0, "NORMAL": 1, "TANGENT": 9}`
	tangents     = `{"bufferView": 0, "byteOffset": 148, "componentType": 5120, "normalized": true, "count": 4, "type": "VEC4"}`
	instances    = `, "nodes": [{"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 5}}}}]`
)

// moment is a model, and an attribute of its vertices halfway through.
type moment struct {
	file      []byte
	attribute string
	want      []float32
}

func halfway() []moment {
	const a, b = 0.4472136, 0.8944272 // the direction of (1, 2)
	return []moment{
		{animated("translation", "5", flat, ""), "position", []float32{0.5, 0, 0, 1.5, 0, 0, 0.5, 1, 0}},
		{animated("rotation", "7", flat, instances), "position", []float32{0, 0, 0, 0, 1, 0, -1, 0, 0, 0, 1, 0, 0, 2, 0, -1, 1, 0}},
		{animated("rotation", "7", withTangents, "", tangents), "tangent", slices.Repeat([]float32{0, 1, 0, -1}, 3)},
		{animated("translation", "5", withTangents, `, "nodes": [{"mesh": 0, "scale": [-1, 1, 1]}]`, tangents),
			"tangent", slices.Repeat([]float32{-1, 0, 0, 1}, 3)},
		{animated("weights", "6", flat+`, "targets": [{"POSITION": 8}]`, ""), "position", []float32{0, 0, 0, 1, 0, 0.5, 0, 1, 0}},
		{animated("weights", "6", flat+`, "targets": [{"POSITION": 8}]`, ""), "normal", slices.Repeat([]float32{-a, 0, b}, 3)},
		{animated("translation", "5", flat, `, "nodes": [{"mesh": 0, "scale": [-1, 1, 1]}]`), "normal", slices.Repeat([]float32{0, 0, 1}, 3)},
		{animated("weights", "6", withTangents+`, "targets": [{"TANGENT": 8}]`, "", tangents),
			"tangent", []float32{1, 0, 0, -1, b, 0, a, -1, 1, 0, 0, -1}},
	}
}

func TestHalfway(t *testing.T) {
	for i, test := range halfway() {
		_, moving, err := build(test.file, first, false)
		if err != nil {
			t.Fatalf("%d: %v", i, err)
		}
		positions, normals, tangents := skinning.At(moving, 0.5)
		got := map[string][]float32{"position": positions.Data, "normal": normals.Data, "tangent": tangents.Data}[test.attribute]
		if !near(got, test.want) {
			t.Errorf("%d: the %ss are %v, want %v", i, test.attribute, got, test.want)
		}
		if len(moving.Deltas) > 1 {
			t.Errorf("%d: it keeps %d deltas of a target that moves one vertex", i, len(moving.Deltas))
		}
	}
}

func TestSelection(t *testing.T) {
	file := changed(only(flat) + `, "scenes": [{"nodes": [3]}], "nodes": [{"name": "car", "children": [1], "translation": [0, 0, 5], "mesh": 0},
		{"name": "wheel", "children": [2], "mesh": 0}, {"name": "nut", "mesh": 0, "scale": [3, 3, 3]}, {"mesh": 0}, {"name": "nut"}, {"name": 7}]`)
	for _, choice := range []Choice{Named("wheel"), Numbered(1)} {
		m, _, err := build(file, Selection{Node: choice}, false)
		if err != nil || m.Vertices != 6 || m.Bounds != (mesh.Box{Min: mesh.Vector{0, 0, 5}, Max: mesh.Vector{3, 3, 5}}) {
			t.Errorf("%v: got %+v, %v", choice, m, err)
		}
	}
	for want, selection := range map[string]Selection{
		`did you mean "wheel"?`:           {Node: Named("weel")},
		`nodes 2 and 4 are both named`:    {Node: Named("nut")},
		"no node 6; its nodes are 0 to 5": {Node: Numbered(6)},
		"node 4, with those under it,":    {Node: Numbered(4)},
		"it has no animations":            first,
	} {
		if _, err := selected(file, selection); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	parsed, _ := Parse(file)
	if got := parsed.Nodes()[2]; got != (Node{Name: "nut", Parent: 1, HasMesh: true}) {
		t.Errorf("node 2 is %+v", got)
	}
}

func TestPointsAndLines(t *testing.T) {
	file := changed(`"meshes": [{"primitives": [{` + flat + `, "mode": 0, "indices": 3}, {` + flat + `, "mode": 1}, {` + strip + `},
		{` + flat + `, "mode": 2, "indices": 3}, {` + flat + `, "mode": 3}]}]`)
	m, _, err := build(file, Selection{PointsAndLines: true}, false)
	if err != nil || len(m.Indices) != 6 || m.Parts[0].Material.Unlit || len(m.LeftOut) > 0 {
		t.Fatalf("got %+v, %v", m, err)
	}
	for want, list := range map[string]mesh.List{"312": m.Points, "0123" + "311223" + "011223": m.Lines} {
		got := ""
		for _, vertex := range list.Indices {
			corner := m.Attributes[mesh.Positions].At(vertex)
			got += string(rune('0' + corner[0] + 2*corner[1]))
		}
		if got != want || len(list.Parts) != 1 || list.Parts[0].Count != len(want) || !list.Parts[0].Material.Unlit {
			t.Errorf("got the corners %s in %+v, want %s", got, list.Parts, want)
		}
	}
}

func brokenMotion() map[string][]byte {
	move := func(properties string) []byte { return animated("translation", "5", flat, ", "+properties) }
	replaced := func(old, with string) []byte {
		return []byte(strings.Replace(string(animated("translation", "5", flat, "")), old, with, 1))
	}
	const bones = `{"bufferView": 1, "componentType": 5121, "count": 4, "type": "VEC4"}`
	const zeros = `{"componentType": 5121, "count": 4, "type": "VEC4"}`
	const floats = `{"componentType": 5126, "count": 2, "type": "VEC4"}`
	const twice = `"channels":[{"sampler":0,"target":{"node":0,"path":"translation"}},`
	skin := func(skins, joints, weights string) []byte {
		return animated("translation", "5", `"attributes": {"POSITION": 0, "JOINTS_0": 9, "WEIGHTS_0": 10}`,
			`, "nodes": [{"mesh": 0, "skin": 0}], "skins": `+skins, joints, weights)
	}
	return map[string][]byte{
		"animations should be a list":                      changed(`"animations": 3`),
		"in animation 0, channels should be a list":        changed(`"animations": [{"channels": 3}]`),
		"channel 0 of animation 0 refers to node 9":        replaced(`"node":0`, `"node":9`),
		"refers to sampler 1":                              replaced(`"sampler":0`, `"sampler":1`),
		`has the path "colour"`:                            animated("colour", "5", flat, ""),
		`sampler 0 of animation 0 has the interpolation`:   replaced(`"input":4`, `"input":4,"interpolation":"SMOOTH"`),
		"has 2 elements, and its 2 keys need 6":            replaced(`"input":4`, `"input":4,"interpolation":"CUBICSPLINE"`),
		"lacks its input":                                  replaced(`"input":4,`, ``),
		"must hold one float or more":                      replaced(`"input":4`, `"input":6`),
		"go backwards at element 1 of accessor 4":          replaced(`"byteOffset":8`, `"byteOffset":12`),
		"element 0 of accessor 4, in sampler 0":            replaced(`"byteOffset":8`, `"byteOffset":128`),
		"an earlier channel":                               replaced(`"channels":[`, twice),
		"as the output of sampler 0 of animation 0":        animated("rotation", "5", flat, ""),
		"is no rotation":                                   animated("rotation", "9", flat, "", floats),
		"not normalized":                                   animated("rotation", "9", flat, "", strings.Replace(floats, "5126", "5121", 1)),
		"which has no morph targets":                       animated("weights", "6", flat, ""),
		"which has a matrix":                               move(`"nodes": [{"mesh": 0, "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,0,1]}]`),
		"node 0 refers to skin 0":                          skin(`[]`, bones, bones),
		"in skin 0, joints should be":                      skin(`[{"joints": [-1]}]`, bones, bones),
		"skin 0 refers to node 4":                          skin(`[{"joints": [4]}]`, bones, bones),
		"has the joint 255, but skin 0 has 1":              skin(`[{"joints": [0]}]`, bones, bones),
		"has the weight -1":                                skin(`[{"joints": [0]}]`, zeros, strings.Replace(bones, "5121", "5120", 1)),
		"JOINTS_0 of primitive 0 of mesh 0, does not hold": skin(`[{"joints": [0]}]`, strings.Replace(zeros, "5121", "5126", 1), bones),
		"element 1 of morph target 0": animated("weights", "6", flat+`, "targets": [{"POSITION": 9}]`, "",
			`{"bufferView": 0, "byteOffset": 104, "componentType": 5126, "count": 4, "type": "VEC3"}`),
		"16000000 numbers in its keys": []byte(strings.NewReplacer(`"input":4`, `"input":9`, `"output":5`, `"output":10`).Replace(string(
			animated("translation", "5", flat, "", `{"componentType": 5126, "count": 9e6, "type": "SCALAR"}`,
				`{"componentType": 5126, "count": 9e6, "type": "VEC3"}`)))),
	}
}

func TestBrokenMotionIsAnErrorOnlyWhenItIsAskedFor(t *testing.T) {
	for want, file := range brokenMotion() {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, _, err := build(file, first, false)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), want) || taken > 1<<20 {
			t.Errorf("got %v after taking %d bytes, want %q", err, taken, want)
		}
		m, err := read(file)
		if err != nil {
			t.Errorf("%s: at rest, got %v", want, err)
		} else if isUnreadSkin := strings.Contains(want, "skin 0"); isUnreadSkin != (len(m.Doubts) == 1) {
			t.Errorf("%s: at rest, the doubts are %v", want, m.Doubts)
		}
	}
}

func TestAnAnimationThatDoesNothingIsDoubted(t *testing.T) {
	m, _, err := build(changed(`"animations": [{"channels": [{"target": {"path": "pointer"}}]}]`), first, false)
	if err != nil || len(m.Doubts) != 2 {
		t.Fatalf("got %+v, %v", m, err)
	}
	for i, want := range []string{"without 1 of its 1 channels", "moves nothing"} {
		if !strings.Contains(m.Doubts[i].Message, want) {
			t.Errorf("got %v, want %q", m.Doubts[i], want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add(container(changed(`"buffers": [{"byteLength": 164}]`), contents()))
	f.Add(withMaterial(glossy(`"diffuseTexture": {"index": 3}, "specularFactor": [0.5, 1, 0]`), ""))
	f.Add(puppet(0))
	for _, test := range corners {
		f.Add(changed(test.properties))
	}
	for _, test := range halfway() {
		f.Add(test.file)
	}
	f.Fuzz(func(t *testing.T, file []byte) {
		for _, selection := range []Selection{{}, first, {Node: Numbered(0), Animation: Numbered(0), PointsAndLines: true}} {
			checkAnyFile(t, file, selection)
		}
	})
}

func checkAnyFile(t *testing.T, file []byte, selection Selection) {
	if model, err := selected(file, selection); err == nil && model.Bytes > 1<<22 {
		return // slow, and no different
	}
	m, moving, err := build(file, selection, true)
	if err != nil {
		if fault, ok := errors.AsType[*asset.Error](err); !ok || fault.Hint == "" {
			t.Fatalf("bad error %#v", err)
		}
		return
	}
	for _, list := range []mesh.List{{Indices: m.Indices, Parts: m.Parts}, m.Lines, m.Points} {
		end := 0
		for _, part := range list.Parts {
			end = part.First + part.Count
		}
		if end != len(list.Indices) || end > 0 && int(slices.Max(list.Indices)) >= m.Vertices {
			t.Fatalf("bad indices %+v", list)
		}
	}
	for _, name := range m.Offers() {
		if a := m.Attribute(name); len(a.Data) != a.Components*m.Vertices {
			t.Fatalf("%s has %d numbers for %d vertices", name, len(a.Data), m.Vertices)
		}
	}
	if moving == nil {
		return
	}
	if len(moving.Starts) != m.Vertices+1 {
		t.Fatalf("%d starts for %d vertices", len(moving.Starts), m.Vertices)
	}
	for _, share := range []float64{-1, 0.3, 0.9, 2} {
		skinning.At(moving, share*moving.Duration) // it follows every index
	}
}
