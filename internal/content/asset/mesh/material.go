package mesh

import (
	"slices"

	"github.com/vkrun/vkrun/internal/content/asset"
	"github.com/vkrun/vkrun/internal/gpu/vk"
)

// Material is glTF's metallic-roughness material. Its colours are linear.
type Material struct {
	Name                           string
	BaseColor                      [4]float64
	Emissive                       [3]float64
	Metallic, Roughness            float64
	NormalScale, OcclusionStrength float64
	AlphaCutoff                    float64 // 0 unless alpha is a mask
	Blends, DoubleSided, Unlit     bool
	Maps                           [Slots]*Map // nil where it has no texture

	Ignored []string       // what the file gives it beyond these: extensions, or statements of an MTL file
	Doubts  []*asset.Error // why it likely looks wrong. Each message goes on from "the material NAME"
}

// Plain returns the material of a surface that names none: white, rough, and no metal.
func Plain() *Material {
	return &Material{BaseColor: [4]float64{1, 1, 1, 1}, Roughness: 1, NormalScale: 1, OcclusionStrength: 1}
}

// Doubt adds one, unless the material has one with that hint.
func (m *Material) Doubt(hint, format string, args ...any) {
	if !slices.ContainsFunc(m.Doubts, func(known *asset.Error) bool { return known.Hint == hint }) {
		m.Doubts = append(m.Doubts, asset.Errorf(hint, format, args...))
	}
}

// UniformNames returns the names that Uniform knows.
func UniformNames() []string {
	return []string{
		"base_color", "emissive", "metallic", "roughness", "normal_scale", "occlusion_strength", "alpha_cutoff", "alpha_blend", "unlit",
	}
}

// IsFlag reports whether the uniform of that name is 0 or 1.
func IsFlag(name string) bool { return name == "alpha_blend" || name == "unlit" }

// Uniform returns the value that the material gives a shader's uniform of that name, or nil.
func (m *Material) Uniform(name string) []float64 {
	flag := func(set bool) []float64 {
		if set {
			return []float64{1}
		}
		return []float64{0}
	}
	switch name {
	case "base_color":
		return m.BaseColor[:]
	case "emissive":
		return m.Emissive[:]
	case "metallic":
		return []float64{m.Metallic}
	case "roughness":
		return []float64{m.Roughness}
	case "normal_scale":
		return []float64{m.NormalScale}
	case "occlusion_strength":
		return []float64{m.OcclusionStrength}
	case "alpha_cutoff":
		return []float64{m.AlphaCutoff}
	case "alpha_blend":
		return flag(m.Blends)
	case "unlit":
		return flag(m.Unlit)
	}
	return nil
}

// Slot is what a material uses a texture for.
type Slot int

const (
	BaseColor Slot = iota
	MetallicRoughness
	Normal
	Occlusion
	Emissive
	Slots // how many there are
)

func (s Slot) String() string {
	return [...]string{"base_color", "metallic_roughness", "normal", "occlusion", "emissive"}[s]
}

// TextureName is what a shader calls the slot's texture.
func (s Slot) TextureName() string { return s.String() + "_texture" }

// UVName is the attribute that has the coordinates for the slot's texture.
func (s Slot) UVName() string { return s.String() + "_uv" }

// IsSRGB reports whether the slot's texture holds colours, and not other numbers.
func (s Slot) IsSRGB() bool { return s == BaseColor || s == Emissive }

// SlotNamed returns the slot whose texture a shader calls by that name.
func SlotNamed(name string) (Slot, bool) {
	for slot := range Slots {
		if slot.TextureName() == name {
			return slot, true
		}
	}
	return 0, false
}

// Map is a texture as a material uses it.
type Map struct {
	Source  Source
	Sampler Sampler
	UV      Mapping
}

// Source says how a texture is made from pictures. Equal sources give the same texture.
type Source struct {
	Image *Image // white if nil
	// Channels has the pictures that replace single channels, since OBJ keeps alpha, roughness and metal in files of their own.
	Channels [4]*Image
	// MayBeHeights marks an OBJ's bump map, which exporters fill with either normals or heights.
	MayBeHeights bool
	// Glossy is set if the texture is converted from a specular-glossiness material, whose diffuse picture is Image.
	Glossy *Conversion
}

// Conversion is the rest of what a texture takes from a specular-glossiness material.
type Conversion struct {
	Factors  Glossy
	Specular *Image // with glossiness as its alpha; white if nil
	Slot     Slot   // that the texture is for
}

// Images returns the pictures that the texture is made from.
func (s Source) Images() []*Image {
	images := append([]*Image{s.Image}, s.Channels[:]...)
	if s.Glossy != nil {
		images = append(images, s.Glossy.Specular)
	}
	return slices.DeleteFunc(images, func(image *Image) bool { return image == nil })
}

// Image is a picture that is not yet decoded: a file, or bytes inside the model.
type Image struct {
	Name string // for messages
	Path string // relative to the model's folder
	Data []byte
	// Fallback is the same picture in another format, for when this one cannot be read. It may be nil.
	Fallback *Image
}

// Sampler is how a model asks for a texture to be sampled.
type Sampler struct {
	MagNearest, MinNearest, MipNearest bool
	NoMips                             bool
	Wrap                               [2]vk.SamplerAddressMode // the zero value is repeat
}

// Mapping is one of a model's sets of texture coordinates, and an affine transform of it.
type Mapping struct {
	Set          int
	U, V, Offset [2]float64 // the columns of the transform
}

// Untransformed returns the mapping that is a set as it stands.
func Untransformed(set int) Mapping {
	return Mapping{Set: set, U: [2]float64{1, 0}, V: [2]float64{0, 1}}
}

// Apply transforms a pair of coordinates.
func (t Mapping) Apply(u, v float64) Vector {
	return Vector{t.U[0]*u + t.V[0]*v + t.Offset[0], t.U[1]*u + t.V[1]*v + t.Offset[1]}
}

// MainMapping returns the mapping of the attribute uv: that of the material's first texture.
func (m *Material) MainMapping() Mapping {
	for _, texture := range m.Maps {
		if texture != nil {
			return texture.UV
		}
	}
	return Untransformed(0)
}

// MappingOf returns the mapping of a slot's texture, which is the main one if there is no texture.
func (m *Material) MappingOf(slot Slot) Mapping {
	if m.Maps[slot] == nil {
		return m.MainMapping()
	}
	return m.Maps[slot].UV
}

// BlendedLast orders materials so that those that blend are drawn over the others.
func BlendedLast(a, b *Material) int {
	switch {
	case a.Blends == b.Blends:
		return 0
	case a.Blends:
		return 1
	}
	return -1
}
