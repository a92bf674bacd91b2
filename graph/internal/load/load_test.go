package load

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vkrun/vkrun/internal/base/diag"
	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/shader"
	"github.com/vkrun/vkrun/internal/shader/spirv"
	"github.com/vkrun/vkrun/spec"
)

type folder string

func newFolder(t *testing.T, files map[string]string) folder {
	f := folder(t.TempDir())
	for name, text := range files {
		f.write(t, name, text)
	}
	return f
}

func (f folder) write(t *testing.T, name, text string) {
	if err := os.WriteFile(filepath.Join(string(f), name), []byte(text), 0o644); err != nil {
		t.Fatal(err)
	}
}

// load reads the resources of a scene whose shader samples those textures.
func (f folder) load(t *testing.T, resources string, earlier *Cache, sampled ...string) (*Inputs, []*Data) {
	scene, found := spec.Parse(filepath.Join(string(f), "scene.yaml"), []byte(resources+"\npasses: [{clear: {}}, present]"))
	if found.HasErrors() {
		t.Fatal(found)
	}
	module := &spirv.Module{}
	for _, name := range sampled {
		module.Bindings = append(module.Bindings, spirv.Binding{Name: name})
	}
	inputs := &Inputs{Shaders: map[*spec.Shader]shader.Result{nil: {Module: module}}, Data: map[diag.Pos]*Data{}, Cache: newCache(earlier)}
	r := &reader{ctx: t.Context(), scene: scene, cache: inputs.Cache, into: inputs}
	r.readData()
	r.finish()
	var data []*Data
	for _, entry := range scene.Meshes {
		data = append(data, inputs.Data[entry.Pos])
	}
	for _, entry := range scene.Images {
		data = append(data, inputs.Data[entry.Pos])
	}
	return inputs, data
}

func greyPNG(value byte) string {
	var file bytes.Buffer
	_ = png.Encode(&file, &image.Gray{Pix: []byte{value}, Stride: 1, Rect: image.Rect(0, 0, 1, 1)})
	return file.String()
}

func triangleBuffer(x float32) string {
	data, _ := binary.Append(nil, binary.LittleEndian, []float32{0, 0, 0, x, 0, 0, 0, 1, 0})
	return string(data)
}

const (
	modelScene = "meshes: {m: {file: m.gltf}}"
	modelJSON  = `{"asset": {"version": "2.0"}, "nodes": [{"mesh": 0}], "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "material": 0}]}],
		"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}], "bufferViews": [{"buffer": 0, "byteLength": 36}],
		"buffers": [{"byteLength": 36, "uri": "m.bin"}], "materials": [{"normalTexture": {"index": 0}, "emissiveTexture": {"index": 1}}],
		"textures": [{"source": 0}, {"source": 1}], "images": [{"uri": "normal.png"}, {"uri": "glow.png"}]}`
)

func mapOf(model *Data, slot mesh.Slot) *Data {
	return model.Maps[model.Mesh.Parts[0].Material.Maps[slot].Source]
}

func TestReloadDecodesOnlyWhatChanged(t *testing.T) {
	f := newFolder(t, map[string]string{
		"m.gltf": modelJSON, "m.bin": triangleBuffer(1),
		"normal.png": greyPNG(1), "glow.png": greyPNG(2), "own.png": greyPNG(3),
	})
	load := func(earlier *Cache) (*Inputs, []*Data) {
		time.Sleep(20 * time.Millisecond) // a file that was written just now is never taken as unchanged
		return f.load(t, modelScene+"\nimages: {own: {file: own.png}}", earlier, "normal_texture", "emissive_texture")
	}
	inputs, first := load(nil)
	for _, name := range []string{"m.gltf", "m.bin", "normal.png", "glow.png", "own.png"} {
		if !slices.Contains(inputs.Files, filepath.Join(string(f), name)) {
			t.Errorf("%s is not among %v", name, inputs.Files)
		}
	}
	f.write(t, "glow.png", greyPNG(9))
	inputs, second := load(inputs.Cache)
	if second[0].Mesh != first[0].Mesh || second[1].Texture != first[1].Texture || mapOf(second[0], mesh.Normal) != mapOf(first[0], mesh.Normal) ||
		mapOf(second[0], mesh.Emissive).Texture.Levels[0][0] != 9 {
		t.Error("a changed texture was not the only thing to be read again")
	}
	f.write(t, "m.bin", triangleBuffer(5))
	_, third := load(inputs.Cache)
	if third[0].Mesh.Bounds.Max[0] != 5 || third[0].Digest == second[0].Digest || mapOf(third[0], mesh.Emissive) != mapOf(second[0], mesh.Emissive) {
		t.Error("a changed buffer was not the only thing to be read again")
	}
}

