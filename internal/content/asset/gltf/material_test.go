package gltf

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
)

const pictures = `"images": [{"uri": "plain.png"}, {"uri": "better.webp"}, {}], "textures": [{"source": 0}, {"source": 1}, {},
	{"source": 0, "extensions": {"EXT_texture_webp": {"source": 1}}}, {"source": 0, "extensions": {"MSFT_texture_dds": {"source": 2}}},
	{"source": 0, "extensions": {"KHR_texture_basisu": {"source": 1}}}], `

// withMaterial returns the base model in a material of those properties.
func withMaterial(properties, more string) []byte {
	return changed(pictures + only(strip+`, "material": 0`) + `, "materials": [{` + properties + `}]` + more)
}

func materialOf(t *testing.T, properties, more string) *mesh.Material {
	t.Helper()
	m, err := read(withMaterial(properties, more))
	if err != nil {
		t.Fatalf("%s: %v", properties, err)
	}
	return m.Parts[0].Material
}

func glossy(properties string) string {
	return `"extensions": {"KHR_materials_pbrSpecularGlossiness": {` + properties + `}}`
}

func TestGlossyFactors(t *testing.T) {
	const green = `"diffuseFactor": [0, 0.5, 0, 0.25], "specularFactor": [0, 0, 0], "glossinessFactor": 0.75`
	const fallback = `, "pbrMetallicRoughness": {"baseColorFactor": [1, 0, 0, 1]}`
	const required = `, "extensionsRequired": ["KHR_materials_pbrSpecularGlossiness"]`
	for _, test := range []struct {
		properties, more string
		want             []float64 // the base colour, metal and roughness
	}{
		{glossy(green), "", []float64{0, 0.5, 0, 0.25, 0, 0.25}},
		{glossy(`"diffuseFactor": [0, 0, 0, 1], "specularFactor": [1, 0.8, 0.3]`), "", []float64{1, 0.8, 0.3, 1, 1, 0}},
		// A grey of 0.5 that is half metal reflects 0.27, and scatters 0.24, which is 0.73 of this diffuse.
		{glossy(`"diffuseFactor": [0.328767, 0.328767, 0.328767, 1], "specularFactor": [0.27, 0.27, 0.27]`),
			"", []float64{0.5, 0.5, 0.5, 1, 0.5, 0}},
		{glossy(green) + fallback, "", []float64{1, 0, 0, 1, 1, 1}},
		{glossy(green) + fallback, required, []float64{0, 0.5, 0, 0.25, 0, 0.25}},
	} {
		m := materialOf(t, test.properties, test.more)
		got := append(m.BaseColor[:], m.Metallic, m.Roughness)
		if !slices.EqualFunc(got, test.want, func(a, b float64) bool { return math.Abs(a-b) < 1e-4 }) {
			t.Errorf("%s: got %v, want %v", test.properties, got, test.want)
		}
	}
}

func TestOnlyWhatMayBeMetalIsConvertedByTexel(t *testing.T) {
	plastic := materialOf(t, glossy(`"diffuseTexture": {"index": 0}, "specularFactor": [0.04, 0.04, 0.04]`), "")
	if plastic.Maps[mesh.BaseColor].Source.Glossy != nil || plastic.Maps[mesh.MetallicRoughness] != nil || plastic.Metallic != 0 {
		t.Errorf("the plastic is %+v", plastic)
	}
	varied := materialOf(t, glossy(`"diffuseTexture": {"index": 0}, "specularGlossinessTexture": {"index": 1}`), "")
	for _, slot := range []mesh.Slot{mesh.BaseColor, mesh.MetallicRoughness} {
		source := varied.Maps[slot].Source
		if source.Image.Path != "plain.png" || source.Glossy.Specular.Path != "better.webp" || source.Glossy.Slot != slot {
			t.Errorf("%s comes from %+v", slot, source)
		}
	}
}

func TestAnExtensionsPictureWins(t *testing.T) {
	for index, want := range map[string][]string{"3": {"better.webp", "plain.png"}, "4": {"plain.png"}, "5": {"plain.png"}} {
		var got []string
		m := materialOf(t, `"emissiveTexture": {"index": `+index+`}`, "")
		for image := m.Maps[mesh.Emissive].Source.Image; image != nil; image = image.Fallback {
			got = append(got, image.Path)
		}
		if !slices.Equal(got, want) {
			t.Errorf("texture %s: got %q, want %q", index, got, want)
		}
	}
}

func TestWhatIsIgnoredIsNamed(t *testing.T) {
	m, err := read(withMaterial(`"extensions": {"KHR_materials_sheen": {}, "KHR_materials_unlit": {}}`,
		`, "extensionsUsed": ["KHR_materials_unlit", "ACME_rivets"], "extensionsRequired": ["KHR_materials_sheen", "KHR_lights_punctual"]`))
	if err != nil {
		t.Fatal(err)
	}
	if !slices.Equal(m.LeftOut, []string{"ACME_rivets", "KHR_lights_punctual", "KHR_materials_sheen"}) {
		t.Errorf("it leaves out %q", m.LeftOut)
	}
	if material := m.Parts[0].Material; !slices.Equal(material.Ignored, []string{"KHR_materials_sheen"}) || !material.Unlit {
		t.Errorf("the material is %+v", material)
	}
}

func TestDoubts(t *testing.T) {
	for properties, want := range map[string]string{
		`"extensions": {"KHR_materials_transmission": {"transmissionFactor": 1}}`: "by KHR_materials_transmission",
		`"extensions": {"KHR_materials_transmission": {}}`:                        "",
		`"alphaMode": "blend"`:                         `the alphaMode "blend"`,
		`"normalTexture": {"index": 2}`:                "without texture 2",
		`"normalTexture": {"index": 0, "texCoord": 1}`: "normal_texture at TEXCOORD_1",
		`"normalTexture": {"index": 0}`:                "",
	} {
		got := ""
		for _, doubt := range materialOf(t, properties, "").Doubts {
			got += doubt.Message
		}
		if !strings.Contains(got, want) || (got == "") != (want == "") {
			t.Errorf("%s: got %q, want %q", properties, got, want)
		}
	}
}

func TestURIs(t *testing.T) {
	for uri, want := range map[string]string{
		"take%3A2.bin": "take:2.bin", "take 2: final.bin": "take 2: final.bin", "100%.bin": "100%.bin", "a+b%2520.bin": "a+b%20.bin",
		"gr%C3%BCn/a%23b.bin": "grün/a#b.bin", `C:\a.bin`: "C:/a.bin",
		"file:///C%3A/a.bin": "C:/a.bin", "FILE://localhost/a.bin": "/a.bin",
		"HTTP://example.com/a": "", "file://example.com/a": "", "file:///%2Fexample.com/a": "", "%2F%2Fexample.com/a": "",
	} {
		if got, err := pathOf(uri, place{}); got != want || (err != nil) != (want == "") {
			t.Errorf("%s: got %q, %v; want %q", uri, got, err, want)
		}
	}
	if data, err := decodeData("data:image/png;BASE64,%2F%2F8%3D", place{}); string(data) != "\xff\xff" {
		t.Errorf("got %q, %v", data, err)
	}
}
