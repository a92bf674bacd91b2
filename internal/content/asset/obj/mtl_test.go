package obj

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/vkrun/vkrun/internal/content/asset/mesh"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

const materials = `# two materials
newmtl old glass
  Kd 0.5
  Ns 30
  d 0.25
newmtl tiles # the floor
  Kd 1 0.5 0
  map_Pm metal.png
  map_d mask.png
  map_Kd -s 2 4 1 -clamp on -o 0.5 0 maps\floor tiles#1.png
  bump -bm 0.5 C:\art\height.png
  map_Ke glow.png
  Ka spectral sky.rfl
`

func TestMaterials(t *testing.T) {
	library := ParseLibrary(materials, "lib")
	glass, tiles := library.Materials["old glass"], library.Materials["tiles"]
	if library.Fault != nil || glass.BaseColor != [4]float64{0.5, 0.5, 0.5, 0.25} || !glass.Blends {
		t.Errorf("got %+v, %v", glass, library.Fault)
	}
	if math.Abs(glass.Roughness-0.5) > 1e-9 || glass.Metallic != 0 {
		t.Errorf("the finish is that of %+v", glass)
	}
	color, bump := tiles.Maps[mesh.BaseColor], tiles.Maps[mesh.Normal]
	if color.Source.Image.Path != "lib/maps/floor tiles#1.png" || color.Source.Channels[3].Path != "lib/mask.png" || tiles.AlphaCutoff != 0.5 {
		t.Errorf("the colour map is %+v", color)
	}
	if color.Sampler.Wrap[1] != vk.SamplerAddressModeClampToEdge || color.UV.Apply(1, 1) != (mesh.Vector{2.5, 1}) {
		t.Errorf("the colour map's options are %+v", color)
	}
	if bump.Source.Image.Path != "C:/art/height.png" || !bump.Source.MayBeHeights || tiles.NormalScale != 0.5 {
		t.Errorf("the bump map is %+v", bump)
	}
	if tiles.Metallic != 1 || tiles.Maps[mesh.MetallicRoughness].Source.Channels[2] == nil || tiles.Emissive != [3]float64{1, 1, 1} {
		t.Errorf("got %+v", tiles)
	}
}

func TestNamesMayHoldAHash(t *testing.T) {
	library := ParseLibrary("newmtl M #1\nnewmtl M #2 # a remark\nnewmtl #f00\nnewmtl a\nnewmtl b #remark", "")
	for used, want := range map[string]string{
		"M #1": "M #1", "M #2": "M #2", "#f00": "#f00", "a #remark": "a", "a#remark": "a", "b": "b #remark", "M #3": "",
	} {
		model, err := Parse("mtllib a#1.mtl\nmtllib b.mtl #remark\n"+triangle+"usemtl "+used+"\nf 1 2 3", false)
		if err != nil {
			t.Fatal(err)
		}
		if m, _ := model.Mesh([]*Library{library}); m.Parts[0].Material.Name != want || !slices.Equal(model.Libraries, []string{"a#1.mtl", "b.mtl"}) {
			t.Errorf("%q: got %q from %q", used, m.Parts[0].Material.Name, model.Libraries)
		}
	}
}