func TestMissingTextureStopsOnlyAShaderThatSamplesIt(t *testing.T) {
	f := newFolder(t, map[string]string{"m.gltf": modelJSON, "m.bin": triangleBuffer(1), "normal.png": greyPNG(1)})
	for sampled, want := range map[string]diag.Severity{"emissive_texture": diag.Error, "normal_texture": diag.Warning} {
		inputs, _ := f.load(t, modelScene, nil, sampled)
		found := inputs.Found
		names := func(file string) bool { return strings.Contains(found[0].Message, file) }
		if len(found) != 1 || found[0].Severity != want || !names("glow.png") || !names("m.gltf") {
			t.Errorf("with %s: got %v", sampled, found)
		}
	}
}

func TestOBJOpensWhateverItsMaterials(t *testing.T) {
	const faces = "mtllib M.MTL\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3"
	for library, want := range map[string]string{
		"": "no such file", "newmtl b": `the material "a"`, "newmtl a\nKd x": "not a value", "newmtl a\nmap_Kd lost.png": "lost.png",
		"newmtl a\nmap_Kd m.obj": "no format of picture", `newmtl a` + "\n" + `map_Kd C:\Users\someone\Wood.PNG`: "",
	} {
		f := newFolder(t, map[string]string{"m.obj": faces, "wood.png": greyPNG(7)})
		if library != "" {
			f.write(t, "m.mtl", library)
		}
		inputs, data := f.load(t, "meshes: {m: {file: m.obj}}", nil, "base_color_texture")
		if len(inputs.Found) > 0 {
			t.Fatalf("%q: got %v", library, inputs.Found)
		}
		faults := data[0].MaterialFaults
		lacksMap := want == "" && mapOf(data[0], mesh.BaseColor) == nil
		if faults.HasErrors() || !strings.Contains(fmt.Sprint(faults), want) || lacksMap {
			t.Errorf("%q: got %v, want %q", library, faults, want)
		}
	}
}

func TestOtherModelFormatsAreRefusedByName(t *testing.T) {
	f := newFolder(t, map[string]string{"a.obj": "ply\nformat ascii 1.0\n", "b.stl": strings.Repeat("\x00", 84), "c": "Kaydara FBX Binary  \x00"})
	inputs, _ := f.load(t, "meshes: {a: {file: a.obj}, b: {file: b.stl}, c: {file: c}}", nil)
	for i, format := range []string{"PLY", "STL", "FBX"} {
		if len(inputs.Found) != 3 || !strings.Contains(inputs.Found[i].Message, "the "+format+" format") {
			t.Fatalf("got %v", inputs.Found)
		}
	}
}

func TestSceneLimitComesBeforeDecoding(t *testing.T) {
	// The header of a TGA of 8192x8192, with enough runs to fill it.
	huge := "\x00\x00\x0b" + strings.Repeat("\x00", 9) + "\x00\x20\x00\x20\x08\x00" + strings.Repeat("\xff\x01", 8192*8192/128)
	f := newFolder(t, map[string]string{"huge.tga": huge})
	scene := "images:"
	for i := range 20 {
		scene += fmt.Sprintf("\n  i%d: {file: huge.tga}", i)
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	inputs, _ := f.load(t, scene, nil)
	runtime.ReadMemStats(&after)
	found := inputs.Found
	isRefused := len(found) == 1 && found[0].Code == diag.Limit && found[0].Pos.Line == 17
	if !isRefused || after.TotalAlloc-before.TotalAlloc > 64<<20 {
		t.Errorf("got %v after taking %d bytes", found, after.TotalAlloc-before.TotalAlloc)
	}
}
