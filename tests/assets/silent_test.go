package assets

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/graph"
	"github.com/vkrun/vkrun/internal/content/glb"
	"github.com/vkrun/vkrun/internal/gpu/profile"
	"github.com/vkrun/vkrun/internal/gpu/vk"
	"github.com/vkrun/vkrun/internal/testkit/stack"
	"github.com/vkrun/vkrun/internal/tool/report"
	"github.com/vkrun/vkrun/spec"
)

// pane adds a square that fills the picture when it is fitted.
func pane(model *glb.Writer, z float64, material object) {
	model.AddNode(glb.Grid{Across: 1, Down: 1, At: func(u, v float64) (position, normal [3]float64) {
		return [3]float64{u, 1 - v, z}, [3]float64{0, 0, 1}
	}}, material, object{})
}

func oneMaterial(material func(*glb.Writer) object) string {
	var model glb.Writer
	pane(&model, 0, material(&model))
	return string(model.Bytes())
}

func layered(layer string, properties object) string {
	return oneMaterial(func(*glb.Writer) object { return object{"name": "pane", "extensions": object{layer: properties}} })
}

// withSecondSource is a model whose texture is blue.png, or that file for a reader that knows the extension.
func withSecondSource(file string) string {
	return `{"asset": {"version": "2.0"}, "buffers": [{"uri": "corner.bin", "byteLength": 36}], "bufferViews": [{"byteLength": 36}],
	"accessors": [{"bufferView": 0, "componentType": 5126, "count": 3, "type": "VEC3"}, {"componentType": 5126, "count": 3, "type": "VEC2"}],
	"meshes": [{"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "material": 0}]}],
	"materials": [{"pbrMetallicRoughness": {"baseColorTexture": {"index": 0}}}], "images": [{"uri": "blue.png"}, {"uri": "` + file + `"}],
	"textures": [{"source": 0, "extensions": {"MSFT_texture_dds": {"source": 1}}}]}`
}

func silentFiles() map[string]string {
	one := [5]uint32{1, 1, 0, 0, 1}
	return map[string]string{
		"glass.glb":  layered("KHR_materials_transmission", object{"transmissionFactor": 1}),
		"velvet.glb": layered("KHR_materials_sheen", object{}),
		// A matte red on the left, and a polished yellow metal on the right.
		"glossy.glb": oneMaterial(func(model *glb.Writer) object {
			halves := func(left, right string) object {
				return object{"index": model.AddTexture([]byte(row(strings.Repeat(left, 8), strings.Repeat(right, 8))))}
			}
			return object{"extensions": object{"KHR_materials_pbrSpecularGlossiness": object{
				"diffuseTexture":            halves("ff0000ff", "000000ff"),
				"specularGlossinessTexture": halves("00000000", "ffff00ff"),
			}}}
		}),
		"corner.bin":  pack([]float32{0, 0, 0, 1, 0, 0, 0, 1, 0}),
		"second.gltf": withSecondSource("red.dds"),
		"lost.gltf":   withSecondSource("absent.dds"),
		"red.dds":     pack("DDS ", 124, 0, 1, 1, [14]uint32{}, 32, 4, 32, [10]uint32{}, "\xff\x00\x00\xff"),
		"deep.ktx2":   ktx2(vk.FormatR16G16B16Unorm, one, pack([]uint16{40001, 40002, 40003})),
		"floats.ktx2": ktx2(vk.FormatR32Sfloat, one, pack([]float32{1e6})),
		"turned.dds":  pack("DDS ", 124, 0, 4, 4, [14]uint32{}, 32, 4, "RXGB", [14]uint32{}),
	}
}

func TestNothingIsLostOnTheDriver(t *testing.T) {
	const finish = "c = vec4(texture(sampler2D(metallic_roughness_texture, smoothly), at).gb * vec2(roughness, 1), 0, 1)"
	const exact = "65535 * texelFetch(t, ivec2(0), 0)"
	files := modelFiles()
	for name, text := range silentFiles() {
		files[name] = text
	}
	stack.Each(t, func(t *testing.T, on stack.Stack) {
		pass(t, on, map[string]string{
			"glossy.yaml":   shows("glossy.glb", "", colored) + columns(map[int]string{3: "1, 0, 0", 12: "1, 1, 0"}),
			"finish.yaml":   shows("glossy.glb", "", finish) + columns(map[int]string{3: "1, 0, 0", 12: "0, 1, 0"}),
			"second.yaml":   shows("second.gltf", "", colored) + columns(map[int]string{1: "1, 0, 0"}),
			"fallback.yaml": shows("lost.gltf", "", colored) + columns(map[int]string{1: "0, 0, 1"}),
			"deep.yaml":     samples("{file: deep.ktx2}", "sampler2D", "40001, 40002, 40003", exact),
			"unorm.yaml":    samples("{file: deep.ktx2, format: unorm}", "sampler2D", "40001, 40002, 40003", exact),
		}, files)
	})
}

func TestWhatIsIgnoredIsSaid(t *testing.T) {
	folder := write(t, modelFiles(), silentFiles())
	for _, test := range []struct{ scene, warning, omission string }{
		{shows("glass.glb", "", colored), `the material "pane" of model lets light through`, "KHR_materials_transmission"},
		{shows("glass.glb", "", unchanged), "", ""},
		{shows("velvet.glb", "", colored), "", "KHR_materials_sheen"},
		{samples("{file: turned.dds}", "sampler2D", "0", "texture(t, vec2(0))"), `the order of the format "RXGB"`, ""},
		{samples("{file: turned.dds, format: bc3_unorm_block}", "sampler2D", "0", "texture(t, vec2(0))"), "", ""},
	} {
		compiled, found := compile(folder, test.scene)
		if compiled == nil {
			t.Fatal(describe(found))
		}
		omission := ""
		for _, model := range compiled.Models {
			omission += report.ModelOf(model).Omissions()
		}
		for _, said := range [][2]string{{describe(found), test.warning}, {omission, test.omission}} {
			if got, want := said[0], said[1]; !strings.Contains(got, want) || (got == "") != (want == "") {
				t.Errorf("got %q, want %q, for\n%s", got, want, test.scene)
			}
		}
	}
}

func TestRoundingToHalvesIsSaid(t *testing.T) {
	const least = `{"profiles": {"VP_TEST_least": {"api-version": "1.1.0", "capabilities": []}}}`
	folder := write(t, silentFiles(), map[string]string{"least.json": least})
	devices, found := profile.Load(filepath.Join(folder, "least.json"))
	if len(devices) != 1 {
		t.Fatal(describe(found))
	}
	filtered := samples("{file: floats.ktx2}", "sampler2D", "0", "texture(t, vec2(0))")
	for text, warns := range map[string]bool{
		filtered: true,
		strings.Replace(filtered, "t: t,", "t: {image: t, filter: nearest},", 1): false,
		strings.Replace(filtered, ".ktx2", ".ktx2, format: rgba16f", 1):          false,
	} {
		scene, _ := spec.Parse(filepath.Join(folder, "scene.yaml"), []byte(text))
		var target graph.Target
		target.Device = devices[0]
		_, found := graph.New(scene).Compile(target)
		if found.HasErrors() || strings.Contains(describe(found), "rounded to r16g16b16a16_sfloat") != warns {
			t.Errorf("got %s for\n%s", describe(found), text)
		}
	}
}