func TestMayasMaterials(t *testing.T) {
	m := ParseLibrary("newmtl a\nKd 0 0 0\nmap_Kd wall #2.png\nmap_Ke e.png #remark\nKe 0 0 0\nbump a b.png -bm 0.5", "").Materials["a"]
	if m.BaseColor != [4]float64{1, 1, 1, 1} || m.Emissive != [3]float64{1, 1, 1} || m.NormalScale != 0.5 {
		t.Errorf("got %+v", m)
	}
	for slot, want := range map[mesh.Slot]string{mesh.BaseColor: "wall #2.png", mesh.Emissive: "e.png", mesh.Normal: "a b.png"} {
		if got := m.Maps[slot].Source.Image.Path; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestNothingIsDroppedInSilence(t *testing.T) {
	library := ParseLibrary("newmtl a\nKd 1 0,5 0\nmap_Ks s.png\nmap_Kd d.png\nnorm -s 2 2 n.png\nmap_Pr -imfchan g r.png", "")
	model, err := Parse(triangle+"l 1 2\nusemtl a\nf 1 2 3", false)
	if err != nil || library.Fault == nil || library.Fault.Line != 2 {
		t.Fatalf("got %v, and the library's fault is %v", err, library.Fault)
	}
	m, _ := model.Mesh([]*Library{library})
	material := m.Parts[0].Material
	if !slices.Equal(m.LeftOut, []string{"points and lines"}) || !slices.Equal(material.Ignored, []string{"map_ks"}) {
		t.Errorf("it leaves out %q, and ignores %q", m.LeftOut, material.Ignored)
	}
	for i, want := range []string{"-imfchan", "normal_texture read with the -s and -o", "no coordinates"} {
		if i >= len(material.Doubts) || !strings.Contains(material.Doubts[i].Message, want) {
			t.Errorf("got %v, want %q", material.Doubts, want)
		}
	}
}

func TestBadLineIsSkipped(t *testing.T) {
	library := ParseLibrary("newmtl a\nKd red\nKe 1 0 0", "")
	if library.Fault.Line != 2 || library.Materials["a"].Emissive != [3]float64{1, 0, 0} {
		t.Errorf("got %+v", library)
	}
}

func TestMaterialsLeaveTheFilesOrderAndCoordinates(t *testing.T) {
	const faces = "usemtl old glass\nf 1/1 2/1 3/1\nusemtl tiles\nf 2/1 3/1 1/1\nusemtl lost\nf 3/1 1/1 2/1\nusemtl tiles\nf 1/1 2/1 3/1"
	model, err := Parse("mtllib a b.mtl\n"+triangle+"vt 1 0\n"+faces, false)
	if err != nil {
		t.Fatal(err)
	}
	m, undefined := model.Mesh([]*Library{ParseLibrary(materials, "")})
	var names []string
	for _, part := range m.Parts {
		names = append(names, strings.Repeat(part.Material.Name+",", part.Count/3))
	}
	if !slices.Equal(names, []string{"tiles,tiles,", ",", "old glass,"}) || undefined != "lost" ||
		!slices.Equal(model.Libraries, []string{"a b.mtl"}) {
		t.Errorf("the parts are %q, and %q is undefined", names, undefined)
	}
	if !slices.Equal(m.Indices, []uint32{0, 1, 2, 1, 2, 0, 2, 0, 1, 0, 1, 2}) ||
		!slices.Equal(m.ByMaterial, []uint32{3, 4, 5, 5, 3, 4, 2, 0, 1, 0, 1, 2}) ||
		at(m, mesh.UVs, 0) != (mesh.Vector{1, 1}) || at(m, mesh.UVs, 3) != (mesh.Vector{2.5, 1}) {
		t.Errorf("got %+v", m)
	}
}

func TestFitKeepsDetailFarFromTheOrigin(t *testing.T) {
	model, err := Parse("v 0 0 0\nv 4500000.01 7 7\nv 4500000.05 7 7\nv 4500000.02 7.02 7\nf 2 3 4", true)
	if err != nil {
		t.Fatal(err)
	}
	m, _ := model.Mesh(nil)
	if at(m, mesh.Positions, 2).Minus(mesh.Vector{-0.25, 0.25, 0}).Length() > 1e-6 || m.Bounds.Min != (mesh.Vector{4500000.01, 7, 7}) {
		t.Errorf("got %+v", m)
	}
}

func FuzzParseLibrary(f *testing.F) {
	f.Add(materials)
	model, _ := Parse(triangle+"usemtl tiles\nf 1 2 3\nusemtl old glass\nf 3 2 1", false)
	f.Fuzz(func(t *testing.T, text string) {
		m, _ := model.Mesh([]*Library{ParseLibrary(text, "")})
		if last := m.Parts[len(m.Parts)-1]; last.First+last.Count != 6 || len(m.Attributes[mesh.UVs].Data) != 2*m.Vertices {
			t.Fatalf("got %+v", m)
		}
	})
}
