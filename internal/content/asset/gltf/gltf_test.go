package gltf

import (
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/content/asset/rig"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// contents is the buffer of every test model. Its parts start at 0, 48, 96, 112, 120, 128, 140 and 148.
func contents() (data []byte) {
	for _, part := range []any{
		[]float32{0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0},
		[]float32{0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1},
		[]uint8{0, 255, 0, 0, 255, 255, 0, 0, 0, 0, 0, 0, 255, 0, 0, 0},
		[]uint16{3, 1, 2, 9},
		[]int16{-32768, 32767, 0, 0},
		[]float32{float32(math.NaN()), 0, 0},
		[]uint8{0, 0, 180, 180, 0, 0, 180, 180},
		slices.Repeat([]int8{127, 0, 0, -127}, 4),
	} {
		data, _ = binary.Append(data, binary.LittleEndian, part)
	}
	return data
}

// The accessors are a square's positions, normals and interleaved coordinates, three indices, and then the test's own.
const base = `{"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}],
	"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "mode": 5}]}],
	"buffers": [{"byteLength": 164, "uri": "a%20b.bin"}],
	"bufferViews": [{"buffer": 0, "byteLength": 164}, {"buffer": 0, "byteOffset": 96, "byteLength": 16, "byteStride": 4}],
	"accessors": [{"bufferView": 0, "componentType": 5126, "count": 4.0, "type": "VEC3"},
		{"bufferView": 0, "byteOffset": 48, "componentType": 5126, "count": 4, "type": "VEC3"},
		{"bufferView": 1, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC2"},
		{"bufferView": 0, "byteOffset": 112, "componentType": 5123, "count": 3, "type": "SCALAR"}]}`

// changed returns the base model with properties replaced. Accessors are added to its own.
func changed(properties string) []byte {
	var model, changes map[string]any
	if err := errors.Join(json.Unmarshal([]byte(base), &model), json.Unmarshal([]byte("{"+properties+"}"), &changes)); err != nil {
		panic(err)
	}
	for key, value := range changes {
		if key == "accessors" {
			value = append(model[key].([]any), value.([]any)...)
		}
		model[key] = value
	}
	text, _ := json.Marshal(model)
	return text
}

func only(primitive string) string { return `"meshes": [{"primitives": [{` + primitive + `}]}]` }

func container(text, buffer []byte) []byte {
	word := binary.LittleEndian.AppendUint32
	file := word([]byte("glTF\x02\x00\x00\x00"), uint32(28+len(text)+len(buffer)))
	file = append(append(word(file, uint32(len(text))), "JSON"...), text...)
	return append(append(word(file, uint32(len(buffer))), "BIN\x00"...), buffer...)
}

func read(file []byte) (*mesh.Mesh, error) {
	m, _, err := build(file, Selection{}, false)
	return m, err
}

func selected(file []byte, selection Selection) (*Model, error) {
	parsed, err := Parse(file)
	if err != nil {
		return nil, err
	}
	return parsed.Select(selection)
}

func build(file []byte, selection Selection, fit bool) (*mesh.Mesh, *rig.Rig, error) {
	model, err := selected(file, selection)
	if err != nil {
		return nil, nil, err
	}
	return model.Build(map[string][]byte{"a b.bin": contents()}, fit)
}

const (
	strip   = `"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "mode": 5`
	indexed = `"attributes": {"POSITION": 0, "NORMAL": 1, "TEXCOORD_0": 2}, "indices": 3`
	// Node 1 is the only joint, and moves each vertex but the third.
	skinned = `"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "JOINTS_0": 4, "WEIGHTS_0": 5}}]}], "skins": [{"joints": [1]}],
		"accessors": [{"componentType": 5121, "count": 4, "type": "VEC4"},
		{"bufferView": 1, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC4"}]`
	textured = `"textures": [{"source": 0, "sampler": 0}], "images": [{"uri": "t.png"}],
		"samplers": [{"magFilter": 9728, "minFilter": 9985, "wrapT": 33648}], `
)

// Each model, and an attribute's value at each corner of its triangles.
var corners = []struct {
	name, properties, attribute string
	want                        []float32
}{
	{"strip", "", "position", []float32{0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0}},
	{"fan", only(`"attributes": {"POSITION": 0, "TEXCOORD_0": 2}, "mode": 6`), "uv", []float32{1, 1, 0, 0, 0, 1, 0, 0, 1, 0, 0, 1}},
	{"flat normals", only(`"attributes": {"POSITION": 0}, "indices": 3`), "normal", []float32{0, 0, -1, 0, 0, -1, 0, 0, -1}},
	{"tree", only(indexed) + `, "nodes": [{"mesh": 0, "rotation": [0, 0, 1, 1], "scale": [2, 1, 1]}, {"mesh": 0},
		{"children": [0], "matrix": [1,0,0,0, 0,1,0,0, 0,0,1,0, 0,0,5,1]}],
		"scene": 1, "scenes": [{"nodes": [1]}, {"nodes": [2]}]`, "position", []float32{-1, 2, 5, 0, 2, 5, -1, 0, 5}},
	{"mirrored winding", only(indexed) + `, "nodes": [{"mesh": 0, "scale": [-1, 1, 1]}]`, "position", []float32{-1, 1, 0, 0, 1, 0, -1, 0, 0}},
	{"mirrored normals", only(indexed) + `, "nodes": [{"mesh": 0, "scale": [3, 1, -2]}]`, "normal", []float32{0, 0, -1, 0, 0, -1, 0, 0, -1}},
	{"mirrored tangents", only(`"attributes": {"POSITION": 0, "NORMAL": 1, "TANGENT": 4}`) + `, "nodes": [{"mesh": 0, "scale": [-1, 1, 1]}],
		"accessors": [{"bufferView": 1, "componentType": 5121, "normalized": true, "count": 4, "type": "VEC4"}]`,
		"tangent", []float32{0, 1, 0, -1, 1, 0, 0, 1, -math.Sqrt2 / 2, math.Sqrt2 / 2, 0, -1}}, // the second is given as zero, so it is computed
	{"quantized and sparse", only(`"attributes": {"POSITION": 4}`) + `, "extensionsRequired": ["KHR_mesh_quantization"],
		"accessors": [{"componentType": 5122, "normalized": true, "count": 3, "type": "VEC3",
		"sparse": {"count": 1, "indices": {"bufferView": 0, "byteOffset": 114, "componentType": 5123},
		"values": {"bufferView": 0, "byteOffset": 120}}}]`,
		"position", []float32{0, 0, 0, -1, 1, 0, 0, 0, 0}},
	{"colours", only(`"attributes": {"POSITION": 0, "COLOR_0": 0}`), "color", []float32{0, 0, 0, 1, 1, 0, 0, 1, 0, 1, 0, 1}},
	{"texture transform", textured + only(indexed+`, "material": 0`) + `, "materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0,
		"extensions": {"KHR_texture_transform": {"offset": [0, 1], "rotation": 1.57079632679, "scale": [0.5, 0.25]}}}}}]`,
		"uv", []float32{0, 0.5, 0.25, 0.5, 0, 1}},
	{"second set", textured + only(`"attributes": {"POSITION": 0, "TEXCOORD_1": 2}, "indices": 3, "material": 0`) + `,
		"materials": [{"normalTexture": {"index": 0}, "occlusionTexture": {"index": 0, "texCoord": 1}}]`,
		"occlusion_uv", []float32{1, 0, 1, 1, 0, 0}},
	{"default weights", `"meshes": [{"weights": [0, 0.5], "primitives": [{` + indexed + `, "targets": [{"POSITION": 0}, {"POSITION": 1}]}]}]`,
		"position", []float32{1, 1, 0.5, 1, 0, 0.5, 0, 1, 0.5}},
	{"skin", skinned + `, "nodes": [{"mesh": 0, "skin": 0, "translation": [0, 0, 7]}, {"translation": [0, 0, 2]}]`,
		"position", []float32{0, 0, 2, 1, 0, 2, 0, 1, 7}},
	{"winding under a mirrored joint", skinned + `, "nodes": [{"mesh": 0, "skin": 0}, {"scale": [-1, 1, 1]}]`,
		"position", []float32{0, 0, 0, -1, 0, 0, 0, 1, 0}},
	{"winding under a mirrored skeleton", skinned + `, "nodes": [{"mesh": 0, "skin": 0}, {}, {"children": [0, 1], "scale": [-1, 1, 1]}]`,
		"position", []float32{0, 0, 0, 0, 1, 0, -1, 0, 0}},
	{"instances", only(indexed) + `, "nodes": [{"mesh": 0, "extensions": {"EXT_mesh_gpu_instancing": {"attributes": {"TRANSLATION": 4}}}}],
		"accessors": [{"bufferView": 0, "componentType": 5126, "count": 2, "type": "VEC3"}]`,
		"position", []float32{1, 1, 0, 1, 0, 0, 0, 1, 0, 2, 1, 0, 2, 0, 0, 1, 1, 0}},
}

func TestCorners(t *testing.T) {
	for _, test := range corners {
		m, err := read(changed(test.properties))
		if err != nil {
			t.Errorf("%s: %v", test.name, err)
			continue
		}
		var got []float32
		attribute := m.Attribute(test.attribute)
		for _, vertex := range m.Indices {
			got = append(got, attribute.Data[int(vertex)*attribute.Components:][:attribute.Components]...)
		}
		if !near(got, test.want) {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
}

func TestWhereBuffersLie(t *testing.T) {
	uri := "data:application/octet-stream;base64," + base64.StdEncoding.EncodeToString(contents())
	for name, file := range map[string][]byte{
		"file":  []byte("\ufeff" + base),
		"data":  changed(`"buffers": [{"byteLength": 164, "uri": "` + uri + `"}]`),
		"chunk": container(changed(`"buffers": [{"byteLength": 164}]`), contents()),
	} {
		if m, err := read(file); err != nil || m.Vertices != 4 || m.Bounds.Max != (mesh.Vector{1, 1, 0}) {
			t.Errorf("%s: got %v, %v", name, m, err)
		}
	}
}

func TestMaterials(t *testing.T) {
	m, err := read(changed(textured + `"nodes": [{"mesh": 0}, {"mesh": 0}],
		"meshes": [{"primitives": [{` + strip + `, "material": 0}, {` + indexed + `, "material": 1}, {` + strip + `},
		{"attributes": {"POSITION": 0}, "mode": 1}]}],
		"materials": [{"alphaMode": "BLEND", "alphaCutoff": 0.9, "emissiveFactor": [1, 0, 0],
		"extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": 4}}},
		{"name": "leaf", "alphaMode": "MASK", "doubleSided": true, "normalTexture": {"index": 0, "scale": 2},
		"pbrMetallicRoughness": {"metallicFactor": 0}}]`))
	if err != nil || len(m.Parts) != 3 || len(m.LeftOut) != 1 {
		t.Fatalf("got %v, %v", m, err)
	}
	leaf, unnamed, glass := m.Parts[0], m.Parts[1], m.Parts[2]
	got := leaf.Material
	if got.Name != "leaf" || got.AlphaCutoff != 0.5 || !got.DoubleSided {
		t.Errorf("the first material is %+v", got)
	}
	sampler := mesh.Sampler{MagNearest: true, MipNearest: true, Wrap: [2]vk.SamplerAddressMode{1: vk.SamplerAddressModeMirroredRepeat}}
	if got.NormalScale != 2 || got.Metallic != 0 || got.Maps[mesh.Normal].Sampler != sampler {
		t.Errorf("the first material's finish is that of %+v", got)
	}
	if leaf.Count != 6 || unnamed.First != 6 || glass.First != 18 {
		t.Errorf("the parts are %+v", m.Parts)
	}
	if unnamed.Material.Metallic != 1 || !glass.Material.Blends || glass.Material.AlphaCutoff != 0 || glass.Material.Emissive[0] != 4 {
		t.Errorf("the others are %+v and %+v", unnamed.Material, glass.Material)
	}
}

func faults() map[string][]byte {
	positions := func(accessor string) []byte {
		return changed(only(`"attributes": {"POSITION": 4}`) + `, "accessors": [{"type": "VEC3", "componentType": 5126, ` + accessor + `}]`)
	}
	whole := container(changed(`"buffers": [{"byteLength": 164}]`), contents())
	return map[string][]byte{
		"JSON of the glTF is cut short":       []byte(base[:100]),
		"its header gives":                    whole[:len(whole)-1],
		"Git LFS":                             []byte("version https://git-lfs.github.com/spec/v1"),
		"version 1 of glTF":                   []byte(`{"scene": "main", "asset": {"version": "1.0"}}`),
		"nodes.mesh should be a whole number": changed(`"nodes": [{"mesh": -1}]`),
		"KHR_draco_mesh_compression":          changed(`"extensionsRequired": ["KHR_texture_transform", "KHR_draco_mesh_compression"]`),
		"npx @gltf-transform/cli copy": changed(only(`"attributes": {"POSITION": 4}, "extensions": {"KHR_draco_mesh_compression": {}}`) +
			`, "accessors": [{"componentType": 5126, "count": 3, "type": "VEC3"}]`),
		"KTX-Software/releases":                        changed(`"extensionsRequired": ["KHR_texture_basisu"]`),
		"material 0, diffuseFactor should be a list":   withMaterial(glossy(`"diffuseFactor": 1`), ""),
		"node 1 is its own ancestor":                   changed(`"nodes": [{"mesh": 0}, {"children": [2]}, {"children": [1]}]`),
		"child of both node 0 and node 0":              changed(`"nodes": [{"children": [1, 1]}, {"mesh": 0}]`),
		"node 0 refers to mesh 1":                      changed(`"nodes": [{"mesh": 1}]`),
		"the scale of node 0 has 2":                    changed(`"nodes": [{"mesh": 0, "scale": [1, 1]}]`),
		"only points or lines":                         changed(only(`"attributes": {"POSITION": 0}, "mode": 0`)),
		`buffer 0 has the uri "https://example.com/a"`: changed(`"buffers": [{"uri": "https://example.com/a"}]`),
		`image 0 has the uri "%5c%5chost/t.png"`: changed(only(strip+`, "material": 0`) + `, "materials": [{"emissiveTexture": {}}],
		"textures": [{"source": 0}], "images": [{"uri": "%5c%5chost/t.png"}]`),
		`buffer 0 ("a b.bin") is cut short`:         changed(`"buffers": [{"byteLength": 1e12, "uri": "a b.bin"}]`),
		"bufferView 0 ends at byte 165":             changed(`"bufferViews": [{"byteOffset": 1, "byteLength": 164}]`),
		"accessor 4, with a count of 1099511627776": positions(`"count": 1099511627776`),
		"accessor 4, with a count of 9000000, ends": positions(`"count": 9e6, "bufferView": 0`),
		"byteStride of 4":                           positions(`"count": 3, "bufferView": 1`),
		"replaces the sparse element 3": positions(`"count": 3,
		"sparse": {"count": 1, "indices": {"byteOffset": 112, "componentType": 5123}}`),
		"element 1 of accessor 4": positions(`"count": 3, "bufferView": 0, "byteOffset": 104`),
		"element 0 of accessor 0": changed(`"nodes": [{"mesh": 0}, {"mesh": 1, "translation": [1e39, 0, 0]}],
		"accessors": [{"componentType": 5126, "count": 1e5, "type": "VEC3"}],
			"meshes": [{"primitives": [{"attributes": {"POSITION": 4}}]}, {"primitives": [{` + strip + `}]}]`),
		"accessor 4 has the index 9": changed(only(`"attributes": {"POSITION": 0}, "indices": 4`) +
			`, "accessors": [{"bufferView": 0, "byteOffset": 114, "componentType": 5123, "count": 3, "type": "SCALAR"}]`),
		"has 3 elements for 4 positions": changed(only(`"attributes": {"POSITION": 0, "NORMAL": 4}`) +
			`, "accessors": [{"componentType": 5126, "count": 3, "type": "VEC3"}]`),
		"at node 1, the model is over the limit": changed(only(`"attributes": {"POSITION": 4}`) +
			`, "nodes": [{"mesh": 0}, {"mesh": 0}], "accessors": [{"count": 9e6}]`),
		"over the limit of 500000 objects": []byte(`{"nodes": [` + strings.Repeat("0,", 600_000) + `0]}`),
	}
}

func TestFaultsTakeNoMemory(t *testing.T) {
	for want, file := range faults() {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := read(file)
		runtime.ReadMemStats(&after)
		if taken := after.TotalAlloc - before.TotalAlloc; err == nil || !strings.Contains(err.Error(), want) || taken > 1<<20 {
			t.Errorf("got %v after taking %d bytes, want %q", err, taken, want)
		}
	}
}
